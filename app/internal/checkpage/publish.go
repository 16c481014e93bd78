//go:build !js

package checkpage

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Destination says where a page goes, and what it may replace there.
type Destination struct {
	Folder string   // it is made if need be
	Drop   []string // the fingerprints of an earlier page's certificates that may go
}

// Publish writes the page. It replaces an earlier check page, and no other file.
// It fails with a *DisownsError rather than lose a certificate of that page.
func (f *Foundry) Publish(to Destination) error { return f.publishFrom(site, to) }

func (f *Foundry) publishFrom(from fs.FS, to Destination) error {
	folder := to.Folder
	earlier, err := readEarlier(folder)
	if err != nil {
		return err
	}
	f.keepSubscriptions(earlier.Certificates)
	if err := earlier.checkNoneLost(f, folder, to.Drop); err != nil {
		return err
	}
	files, err := f.render(from)
	if err != nil {
		return err
	}
	ours := earlier.owns

	// The index goes last, so that it never names a file that is not there.
	names := append(slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return name == indexFile }), indexFile)
	exports := make([]change.Export, len(names))
	for i, name := range names {
		// A file that is the same already may be left from a run that was stopped.
		isEarlier := func(old []byte) bool { return ours(name) || bytes.Equal(old, files[name]) }
		exports[i] = change.Export{Path: safefile.Join(folder, name), Data: files[name], Earlier: isEarlier}
		if err := exports[i].Check(); err != nil {
			return fmt.Errorf("%w. A check page needs a folder of its own", err)
		}
	}
	for _, export := range exports {
		if err := export.Write(); err != nil {
			return err
		}
	}
	for n := len(f.Certificates) + 1; ours(certificateFile(n)); n++ {
		path := safefile.Join(folder, certificateFile(n))
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s, which the page no longer offers, was not removed: %w", path, safefile.Explain(err))
		}
	}
	return nil
}
