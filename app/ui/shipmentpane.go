package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// shipmentPane is several releases that are selected together: whether they are
// ready, and then each in its own type, with the zip that it becomes.
type shipmentPane struct {
	typesetter
	actions  *actions
	standing func() listing.Standing
	resized  func()

	content *fyne.Container

	// What is on show.
	releases []*listing.Release
	titles   []fyne.CanvasObject // one for each
	plans    listing.Shipment    // nil while they are being made
	by       listing.Standing
}

// resize has the next show set the type anew.
func (p *shipmentPane) resize(sizes typeSizes) {
	p.sizes = sizes
	p.sizes.title = sizes.style + 6
	p.releases = nil
}

func (p *shipmentPane) show(releases []*listing.Release) {
	plans := p.actions.previewZips(releases)
	by := p.standing()
	samePath := func(a, b *listing.Release) bool { return a.Path == b.Path }
	if !slices.EqualFunc(releases, p.releases, samePath) {
		p.setTitles(releases)
	} else if plans == nil || slices.Equal(plans, p.plans) && by == p.by { // the old plans stay until the new ones come
		return
	}
	p.releases = releases
	p.plans = plans
	p.by = by
	p.content.Objects = []fyne.CanvasObject{p.verdict()}
	for i := range releases {
		p.content.Objects = append(p.content.Objects, p.entry(i))
	}
	p.resized()
}

func (p *shipmentPane) setTitles(releases []*listing.Release) {
	p.restart()
	p.titles = nil
	for _, r := range releases {
		title := p.title(nil, 0, r.Title())
		if face, found := r.Typeface(); found {
			regular := face.Regular()
			title = p.title(regular.File, regular.Member, face.Name)
		}
		p.titles = append(p.titles, title)
	}
}

func (p *shipmentPane) verdict() fyne.CanvasObject {
	if p.plans == nil {
		return widgets.VerdictCard(report.Neutral, "Looking over "+text.Count(len(p.releases), "release")+"…", nil, nil)
	}
	o := p.plans.Overview()
	var lines []fyne.CanvasObject
	for _, reason := range o.Reasons {
		lines = append(lines, widgets.Beneath(widgets.Paragraph(reason)))
	}
	notes := dialogs.NoteView{Shell: p.Shell}
	lines = append(lines, notes.Lines(o.Notes)...)
	if len(p.plans.Ready()) > 0 {
		outlook := p.plans.Outlook(p.by)
		lines = append(lines, widgets.Marked(outlook.Tone, widgets.Paragraph(outlook.Sentence)))
		lines = append(lines, widgets.Inset(4, 1, p.actions.recordTick()))
	}
	first := p.releases[0]
	buttons := []fyne.CanvasObject{
		p.Button("Choose another folder…", func() { p.actions.chooseZipFolder(first) }),
		p.Button("Seal them where they are…", p.actions.sealSelected),
	}
	return widgets.VerdictCard(o.Tone, o.Headline, lines, buttons)
}

func (p *shipmentPane) entry(i int) fyne.CanvasObject {
	if p.plans == nil {
		return p.titles[i]
	}
	notes := dialogs.NoteView{Shell: p.Shell, Name: p.releases[i].Shortened}
	return widgets.Stack(-12, p.titles[i], widgets.Lines(notes.EntryLines(p.plans[i])...))
}
