package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/catalogued"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

const catalogueMeaning = "The catalogue remembers what you shipped. FontSeal then knows any copy of those fonts, " +
	"even a subset under another name, and holds each new release to the last. It keeps no font, " +
	"and a release is private until you make it public."

// catalogueView takes the place of the open files: the catalogue's families at the
// left, and the releases of one of them at the right.
type catalogueView struct {
	dialogs.Catalogue
	content fyne.CanvasObject
	list    *familyList
	page    *fyne.Container
	scroll  *container.Scroll

	stamp    string // of the catalogue that was last asked for
	loaded   bool
	families []catalogue.Family
	problems []error
	current  string // the key of the family on show
}

// familyList moves its selection with the arrow keys, where Fyne's moves only a mark.
type familyList struct {
	widget.List
	at    int
	spare func(*fyne.KeyEvent)
}

func (l *familyList) TypedKey(event *fyne.KeyEvent) { l.spare(event) }

func (l *familyList) move(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyUp:
		l.Select(l.at - 1)
	case fyne.KeyDown:
		l.Select(l.at + 1)
	}
}

// FocusGained leaves out Fyne's mark, which would stay on the first row.
func (l *familyList) FocusGained() {}

func newCatalogueView(c dialogs.Catalogue) *catalogueView {
	v := &catalogueView{Catalogue: c, list: &familyList{spare: c.TypedKey}, page: widgets.Stack(8)}
	v.list.HideSeparators = true
	v.list.Length = func() int { return len(v.families) }
	v.list.CreateItem = func() fyne.CanvasObject { return widgets.NewCells(0, 90) }
	v.list.UpdateItem = func(at widget.ListItemID, row fyne.CanvasObject) {
		if cells, ok := row.(*widgets.Cells); ok && at < len(v.families) {
			cells.SetTexts(catalogued.FamilyName(v.families[at]), text.Count(len(v.families[at].Editions), "release"))
		}
	}
	v.list.OnSelected = func(at widget.ListItemID) {
		v.list.at = at
		if key := catalogue.FamilyKey(v.families[at].Name); key != v.current {
			v.current = key
			v.scroll.Offset = fyne.Position{}
		}
		v.fill()
	}
	v.list.ExtendBaseWidget(v.list)
	v.scroll = container.NewVScroll(widgets.Inset(10, 16, v.page))

	addFolder := v.addButton("Add a folder…", shell.PickFolder)
	addZip := v.addButton("Add a zip…", shell.PickFile)
	hint := widgets.Muted("Drop earlier releases on the window to record them as shipped.")
	adding := widgets.Stack(2, hint, container.NewGridWithColumns(2, addFolder, addZip))
	sidebar := widgets.Inset(8, 8, container.NewBorder(widgets.Strong("Catalogue"), adding, nil, nil, v.list))
	v.content = container.New(widgets.Sidebar{}, widgets.OnPanel(sidebar), widget.NewSeparator(), v.scroll)
	return v
}

func (v *catalogueView) addButton(label string, kind shell.PickKind) fyne.CanvasObject {
	pick := shell.Pick{Kind: kind, Title: "Choose a release that you shipped"}
	return v.Button(label, func() { v.Choose(pick, func(path string) { v.add([]string{path}) }) })
}

// add records releases, and turns to the family of the last.
func (v *catalogueView) add(paths []string) {
	v.Record(paths, func(added []*catalogue.Release) {
		if len(added) > 0 {
			v.current = catalogue.FamilyKey(added[len(added)-1].Fonts()[0].Family)
			v.showCurrent()
		}
	})
}

// refresh reads the catalogue again if it has changed.
func (v *catalogueView) refresh() {
	stamp := v.Workspace.CatalogueStamp()
	if stamp == v.stamp {
		return
	}
	v.stamp = stamp
	store := v.Workspace.Catalogue()
	v.Background(func() func() {
		releases, damaged, err := store.List()
		families := catalogue.Families(releases)
		return func() {
			if stamp != v.stamp { // a later reading is on its way
				return
			}
			v.loaded = true
			v.families = families
			v.problems = nil
			if err != nil {
				v.problems = append(v.problems, err)
			}
			for _, damage := range damaged {
				v.problems = append(v.problems, damage)
			}
			v.showCurrent()
		}
	})
}

func (v *catalogueView) showCurrent() {
	wanted := v.current
	at := slices.IndexFunc(v.families, func(f catalogue.Family) bool { return catalogue.FamilyKey(f.Name) == wanted })
	v.list.UnselectAll()
	v.list.Refresh()
	v.list.Select(max(at, 0))
	v.current = wanted // which the next reading may have
	if len(v.families) == 0 {
		v.fill()
	}
}

func (v *catalogueView) fill() {
	v.page.Objects = nil
	if len(v.problems) > 0 {
		v.page.Add(v.problemsCard())
	}
	switch {
	case len(v.families) > 0:
		v.addFamily(v.families[v.list.at])
	case v.loaded && len(v.problems) == 0:
		v.page.Add(widgets.Title("Nothing is recorded yet"))
		v.page.Add(widgets.Paragraph(catalogueMeaning))
		v.page.Add(widgets.Paragraph("Drop the folders or zips that you have shipped so far, sealed or not."))
	}
	widgets.Settle(v.scroll.Content, v.scroll.Size().Width)
	v.scroll.Refresh()
}

func (v *catalogueView) problemsCard() fyne.CanvasObject {
	var lines []fyne.CanvasObject
	for _, err := range v.problems[:min(len(v.problems), dialogs.MaxListed)] {
		lines = append(lines, widgets.Beneath(widgets.Paragraph(text.Sentence(err.Error()))))
	}
	show := func() { v.ShowInFolder(v.Workspace.Catalogue().Path()) }
	buttons := []fyne.CanvasObject{v.Button("Show in Folder", show)}
	return widgets.VerdictCard(report.Caution, "Not all of the catalogue can be read.", lines, buttons)
}

// addFamily puts the latest release first.
func (v *catalogueView) addFamily(family catalogue.Family) {
	v.page.Add(widgets.Title(catalogued.FamilyName(family)))
	for rank, edition := range slices.Backward(family.Editions) {
		v.page.Add(v.editionCard(edition, family.NewerThan(rank) == ""))
	}
}

func (v *catalogueView) editionCard(e catalogue.Edition, isNewest bool) fyne.CanvasObject {
	button := func(label string, change func(*catalogue.Release)) fyne.CanvasObject {
		return v.Button(label, func() { change(e.Release) })
	}
	audience := button("Make public…", v.MakePublic)
	if e.Public {
		audience = button("Make private", v.MakePrivate)
	}
	standing := button("Withdraw…", v.Withdraw)
	tone, word := report.Neutral, "Superseded"
	lines := []fyne.CanvasObject{widgets.Beneath(widgets.Paragraph(text.Sentence(catalogued.Facts(e))))}
	switch {
	case e.Withdrawn != "":
		tone, word = report.Bad, "Withdrawn"
		standing = button("Reinstate", v.Reinstate)
		lines = append(lines, widgets.Beneath(widgets.Paragraph("Reason: "+e.Withdrawn)))
	case isNewest:
		tone, word = report.Good, "Current"
	}
	mark := widgets.Inset(0, theme.Padding(), widgets.Small(word, widgets.ToneColor(tone)))
	buttons := []fyne.CanvasObject{audience, standing, button("Remove…", v.Remove)}
	return widgets.VerdictCard(tone, e.Name, lines, buttons, mark)
}
