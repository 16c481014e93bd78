package ui

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// maxStyles is how many styles the pane names. It counts the rest.
const maxStyles = 20

// releasePane is a release as a whole: the family in its own type, one verdict
// with what needs attention, and what is in it.
type releasePane struct {
	typesetter
	actions    *actions
	steps      nextSteps
	signatures signaturesView
	standing   func() listing.Standing
	revealed   func()
	resized    func()

	content *fyne.Container
	header  fyne.CanvasObject
	setFrom []string // the release's path, and the design of each font in the header

	releaseView // what is on show
}

// releaseView is all that the pane's content follows from.
type releaseView struct {
	release *listing.Release
	by      listing.Standing
	record  listing.Record

	// Each plan is nil while it is being made. Only an unsealed release has signing.
	sealing, signing *plan.Plan
}

// resize has the next show set the type anew.
func (p *releasePane) resize(sizes typeSizes) {
	p.sizes = sizes
	p.setFrom = nil
	p.releaseView = releaseView{}
}

func (p *releasePane) show(r *listing.Release) {
	view := releaseView{release: r, by: p.standing(), record: p.actions.workspace.RecordOf(r), sealing: p.actions.previewSeal(r)}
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
	p.setHeader()
	p.content.Objects = []fyne.CanvasObject{p.header, p.verdict(), widgets.FactList(r.Contents())}
	if len(r.Library.Members) > 0 {
		p.content.Objects = slices.Insert(p.content.Objects, 1, p.libraryOffer())
	}
	if r.Seal != nil && len(r.Seal.Signatures()) > 0 {
		p.content.Objects = append(p.content.Objects, widgets.Flush(widget.NewSeparator()), p.signatures.list(r.Seal))
	}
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

// setHeader sets the family's name, and beneath it each style's in that style.
// A new verdict on the same fonts leaves it as it is.
func (p *releasePane) setHeader() {
	face, found := p.release.Typeface()
	styles := face.Styles
	setFrom := []string{p.release.Path}
	for _, s := range styles {
		setFrom = append(setFrom, s.Design())
	}
	if slices.Equal(setFrom, p.setFrom) {
		return
	}
	p.setFrom = setFrom
	p.restart()
	if !found {
		p.header = p.title(nil, 0, p.release.Title())
		return
	}
	regular := face.Regular()
	names := widgets.Flowing(0, 0)
	p.header = widgets.Stack(-4, p.title(regular.File, regular.Member, face.Name), widgets.Inset(0, theme.InnerPadding()-1, names))
	for _, s := range styles[:min(len(styles), maxStyles)] {
		names.Add(p.styleName(s))
	}
	if len(styles) > maxStyles {
		names.Add(widgets.Small(fmt.Sprintf("and %d more", len(styles)-maxStyles), widgets.ColorMuted))
	}
}

// styleName is in the window's own type until it is drawn.
func (p *releasePane) styleName(s listing.Style) fyne.CanvasObject {
	name := widgets.Shorten(s.Name, 40)
	plain := canvas.NewText(widgets.Ordered(name)+"   ", theme.Color(widgets.ColorMuted))
	plain.TextSize = p.sizes.style
	holder := container.NewStack(plain)
	p.draw(s.File, specimen.Request{Member: s.Member, Name: name, NameSize: p.sizes.style}, func(drawn specimen.Specimen, err error) {
		if err == nil && drawn.Name != nil {
			fill(holder, p.word(drawn.Name))
			p.resized()
		}
	})
	return widgets.AtLeast(0, p.sizes.style*specimen.LineHeight+2, holder)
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
