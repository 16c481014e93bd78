package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/identified"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/sfnt"
)

// The tabs, in order.
const (
	signaturesTab = iota
	integrityTab
	tablesTab
	aboutTab
)

// filePane is a file's specimen, its verdict and its tabs.
type filePane struct {
	specimen   *specimenView
	since      *sinceSigning
	signatures signaturesView
	steps      nextSteps
	resized    func()

	content, body *fyne.Container
	tabs          *container.AppTabs

	file   *judge.File
	match  *lookup.Match // what the catalogue says of it
	member int
	stale  bool // the specimen is for a pane of another size
}

func newFilePane(sh *shell.Shell, signatures signaturesView, steps nextSteps) *filePane {
	p := &filePane{specimen: newSpecimenView(sh), signatures: signatures, steps: steps, content: widgets.Stack(6), body: widgets.Stack(0)}
	p.tabs = p.newTabs()
	p.since = newSinceSigning(sh, func() { p.resized() })
	return p
}

func (p *filePane) show(f *judge.File) {
	match := p.steps.actions.workspace.MatchOf(f)
	if f == p.file && match == p.match && !p.stale {
		return
	}
	p.match = match
	if p.file == nil || f.RealPath != p.file.RealPath || p.member >= len(f.Members) {
		p.member = 0
	}
	if f != p.file {
		p.file = f
		p.since.show(f)
	}
	p.fill()
}

// resize has the next show set the type anew.
func (p *filePane) resize(sizes typeSizes) {
	p.specimen.sizes = sizes
	p.stale = true
}

func (p *filePane) fill() {
	p.stale = false
	p.content.Objects = []fyne.CanvasObject{p.specimen.of(p.file, p.member, p.showMember), p.verdict(), p.since.content}
	if p.hasTabs() {
		p.content.Objects = append(p.content.Objects, widgets.Flush(p.tabs), p.body)
		p.countChecks()
		p.fillTab()
	}
	p.resized()
}

func (p *filePane) hasTabs() bool {
	return p.file != nil && (p.file.Format != "" || p.file.Label != nil)
}

// identity is the catalogue's answer, for a font whose verdict is only that it is not signed.
func (p *filePane) identity() fyne.CanvasObject {
	answer := identified.ForOwner(*p.match)
	var details []fyne.CanvasObject
	for _, detail := range answer.Details {
		details = append(details, widgets.Beneath(widgets.Paragraph(detail)))
	}
	return widgets.VerdictCard(answer.Badge.Tone, answer.Headline, details, nil)
}

func (p *filePane) verdict() fyne.CanvasObject {
	list := p.steps.actions.workspace
	if list.Recognised(p.file) {
		return p.identity()
	}
	var reasons []fyne.CanvasObject
	for _, reason := range report.Reasons(p.file) {
		reasons = append(reasons, widgets.Beneath(widgets.Paragraph(reason)))
	}
	for _, warning := range report.Warnings(p.file) {
		reasons = append(reasons, widgets.Marked(report.Caution, widgets.Paragraph(warning)))
	}
	for _, remark := range report.Remarks(p.file) {
		reasons = append(reasons, widgets.Marked(report.Neutral, widgets.Paragraph(remark)))
	}
	for _, note := range list.CatalogueNotes(p.file) {
		reasons = append(reasons, widgets.Marked(note.Tone, widgets.Paragraph(note.Sentence)))
	}
	return widgets.VerdictCard(report.FileBadge(p.file).Tone, report.Headline(p.file), reasons, p.steps.forFile(p.file), p.signatures.signerButton(p.file))
}

// newTabs uses Fyne's tabs for their bar alone, so that the page scrolls as one. One
// bar serves every file, since making it takes longer than all the rest of the pane.
func (p *filePane) newTabs() *container.AppTabs {
	var items []*container.TabItem
	for _, title := range []string{"Signatures", "Integrity", "Tables", "About"} {
		items = append(items, container.NewTabItem(title, widgets.Stack(0)))
	}
	tabs := container.NewAppTabs(items...)
	tabs.OnSelected = func(*container.TabItem) {
		p.fillTab()
		p.resized()
	}
	return tabs
}

// countChecks has the Integrity tab say how many checks pass.
func (p *filePane) countChecks() {
	title := "Integrity"
	if p.file.HoldsDSIG() {
		checks := len(sfnt.Checks())
		title += fmt.Sprintf(" %d/%d", checks-len(p.file.Failing()), checks)
	}
	if item := p.tabs.Items[integrityTab]; item.Text != title {
		item.Text = title
		p.tabs.Refresh()
	}
}

func (p *filePane) selectTab(tab int) {
	if p.hasTabs() {
		p.tabs.SelectIndex(tab)
	}
}

func (p *filePane) fillTab() {
	var content fyne.CanvasObject
	switch p.tabs.SelectedIndex() {
	case signaturesTab:
		content = p.signatures.of(p.file)
	case integrityTab:
		content = integrityView(p.file)
	case tablesTab:
		content = tablesView(p.file, p.member)
	case aboutTab:
		content = widgets.FactList(report.Facts(p.file, p.member))
	}
	p.body.Objects = []fyne.CanvasObject{content}
}

func (p *filePane) showMember(member int) {
	p.member = member
	p.fill()
}
