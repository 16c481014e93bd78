package safefile

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"
)

// ID is the same for every path to one file or folder, however it is spelled.
// It is the drive's number for the file or, on a drive that numbers no files, its path.
type ID struct {
	device, number uint64
	path           string
}

// IDOf returns the identity of what is at a path, if anything is. Use it in place
// of os.SameFile, to which all files on a drive without numbers are one.
func IDOf(path string) (ID, bool) {
	id, err := numberedID(path)
	// WebDAV and some other drives report 0 for every file, or all ones.
	if err == nil && id.number != 0 && id.number != math.MaxUint64 && !ignoreNumbers.Load() {
		return id, true
	}
	if _, err := os.Stat(path); err != nil {
		return ID{}, false
	}
	return ID{path: foldedPath(Resolve(path), exists)}, true
}

var ignoreNumbers atomic.Bool

// SimulateNoFileIDs has IDOf treat every drive as one that numbers no files, until
// restore is called. It is for tests: t.Cleanup(safefile.SimulateNoFileIDs()).
func SimulateNoFileIDs() (restore func()) {
	before := ignoreNumbers.Swap(true)
	return func() { ignoreNumbers.Store(before) }
}

// foldedPath is one spelling for all those that the drive takes for a resolved
// path. A name keeps its letter case where the drive tells cases apart.
func foldedPath(resolved string, exists func(path string) bool) string {
	folder := filepath.Dir(resolved)
	name := filepath.Base(resolved)
	if folder == resolved {
		return strings.ToUpper(resolved) // the top, or a drive's letter
	}
	upper := strings.ToUpper(name)
	lower := strings.ToLower(upper)
	if exists(filepath.Join(folder, upper)) && exists(filepath.Join(folder, lower)) {
		name = lower
	}
	return filepath.Join(foldedPath(folder, exists), norm.NFC.String(name))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
