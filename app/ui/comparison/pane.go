// Package comparison is the pane that shows what differs between two fonts or two
// releases: the summary, and below it a grid of the glyphs that changed.
package comparison

import (
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/compared"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

const (
	margin = 16

	// maxListed bounds the fonts to choose from, since a menu makes a widget for every item.
	maxListed = 500
)

// Pane shows one comparison. Its summary and its grid scroll as one page, under a bar that stays.
type Pane struct {
	Content fyne.CanvasObject
	Result  *compare.Result
	Title   string

	shell  *shell.Shell
	closed func()

	jumps   *fyne.Container // a button for each of the grid's shelves
	scroll  *container.Scroll
	page    *fyne.Container
	summary *fyne.Container
	grid    *grid
	keys    *keyCatcher

	settledAt     float32 // the width at which the summary has found its height
	summaryHeight float32
}

// NewPane shows a comparison's summary first. closed is for the Close button and Escape.
func NewPane(sh *shell.Shell, title string, result *compare.Result, closed func()) *Pane {
	p := &Pane{Result: result, Title: title, shell: sh, closed: closed}
	p.summary = widgets.Stack(4)
	p.jumps = container.NewHBox()
	p.grid = newGrid(sh)
	p.grid.chosen = p.Focus
	p.keys = newKeyCatcher(sh.TypedKey)
	p.page = container.New(pageLayout{p}, p.summary, p.grid.content, p.keys)
	p.scroll = container.NewVScroll(p.page)
	p.scroll.OnScrolled = func(fyne.Position) { p.follow() }
	body := widgets.Placed(0, p.resize, p.scroll)
	p.Content = container.NewBorder(widgets.Stack(0, p.bar(), widget.NewSeparator()), nil, nil, nil, body)
	p.show(summaryOf(result), result.Pairs)
	return p
}

func (p *Pane) bar() fyne.CanvasObject {
	title := widgets.OneLine(widgets.Strong(p.Title))
	actions := container.NewHBox(
		p.shell.Button("Copy as Release Notes", p.CopyNotes),
		p.shell.Button("Save as JSON…", func() {
			p.shell.Save("Save the comparison", "comparison.json", append(compared.JSON(p.Result), '\n'), 0o644)
		}),
		p.shell.Button("Close", p.closed))
	first := container.NewBorder(nil, nil, nil, actions, title)
	second := container.NewBorder(nil, nil, p.jumps, nil, p.fontChoice())
	return widgets.Inset(6, margin, widgets.Stack(4, first, second))
}

// fontChoice turns from the whole release to one of its fonts.
func (p *Pane) fontChoice() fyne.CanvasObject {
	changed := p.Result.Changed()
	if compared.OnePair(p.Result) || len(changed) == 0 {
		return widgets.Stack(0)
	}
	titles := []string{"All fonts"}
	for i, pair := range changed[:min(maxListed, len(changed))] {
		titles = append(titles, fmt.Sprintf("%d  %s", i+1, widgets.Shorten(compared.Title(pair), 72)))
	}
	choice := widgets.Dropdown(titles, 0)
	choice.OnChanged = func(string) {
		if at := choice.SelectedIndex(); at > 0 {
			p.show(summaryOf(&compare.Result{Pairs: changed[at-1 : at]}), changed[at-1:at])
		} else {
			p.show(summaryOf(p.Result), p.Result.Pairs)
		}
		p.Focus()
	}
	return choice
}

// Since is a title for a comparison. It tells the old file from a new one of the same name by its folder.
func Since(result *compare.Result) string {
	name := filepath.Base(result.Old)
	if name == filepath.Base(result.New) {
		name = filepath.Join(filepath.Base(filepath.Dir(result.Old)), name)
	}
	return "Since " + name
}

func summaryOf(result *compare.Result) []fyne.CanvasObject {
	tone := report.Neutral
	if len(result.Troubles) > 0 {
		tone = report.Caution
	}
	var reasons []fyne.CanvasObject
	for _, warning := range slices.Concat(compared.Warnings(result), compared.Troubles(result)) {
		reasons = append(reasons, widgets.Marked(report.Caution, widgets.Paragraph(warning)))
	}
	parts := []fyne.CanvasObject{widgets.VerdictCard(tone, compared.Summary(result), reasons, nil)}
	return append(parts, sectionsOf(result)...)
}

func sectionsOf(result *compare.Result) (parts []fyne.CanvasObject) {
	for _, section := range compared.CountedSections(result) {
		facts := widgets.FactList(section.Facts)
		if section.Title != "" {
			facts = widgets.Lines(widgets.Strong(section.Title), facts)
		}
		parts = append(parts, facts)
	}
	return parts
}

// show fills the page, and goes to its top.
func (p *Pane) show(summary []fyne.CanvasObject, pairs []compare.Pair) {
	p.summary.Objects = summary
	p.grid.set(compared.Shelves(pairs))
	p.jumps.Objects = nil
	for i, shelf := range p.grid.shelves {
		jump := p.shell.Button(fmt.Sprintf("%s %d", shelf.Title, len(shelf.Glyphs)), func() {
			p.grid.choose(cell{i, 0})
			p.scrollTo(p.gridTop() + p.grid.shelfTop(i))
		})
		p.jumps.Add(jump.With(widget.LowImportance, nil))
	}
	p.settledAt = 0
	p.scroll.Offset = fyne.Position{}
	p.Content.Refresh()
}

// resize lays the page out for the room that it has.
func (p *Pane) resize(room fyne.Size) {
	width := room.Width - 2*margin
	if width > 0 && width != p.settledAt {
		p.settledAt = width
		p.summaryHeight = widgets.Settle(p.summary, width)
		p.grid.setWidth(width - 2*theme.InnerPadding())
	}
	p.scroll.Resize(room)
	p.scroll.Refresh()
	p.follow()
}

func (p *Pane) gridTop() float32 { return float32(int(margin + p.summaryHeight)) }

// follow has the grid show the part of it that is in view.
func (p *Pane) follow() {
	top := p.scroll.Offset.Y - p.gridTop()
	p.grid.view(top, top+p.scroll.Size().Height)
}

func (p *Pane) scrollTo(top float32) {
	last := max(0, p.page.MinSize().Height-p.scroll.Size().Height)
	p.scroll.ScrollToOffset(fyne.NewPos(0, max(0, min(top, last))))
	p.follow()
}

// ScrollBy scrolls down, or with a negative distance up.
func (p *Pane) ScrollBy(distance float32) { p.scrollTo(p.scroll.Offset.Y + distance) }

// CopyNotes puts the summary on the clipboard, as Markdown.
func (p *Pane) CopyNotes() {
	p.shell.App.Clipboard().SetContent(compared.Markdown(p.Result, false))
	p.shell.Status.Say("The release notes were copied, as Markdown.", nil)
}

// Stop drops the drawing that is under way.
func (p *Pane) Stop() { p.grid.stop() }

// pageLayout puts the summary above the grid, at the heights that resize found.
type pageLayout struct{ *Pane }

func (l pageLayout) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(0, l.gridTop()+l.grid.height()+margin)
}

func (l pageLayout) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	width := size.Width - 2*margin
	widgets.Put(l.summary, margin, margin/2, width, l.summaryHeight)
	widgets.Put(l.grid.content, margin+theme.InnerPadding(), l.gridTop(), l.grid.width, l.grid.height())
}

// Preview is a comparison of two fonts in brief: its first few glyphs, and its facts.
func Preview(sh *shell.Shell, result *compare.Result) fyne.CanvasObject {
	const maxGlyphs = 5 // a row in the smallest window
	var exhibits []compared.Exhibit
	for _, shelf := range compared.Shelves(result.Pairs) {
		exhibits = append(exhibits, shelf.Glyphs[:min(maxGlyphs-len(exhibits), len(shelf.Glyphs))]...)
	}
	preview := widgets.Stack(4)
	if len(exhibits) > 0 {
		row := newGrid(sh)
		row.set([]compared.Shelf{{Glyphs: exhibits}})
		row.setWidth(maxGlyphs*(tileSize+gap) - gap)
		row.view(0, row.height())
		preview.Add(widgets.Flush(widgets.AtLeast(0, row.height(), row.content), legend()))
	}
	preview.Objects = append(preview.Objects, sectionsOf(result)...)
	return preview
}
