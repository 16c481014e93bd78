package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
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
	shell    *shell.Shell
	list     *listing.List
	heldKeys func() fyne.KeyModifier

	// Set by the window.
	closeChosen func()
	moved       func() // is shell.Refresh for a move that leaves the batch as it was
	showMenu    func(at fyne.Position)

	content fyne.CanvasObject
	search  *widgets.Entry
	verdict *widget.Select
	order   *widget.Select
}

func newFileList(sh *shell.Shell, list *listing.List) *fileList {
	l := &fileList{shell: sh, list: list, heldKeys: modifiersOf(sh.App)}
	l.HideSeparators = true
	l.Length = func() int { return len(list.Rows()) }
	l.CreateItem = func() fyne.CanvasObject { return newListRow(l) }
	l.UpdateItem = func(at widget.ListItemID, o fyne.CanvasObject) {
		if r, ok := o.(*listRow); ok && at < l.Length() {
			r.show(at, lookOf(list, at))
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
	if view.Order == "" && l.shell.Settings.ByFolder {
		view.Order = listing.ByFolder
		l.list.Show(view)
	}
	l.search = l.shell.Entry("Find by name", view.Query)
	l.verdict = widgets.Dropdown(verdicts, slices.Index(verdicts, view.Verdict))
	l.order = widgets.Dropdown(orders, slices.Index(listing.Orders, view.Order))
	apply := func(string) {
		view := listing.View{Query: l.search.Text, Order: listing.Order(l.order.Selected)}
		if l.verdict.Selected != anyVerdict {
			view.Verdict = l.verdict.Selected
		}
		l.list.Show(view)
		l.shell.Refresh()
		l.reveal()
	}
	l.search.OnChanged = apply
	l.verdict.OnChanged = apply
	l.order.OnChanged = func(order string) {
		apply(order)
		l.remember(listing.Order(order))
	}
	return widgets.Stack(4, l.search, container.NewGridWithColumns(2, l.verdict, l.order), widgets.Stack(0))
}

// remember keeps the choice between families and folders for the next start.
func (l *fileList) remember(order listing.Order) {
	if order == listing.ByFamily || order == listing.ByFolder {
		l.shell.ChangeSettings(func(s *profile.Settings) { s.ByFolder = order == listing.ByFolder })
	}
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

// clicked also opens or closes a folder or a family. A release and a style have
// details to show, and open only by their arrows.
func (l *fileList) clicked(at int, modifier fyne.KeyModifier) {
	l.shell.Canvas().Focus(l)
	row := l.list.Rows()[at]
	if modifier == 0 && (row.Kind == listing.FolderRow || row.Kind == listing.FamilyRow) {
		l.fold(at, !row.Open)
		return
	}
	l.pick(at, modifier)
}

// clickedFormat takes a style's files of one format.
func (l *fileList) clickedFormat(files []*judge.File, modifier fyne.KeyModifier) {
	l.shell.Canvas().Focus(l)
	if modifier&fyne.KeyModifierShortcutDefault != 0 {
		l.list.ToggleFiles(files)
	} else {
		l.list.SelectFile(files[0])
	}
	l.shell.Refresh()
}

func (l *fileList) fold(at int, open bool) {
	l.list.Select(at)
	l.list.Fold(at, open)
	l.shell.Refresh()
	l.reveal()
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
	if count == 0 {
		return
	}
	step, moves := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -pageRows, fyne.KeyPageDown: pageRows, fyne.KeyHome: -count, fyne.KeyEnd: count,
	}[event.Name]
	at := l.list.Position()
	row := l.list.Rows()[at]
	shift := l.heldKeys() & fyne.KeyModifierShift
	switch {
	case event.Name == fyne.KeyDelete:
		l.closeChosen()
	case event.Name == fyne.KeyReturn:
		l.shell.Canvas().Focus(l)
	case event.Name == desktop.KeyMenu || event.Name == fyne.KeyF10 && shift != 0:
		l.reveal()
		l.showMenu(l.placeBeneath(at))
	case event.Name == fyne.KeyRight && row.Kind != listing.FileRow:
		l.fold(at, true)
	case event.Name == fyne.KeyLeft && row.Open:
		l.fold(at, false)
	case event.Name == fyne.KeyLeft:
		l.pick(l.list.Parent(at), 0)
	case moves:
		l.pick(min(max(at+step, 0), count-1), shift)
	}
}

// modifiersOf returns what asks an app for the keys that are held down.
func modifiersOf(a fyne.App) func() fyne.KeyModifier {
	if driver, ok := a.Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers
	}
	return func() fyne.KeyModifier { return 0 }
}

// placeBeneath returns where in the window a row's menu opens.
func (l *fileList) placeBeneath(at int) fyne.Position {
	const indent = 40
	bottom := float32(at+1)*(rowHeight(l.list)+theme.Padding()) - l.GetScrollOffset()
	return l.shell.App.Driver().AbsolutePositionForObject(l).AddXY(indent, bottom)
}
