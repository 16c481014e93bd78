package dialogs

import (
	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/checkpage"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
)

// CheckPage is the user's check page, which it publishes and keeps an eye on. The
// settings remember its folder, and what it says is read from there, so that Undo
// and the command line count too.
type CheckPage struct {
	*shell.Shell
	Signers   *Signers
	Catalogue func() store.Store

	Written func() // follows each publishing
	Changed func() // follows each change in whose signatures the page knows

	Published *checkpage.Foundry // as last read; nil if there is no page
	behind    bool               // the public releases are no longer those that it carries
	readings  int                // so that an earlier reading never replaces a later
}

// Load reads the page again.
func (p *CheckPage) Load() {
	folder := p.Settings.Page
	if folder == "" {
		return
	}
	p.readings++
	reading := p.readings
	catalogue := p.Catalogue()
	p.Background(func() func() {
		published := checkpage.Read(folder)
		records, err := checkpage.ReadRecords(catalogue)
		behind := published != nil && err == nil && records.Stamp() != published.Catalogue
		return func() {
			if reading != p.readings {
				return
			}
			earlier := p.Published
			p.Published = published
			p.behind = behind
			if !published.SameSigners(earlier) {
				p.Changed()
			}
			p.Refresh()
		}
	})
}

// OutOfDate says why the page should be published again, or is empty. Only the
// identity that is signing counts, since another may have been left out on purpose.
func (p *CheckPage) OutOfDate() string {
	signing := p.Signers.Identity()
	switch {
	case p.Published == nil:
		return ""
	case signing != nil && !p.Published.Covers(checkpage.Signer(signing.Certificate(), signing.Known()...)):
		return report.PageLacksKey(signing.Name)
	case p.behind:
		return report.PageLacksReleases
	}
	return ""
}
