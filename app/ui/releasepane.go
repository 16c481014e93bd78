package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// releasePane is a release as a whole: the family in its own type, one verdict
// with what needs attention, and what is in it.
type releasePane struct {
	*shell.Shell
	family     *familyView
	actions    *actions
	steps      nextSteps
	signatures signaturesView
	standing   func() listing.Standing
	revealed   func()
	resized    func()

	content *fyne.Container

	releaseView // what is on show
}

// releaseView is all that the pane's content follows from.
type releaseView struct {
	release    *listing.Release
	familyName string // of the family whose heading is current, if one is
	by         listing.Standing
	record     listing.Record

	// Each plan is nil while it is being made. Only an unsealed release has signing.
	sealing, signing *plan.Plan
}

// resize has the next show set the type anew.
func (p *releasePane) resize(sizes typeSizes) {
	p.family.resize(sizes)
	p.releaseView = releaseView{}
}

func (p *releasePane) show(heading listing.Row) {
	r := heading.Release
	view := releaseView{release: r, by: p.standing(), record: p.actions.workspace.RecordOf(r)}
	view.sealing = p.actions.previewSeal(r)
	if heading.Kind == listing.FamilyRow {
		view.familyName = heading.Name
	}
	if r.Seal == nil && !r.HasOtherSeals() {
		view.signing = p.actions.preview(signingFontsOf(r))
		if view.signing == nil { // the card is built once, with both
			view.sealing = nil
		}
	}
	if view == p.releaseView || p.waitsForPlan(view) {
		return
	}
	p.releaseView = view
	p.family.show(r.Shown(view.familyName))
	p.content.Objects = []fyne.CanvasObject{p.family.header, p.verdict(), widgets.FactList(r.Contents())}
	if len(r.Library.Members) > 0 {
		p.content.Objects = slices.Insert(p.content.Objects, 1, p.libraryOffer())
	}
	if r.Seal != nil && len(r.Seal.Signatures()) > 0 {
		p.content.Objects = append(p.content.Objects, widgets.Flush(widget.NewSeparator()), p.signatures.list(r.Seal))
	}
	p.content.Objects = append(p.content.Objects, p.family.sample)
	p.resized()
}

// waitsForPlan keeps the pane from changing twice, once for a release's new verdict
// and again for its plan. Any news but good news is shown at once.
func (p *releasePane) waitsForPlan(view releaseView) bool {
	r := view.release
	if view.sealing != nil || r.HasOtherSeals() || p.release == nil || p.release.Path != r.Path {
		return false
	}
	return r.Badge() == p.release.Badge() && !r.Differs() || r.Badge().Tone == report.Good || r == p.release
}

func (p *releasePane) verdict() fyne.CanvasObject {
	r := p.release
	o := r.Overview(p.sealing, p.by)
	var lines []fyne.CanvasObject
	for _, reason := range o.Reasons {
		lines = append(lines, widgets.Beneath(widgets.Paragraph(reason)))
	}
	notes := dialogs.NoteView{Shell: p.Shell, Name: r.Shortened, Open: p.revealer}
	lines = append(lines, notes.Lines(append(p.record.Notes(), o.Notes...))...)
	if p.sealing != nil && r.OffersListOnly(p.sealing) {
		lines = append(lines, p.listOnlyChoice())
	}
	buttons := p.steps.forRelease(p.releaseView)
	if p.record.IsWanted(r) {
		buttons = append(buttons, p.Button(dialogs.RecordAsShipped, func() { p.actions.catalogue().Record([]string{r.Path}, nil) }))
	}
	return widgets.VerdictCard(o.Tone, o.Headline, lines, buttons, p.signatures.signerButton(r.Seal))
}

func (p *releasePane) libraryOffer() fyne.CanvasObject {
	headline, notes := p.release.Library.Offer()
	view := dialogs.NoteView{Shell: p.Shell, Name: p.release.Shortened, Open: p.revealer}
	const gain = "Each can have a seal of its own, and one click then seals them all into zips."
	lines := slices.Insert(view.Lines(notes), 0, fyne.CanvasObject(widgets.Beneath(widgets.Paragraph(gain))))
	split := p.Button("Treat each as its own release", p.actions.split)
	return widgets.VerdictCard(report.Neutral, headline, lines, []fyne.CanvasObject{split})
}

// revealer returns what selects the file at a place, or nil if that has no row.
func (p *releasePane) revealer(place string) func() {
	path := p.release.PathAt(place)
	if path == "" {
		return nil
	}
	return func() {
		p.actions.workspace.Reveal(path)
		p.revealed()
	}
}

func (p *releasePane) listOnlyChoice() fyne.CanvasObject {
	r := p.release
	choice := widgets.Checkbox("Sign only the list of files, and leave every font as it is", p.sealing.Request.ListOnly)
	choice.OnChanged = func(listOnly bool) { p.actions.chooseListOnly(r, listOnly) }
	return widgets.Inset(4, 1, choice)
}
