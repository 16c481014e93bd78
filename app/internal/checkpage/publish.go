//go:build !js

package checkpage

import (
	"io/fs"
	"maps"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/text"
)

// Publication is a page to write.
type Publication struct {
	*Foundry
	Records Records

	Folder string   // it is made if need be
	Drop   []string // the fingerprints of an earlier page's certificates that may go

	change.Safeguards
}

// Publish writes the page, whole or not at all, as one action for Undo, and says what
// may surprise the foundry about it. It replaces an earlier check page, and no other
// file. It fails with a *DisownsError rather than lose a certificate of that page.
func (p Publication) Publish() (cautions []string, err error) { return p.publishFrom(site) }

func (p Publication) publishFrom(sources fs.FS) (cautions []string, err error) {
	if err := p.Records.checkOutside(p.Folder); err != nil {
		return nil, err
	}
	earlier, err := readEarlier(p.Folder)
	if err != nil {
		return nil, err
	}
	p.keepSubscriptions(earlier.Certificates)
	if err := earlier.checkNoneLost(p.Foundry, p.Folder, p.Drop); err != nil {
		return nil, err
	}
	files, err := p.render(sources, p.Records)
	if err != nil {
		return nil, err
	}

	edit := change.Edit{Name: "Publish", Target: p.Folder, Safeguards: p.Safeguards}
	for _, name := range indexLast(files) {
		edit.Writes = append(edit.Writes, change.Export{
			Path:    safefile.Join(p.Folder, name),
			Data:    files[name],
			Earlier: func([]byte) bool { return earlier.owns(name) },
		})
	}
	for _, name := range earlier.optionalFiles(p.Folder) {
		if _, kept := files[name]; !kept {
			edit.Removes = append(edit.Removes, safefile.Join(p.Folder, name))
		}
	}
	return p.cautions(earlier), edit.Apply()
}

// indexLast orders a page's files so that the index never names one that is not there yet.
func indexLast(files map[string][]byte) []string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return name == indexFile })
	return append(names, indexFile)
}

func (p Publication) cautions(earlier *earlierPage) (cautions []string) {
	for _, c := range p.Certificates {
		if caution := c.Caution(); caution != "" {
			cautions = append(cautions, caution)
		}
	}
	if len(p.StampRoots) == 0 && slices.ContainsFunc(p.Certificates, Certificate.needsStamps) {
		cautions = append(cautions, report.PageLacksStampRoots)
	}
	if lost := slices.DeleteFunc(earlier.GivenRoots(), p.carries); len(lost) > 0 {
		cautions = append(cautions, report.PageLostRoots(lost))
	}
	for _, damage := range p.Records.Damaged {
		cautions = append(cautions, text.Sentence(damage.Error()))
	}
	if earlier.Catalogue != "" && p.Catalogue == "" {
		cautions = append(cautions, report.PageLostCatalogue)
	}
	return cautions
}
