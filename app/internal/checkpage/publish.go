//go:build !js

package checkpage

import (
	"io/fs"
	"maps"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Destination says where a page goes, and what it may replace there.
type Destination struct {
	Folder string   // it is made if need be
	Drop   []string // the fingerprints of an earlier page's certificates that may go

	change.Safeguards
}

// Publish writes the page, whole or not at all, as one action for Undo. It replaces
// an earlier check page, and no other file. It fails with a *DisownsError rather
// than lose a certificate of that page.
func (f *Foundry) Publish(to Destination) error { return f.publishFrom(site, to) }

func (f *Foundry) publishFrom(from fs.FS, to Destination) error {
	earlier, err := readEarlier(to.Folder)
	if err != nil {
		return err
	}
	f.keepSubscriptions(earlier.Certificates)
	if err := earlier.checkNoneLost(f, to.Folder, to.Drop); err != nil {
		return err
	}
	files, err := f.render(from)
	if err != nil {
		return err
	}

	edit := change.Edit{Name: "Publish", Target: to.Folder, Safeguards: to.Safeguards}
	for _, name := range indexLast(files) {
		edit.Writes = append(edit.Writes, change.Export{
			Path:    safefile.Join(to.Folder, name),
			Data:    files[name],
			Earlier: func([]byte) bool { return earlier.owns(name) },
		})
	}
	for n := len(f.Certificates) + 1; earlier.owns(certificateFile(n)); n++ {
		edit.Removes = append(edit.Removes, safefile.Join(to.Folder, certificateFile(n)))
	}
	return edit.Apply()
}

// indexLast orders a page's files so that the index never names one that is not there yet.
func indexLast(files map[string][]byte) []string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return name == indexFile })
	return append(names, indexFile)
}
