package source

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"

	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// One folder or zip has one budget for all its lists, however many seals it has.
// Files and lists that are really on a disk are not counted, since they cost no
// more than their size; what a few bytes can merely claim is.
const (
	// maxMissing limits the listed files that are not there. Each gets a verdict.
	maxMissing = 50_000

	// maxMissingPaths limits the bytes in those files' paths. Each repeats the path
	// of the list's folder, which a list need not spell out even once.
	maxMissingPaths = 4 << 20

	// maxListBytes limits the lists in one zip together, to what one list may be.
	maxListBytes = sums.MaxSize

	// maxLines limits those lists' lines, to all that could be there or missing.
	maxLines = archive.MaxEntries + maxMissing

	// freeGrowth is how many times its size a file on a disk may unpack to without
	// being counted, so that a library of real fonts can be any size.
	freeGrowth = 16
)

// ErrOverBudget is wrapped by the Fault of a release that is past a limit.
var ErrOverBudget = errors.New("it is too large to check")

// budget is what a walk has used so far.
type budget struct {
	missing      int
	missingPaths int
	listBytes    int64
	lines        int
}

// OverBudget returns the Fault for a release that is past a limit.
func OverBudget(format string, limit int64) error {
	return Fault{fmt.Errorf("%w: %s", ErrOverBudget, fmt.Sprintf(format, limit))}
}

// addMissing counts missing files, by their keys in a list whose own path is so long.
func (b *budget) addMissing(keys []string, listPath int) error {
	b.missing += len(keys)
	for _, key := range keys {
		b.missingPaths += listPath + len(key)
	}
	switch {
	case b.missing > maxMissing:
		return OverBudget("the files that are listed and missing are more than the limit of %d", maxMissing)
	case b.missingPaths > maxMissingPaths:
		return OverBudget("the paths of the files that are listed and missing are past the limit of %d MB", maxMissingPaths>>20)
	}
	return nil
}

func (b *budget) addList(size int64) error {
	b.listBytes += size
	if b.listBytes > maxListBytes {
		return OverBudget("its lists of files are together past the limit of %d MB", maxListBytes>>20)
	}
	return nil
}

func (b *budget) addLines(list []byte) error {
	b.lines += bytes.Count(list, []byte("\n"))
	if b.lines > maxLines {
		return OverBudget("its lists of files have more than the limit of %d lines", maxLines)
	}
	return nil
}

// FreeToUnpack returns how much a file of some size may unpack to before that
// counts towards its release's limit.
func FreeToUnpack(in Input, size int64) int64 {
	if in.InZip {
		return 0
	}
	return freeGrowth * size
}

// UnpackedSize returns the bytes in all the entries of the zip behind an FS, and 0
// for any other FS.
func UnpackedSize(files fs.FS) int64 {
	if zip := lastRead(files); zip != nil {
		return zip.Unpacked()
	}
	return 0
}
