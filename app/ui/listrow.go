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
)

// listRow is a row of the list: an icon, a name, and beneath that the verdict
// with the signer.
type listRow struct {
	widget.BaseWidget
	list     *fileList
	at       int
	look     rowLook
	modifier fyne.KeyModifier // held at the last click

	background *canvas.Rectangle
	icon       *widget.Icon
	name       *widgets.FittedText
	caption    *widgets.FittedText
}

// rowLook is all that a row shows, to tell when it must be drawn again.
type rowLook struct {
	kind                     listing.Kind
	name                     string
	caption                  report.Badge
	indented, open, selected bool
}

func lookOf(row listing.Row, selected bool) rowLook {
	return rowLook{row.Kind, row.Name, row.Caption(), row.InFolder, row.Open, selected}
}

func newListRow(list *fileList) *listRow {
	r := &listRow{
		list:       list,
		background: canvas.NewRectangle(theme.Color(theme.ColorNameSelection)),
		icon:       widget.NewIcon(nil),
		name:       widgets.NewFittedText(canvas.NewText("", theme.Color(theme.ColorNameForeground))),
		caption:    widgets.NewFittedText(widgets.Small("", widgets.ColorMuted)),
	}
	r.background.CornerRadius = theme.SelectionRadiusSize()
	r.name.KeepsEnd = true
	r.caption.TextSize = theme.CaptionTextSize()
	r.ExtendBaseWidget(r)
	return r
}

func (r *listRow) CreateRenderer() fyne.WidgetRenderer {
	const height = 35
	return widget.NewSimpleRenderer(widgets.Placed(height, r.place, r.background, r.icon, r.name.Text, r.caption.Text))
}

func (r *listRow) place(size fyne.Size) {
	const (
		iconSize   = 16
		iconWidth  = 24 // with the space after it
		margin     = 8
		nameHeight = 19
	)
	left := float32(margin)
	if r.look.indented {
		left += iconWidth
	}
	room := size.Width - left - iconWidth - margin
	widgets.Put(r.background, 0, -1, size.Width, size.Height+2)
	widgets.Put(r.icon, left, (size.Height-iconSize)/2, iconSize, iconSize)
	r.name.Put(left+iconWidth, 0, room, nameHeight)
	r.caption.Put(left+iconWidth, nameHeight-1, room, size.Height-nameHeight)
}

func (r *listRow) show(at int, look rowLook) {
	r.at = at
	if r.look == look {
		return
	}
	r.look = look
	switch {
	case look.kind != listing.FolderRow:
		r.icon.Resource = widgets.ToneIcon(look.caption.Tone)
	case look.open:
		r.icon.Resource = theme.MenuDropDownIcon()
	default:
		r.icon.Resource = theme.MenuExpandIcon()
	}
	r.background.Hidden = !look.selected
	r.name.Whole = look.name
	r.name.TextStyle.Bold = look.kind == listing.ReleaseRow
	r.caption.Whole = look.caption.Word
	r.caption.Color = theme.Color(widgets.ToneColor(look.caption.Tone))
	r.Refresh()
}

func (r *listRow) MouseDown(event *desktop.MouseEvent) { r.modifier = event.Modifier }
func (r *listRow) MouseUp(*desktop.MouseEvent)         {}
func (r *listRow) Tapped(*fyne.PointEvent)             { r.list.clicked(r.at, r.modifier) }

func (r *listRow) TappedSecondary(event *fyne.PointEvent) {
	r.list.rightClicked(r.at, event.AbsolutePosition)
}
