package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// listRow is a line of the list: an icon, a name and a verdict.
type listRow struct {
	widget.BaseWidget
	tapped   func(at int, modifier fyne.KeyModifier)
	at       int
	look     rowLook
	modifier fyne.KeyModifier // held at the last click

	background *canvas.Rectangle
	icon       *widget.Icon
	name, word *canvas.Text
}

// rowLook is all that a row shows, to tell when it must be drawn again.
type rowLook struct {
	kind                     listing.Kind
	name                     string
	badge                    report.Badge
	indented, open, selected bool
}

func lookOf(row listing.Row, selected bool) rowLook {
	return rowLook{row.Kind, row.Name, row.Badge(), row.InFolder, row.Open, selected}
}

func newListRow(tapped func(int, fyne.KeyModifier)) *listRow {
	r := &listRow{tapped: tapped, background: canvas.NewRectangle(theme.Color(theme.ColorNameSelection)), icon: widget.NewIcon(nil)}
	r.name, r.word = canvas.NewText("", theme.Color(theme.ColorNameForeground)), widgets.Small("", widgets.ColorMuted)
	r.background.CornerRadius, r.word.Alignment = theme.SelectionRadiusSize(), fyne.TextAlignTrailing
	r.ExtendBaseWidget(r)
	return r
}

func (r *listRow) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(widgets.Placed(28, r.place, r.background, r.icon, r.name, r.word))
}

// place shortens a long name near its start, since the end tells styles apart.
func (r *listRow) place(size fyne.Size) {
	const iconWidth, margin = 24, 10
	left := float32(8)
	if r.look.indented {
		left += iconWidth
	}
	room := size.Width - left - iconWidth - r.word.MinSize().Width - 2*margin
	if room > 0 {
		r.name.Text = text.Visible(r.look.name)
		for limit := min(len([]rune(r.name.Text)), 90); limit > 8 && r.name.MinSize().Width > room; limit -= 2 {
			r.name.Text = widgets.Elide(r.look.name, limit/4, limit)
		}
	}
	widgets.Put(r.background, 0, -1, size.Width, size.Height+2)
	widgets.Put(r.icon, left, size.Height/2-8, 16, 16)
	widgets.Put(r.name, left+iconWidth, 0, room, size.Height)
	widgets.Put(r.word, 0, 0, size.Width-margin, size.Height)
}

func (r *listRow) show(at int, look rowLook) {
	if r.at = at; r.look == look {
		return
	}
	switch {
	case look.kind != listing.FolderRow:
		r.icon.Resource = widgets.ToneIcon(look.badge.Tone)
	case look.open:
		r.icon.Resource = theme.MenuDropDownIcon()
	default:
		r.icon.Resource = theme.MenuExpandIcon()
	}
	r.look, r.background.Hidden, r.name.TextStyle.Bold = look, !look.selected, look.kind == listing.ReleaseRow
	r.word.Text, r.word.Color = look.badge.Word, theme.Color(widgets.ToneColor(look.badge.Tone))
	r.place(r.Size())
	r.Refresh()
}

func (r *listRow) MouseDown(event *desktop.MouseEvent) { r.modifier = event.Modifier }
func (r *listRow) MouseUp(*desktop.MouseEvent)         {}
func (r *listRow) Tapped(*fyne.PointEvent)             { r.tapped(r.at, r.modifier) }
