package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

const (
	anyVerdict = "All verdicts"
	pageRows   = 10
)

// fileList is the pane on the left. Fyne's list selects one row at most, so it
// only scrolls and recycles rows, and the selection is family.List's.
type fileList struct {
	widget.List
	window  *window
	search  *entry
	verdict *widget.Select
}

func (l *fileList) build() fyne.CanvasObject {
	w := l.window
	l.HideSeparators = true
	l.Length = func() int { return len(w.list.Shown()) }
	l.CreateItem = func() fyne.CanvasObject { return newFileRow(l) }
	l.UpdateItem = func(row widget.ListItemID, o fyne.CanvasObject) {
		if r, ok := o.(*fileRow); ok && row < l.Length() {
			r.show(row, w.list.Shown()[row])
		}
	}
	l.ExtendBaseWidget(l)

	verdicts, orders := []string{anyVerdict}, []string{}
	for _, badge := range report.Badges() {
		verdicts = append(verdicts, badge.Word)
	}
	for _, order := range family.Orders {
		orders = append(orders, string(order))
	}
	view := w.list.View()
	l.search, l.verdict = w.entry("Find by name", view.Query), dropdown(verdicts, slices.Index(verdicts, view.Verdict))
	order := dropdown(orders, slices.Index(family.Orders, view.Order))
	apply := func(string) {
		view := family.View{Query: l.search.Text, Order: family.Order(order.Selected)}
		if l.verdict.Selected != anyVerdict {
			view.Verdict = l.verdict.Selected
		}
		w.list.Show(view)
		w.refresh()
		l.reveal()
	}
	l.search.OnChanged, l.verdict.OnChanged, order.OnChanged = apply, apply, apply
	return inset(8, 8, container.NewBorder(stack(4, l.search, container.NewGridWithColumns(2, l.verdict, order), atLeast(0, 0, stack(0))), nil, nil, nil, l))
}

func (l *fileList) refresh() {
	view := l.window.list.View()
	if l.search.Text != view.Query || view.Verdict == "" && l.verdict.Selected != anyVerdict { // opening a file cleared them
		l.search.Text, l.verdict.Selected = view.Query, anyVerdict
		l.search.Refresh()
		l.verdict.Refresh()
	}
	l.Refresh()
}

// reveal scrolls to the current row.
func (l *fileList) reveal() {
	if l.Length != nil && l.Length() > 0 {
		l.ScrollTo(max(l.window.list.Position(), 0))
	}
}

func (l *fileList) pick(row int, modifier fyne.KeyModifier) {
	switch list := &l.window.list; {
	case modifier&fyne.KeyModifierShift != 0:
		list.Extend(row)
	case modifier&fyne.KeyModifierShortcutDefault != 0:
		list.Toggle(row)
	default:
		list.Select(row)
	}
	l.window.refresh()
}

// FocusGained draws no second highlight: the selection shows where the keys act.
func (l *fileList) FocusGained() {}

// TypedKey sends the list's keys the same way as those typed with no focus.
func (l *fileList) TypedKey(event *fyne.KeyEvent) { l.window.typedKey(event) }

func (l *fileList) typedKey(event *fyne.KeyEvent) {
	w := l.window
	count := len(w.list.Shown())
	step, moves := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -pageRows, fyne.KeyPageDown: pageRows, fyne.KeyHome: -count, fyne.KeyEnd: count,
	}[event.Name]
	switch {
	case count == 0:
	case event.Name == fyne.KeyDelete:
		w.closeFiles(w.list.Chosen())
	case event.Name == fyne.KeyReturn:
		w.Canvas().Focus(l)
	case moves:
		var modifier fyne.KeyModifier
		if driver, ok := w.app.Driver().(desktop.Driver); ok {
			modifier = driver.CurrentKeyModifiers() & fyne.KeyModifierShift
		}
		l.pick(min(max(max(w.list.Position(), 0)+step, 0), count-1), modifier)
		l.reveal()
	}
}

func (w *window) closeFiles(files []*judge.File) {
	if !w.jobs.Busy() {
		w.list.Close(files...)
		w.refresh()
	}
}

// fileRow is a file's icon, name and verdict.
type fileRow struct {
	widget.BaseWidget
	list       *fileList
	row        int
	file       *judge.File
	modifier   fyne.KeyModifier // held at the last click
	background *canvas.Rectangle
	icon       *widget.Icon
	name, word *canvas.Text
}

func newFileRow(list *fileList) *fileRow {
	r := &fileRow{list: list, background: canvas.NewRectangle(theme.Color(theme.ColorNameSelection)), icon: widget.NewIcon(nil)}
	r.name, r.word = canvas.NewText("", theme.Color(theme.ColorNameForeground)), small("", colorMuted)
	r.background.CornerRadius, r.word.Alignment = theme.SelectionRadiusSize(), fyne.TextAlignTrailing
	r.ExtendBaseWidget(r)
	return r
}

func (r *fileRow) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.New(placed{28, r.place}, r.background, r.icon, r.name, r.word))
}

// place shortens a long name in the middle, since the end tells styles apart.
func (r *fileRow) place(size fyne.Size) {
	const nameAt, margin = 32, 10
	room := size.Width - nameAt - r.word.MinSize().Width - 2*margin
	if r.file != nil && room > 0 {
		r.name.Text = text.Visible(r.file.Relative)
		for limit := min(len([]rune(r.name.Text)), 90); limit > 8 && r.name.MinSize().Width > room; limit -= 2 {
			r.name.Text = shorten(r.file.Relative, limit)
		}
	}
	put(r.background, 0, -1, size.Width, size.Height+2)
	put(r.icon, 8, size.Height/2-8, 16, 16)
	put(r.name, nameAt, 0, room, size.Height)
	put(r.word, 0, 0, size.Width-margin, size.Height)
}

func (r *fileRow) show(row int, f *judge.File) {
	hidden := !r.list.window.list.IsSelected(f)
	if r.row = row; r.file == f && r.background.Hidden == hidden {
		return
	}
	badge := report.FileBadge(f)
	r.file, r.background.Hidden, r.icon.Resource = f, hidden, toneIcon(badge.Tone)
	r.word.Text, r.word.Color = badge.Word, theme.Color(tones[badge.Tone].color)
	r.place(r.Size())
	r.Refresh()
}

func (r *fileRow) MouseDown(event *desktop.MouseEvent) { r.modifier = event.Modifier }
func (r *fileRow) MouseUp(*desktop.MouseEvent)         {}

func (r *fileRow) Tapped(*fyne.PointEvent) {
	r.list.window.Canvas().Focus(r.list)
	r.list.pick(r.row, r.modifier)
}
