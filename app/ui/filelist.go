package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

const (
	anyVerdict = "All verdicts"
	pageRows   = 10
)

// fileList is the pane on the left. Fyne's list selects one row at most, so it
// only scrolls and recycles rows, and the selection is listing.List's.
type fileList struct {
	widget.List
	shell *shell.Shell
	list  *listing.List

	// Set by the window.
	closeChosen func()
	moved       func() // is shell.Refresh for a move that leaves the batch as it was
	showMenu    func(at fyne.Position)

	content fyne.CanvasObject
	search  *widgets.Entry
	verdict *widget.Select
}

func newFileList(sh *shell.Shell, list *listing.List) *fileList {
	l := &fileList{shell: sh, list: list}
	l.HideSeparators = true
	l.Length = func() int { return len(list.Rows()) }
	l.CreateItem = func() fyne.CanvasObject { return newListRow(l) }
	l.UpdateItem = func(at widget.ListItemID, o fyne.CanvasObject) {
		if r, ok := o.(*listRow); ok && at < l.Length() {
			r.show(at, lookOf(list.Rows()[at], list.IsSelected(at)))
		}
	}
	l.ExtendBaseWidget(l)
	l.content = widgets.Inset(8, 8, container.NewBorder(l.filters(), nil, nil, nil, l))
	return l
}

func (l *fileList) filters() fyne.CanvasObject {
	verdicts := []string{anyVerdict}
	for _, badge := range report.Badges() {
		verdicts = append(verdicts, badge.Word)
	}
	var orders []string
	for _, order := range listing.Orders {
		orders = append(orders, string(order))
	}
	view := l.list.View()
	l.search = l.shell.Entry("Find by name", view.Query)
	l.verdict = widgets.Dropdown(verdicts, slices.Index(verdicts, view.Verdict))
	order := widgets.Dropdown(orders, slices.Index(listing.Orders, view.Order))
	apply := func(string) {
		view := listing.View{Query: l.search.Text, Order: listing.Order(order.Selected)}
		if l.verdict.Selected != anyVerdict {
			view.Verdict = l.verdict.Selected
		}
		l.list.Show(view)
		l.shell.Refresh()
		l.reveal()
	}
	l.search.OnChanged = apply
	l.verdict.OnChanged = apply
	order.OnChanged = apply
	return widgets.Stack(4, l.search, container.NewGridWithColumns(2, l.verdict, order), widgets.Stack(0))
}

func (l *fileList) refresh() {
	view := l.list.View()
	if l.search.Text != view.Query || view.Verdict == "" && l.verdict.Selected != anyVerdict { // opening a file cleared them
		l.search.Text = view.Query
		l.verdict.Selected = anyVerdict
		l.search.Refresh()
		l.verdict.Refresh()
	}
	l.Refresh()
}

// reveal scrolls to the current row.
func (l *fileList) reveal() {
	if l.Length() > 0 {
		l.ScrollTo(l.list.Position())
	}
}

func (l *fileList) clicked(at int, modifier fyne.KeyModifier) {
	l.shell.Canvas().Focus(l)
	if row := l.list.Rows()[at]; row.Kind == listing.FolderRow && modifier == 0 {
		l.list.Fold(at, !row.Open)
	}
	l.pick(at, modifier)
}

func (l *fileList) rightClicked(at int, position fyne.Position) {
	l.shell.Canvas().Focus(l)
	l.list.Point(at)
	l.shell.Refresh()
	l.showMenu(position)
}

// pick spares the window a whole refresh, which looks at every open file, when
// one row of a batch gives way to another.
func (l *fileList) pick(at int, modifier fyne.KeyModifier) {
	wasSeveral := l.list.Several()
	wasWhole := l.list.Whole()
	switch {
	case modifier&fyne.KeyModifierShift != 0:
		l.list.Extend(at)
	case modifier&fyne.KeyModifierShortcutDefault != 0:
		l.list.Toggle(at)
	default:
		l.list.Select(at)
	}
	if wasSeveral || l.list.Several() || wasWhole != l.list.Whole() {
		l.shell.Refresh()
	} else {
		l.moved()
	}
	l.reveal()
}

// FocusGained draws no second highlight: the selection shows where the keys act.
func (l *fileList) FocusGained() {}

// TypedKey sends the list's keys the same way as those typed with no focus.
func (l *fileList) TypedKey(event *fyne.KeyEvent) { l.shell.TypedKey(event) }

func (l *fileList) typedKey(event *fyne.KeyEvent) {
	count := l.Length()
	step, moves := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -pageRows, fyne.KeyPageDown: pageRows, fyne.KeyHome: -count, fyne.KeyEnd: count,
	}[event.Name]
	switch {
	case count == 0:
	case event.Name == fyne.KeyDelete:
		l.closeChosen()
	case event.Name == fyne.KeyReturn:
		l.shell.Canvas().Focus(l)
	case event.Name == fyne.KeyLeft || event.Name == fyne.KeyRight:
		l.list.Fold(l.list.Position(), event.Name == fyne.KeyRight)
		l.shell.Refresh()
	case moves:
		var modifier fyne.KeyModifier
		if driver, ok := l.shell.App.Driver().(desktop.Driver); ok {
			modifier = driver.CurrentKeyModifiers() & fyne.KeyModifierShift
		}
		l.pick(min(max(l.list.Position()+step, 0), count-1), modifier)
	}
}
