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

// A row's measures, in points.
const (
	tallRow, shortRow = 35, 22

	rowMargin = 6
	rowIndent = 12 // for each heading that it is beneath
	rowGap    = 7  // between its texts
	iconSize  = 16
	iconWidth = 20 // with the space after it
)

// rowHeight is the same for all rows: Fyne's list would otherwise add up every
// row's at each scroll.
func rowHeight(list *listing.List) float32 {
	if isShort(list) {
		return shortRow
	}
	return tallRow
}

func isShort(list *listing.List) bool { return list.Formats() != [listing.FormatCount]bool{} }

// listRow is a row of the list: a name, and its verdict with the signer. In a list
// of styles, the verdict is beside the name and not beneath it.
type listRow struct {
	widget.BaseWidget
	list     *fileList
	at       int
	look     rowLook
	modifier fyne.KeyModifier // held at the last click

	background             *canvas.Rectangle
	arrow, mark            *widget.Icon
	name, version, caption *widgets.FittedText
	formats                *formatColumns // nil until the row has shown a style
	content                *fyne.Container
}

// rowLook is all that a row shows, to tell when it must be drawn again.
type rowLook struct {
	kind                  listing.Kind
	name, version         string
	caption               report.Badge
	depth                 int
	open, selected, short bool
	formats               formatLooks
}

func lookOf(list *listing.List, at int) rowLook {
	row := list.Rows()[at]
	look := rowLook{
		kind: row.Kind, name: row.Name, version: row.Version, caption: list.CaptionOf(row),
		depth: row.Depth, open: row.Open, selected: list.IsSelected(at), short: isShort(list),
	}
	if row.Kind == listing.StyleRow {
		look.formats = formatLooksOf(list, row)
	}
	return look
}

func newListRow(list *fileList) *listRow {
	r := &listRow{
		list:       list,
		background: canvas.NewRectangle(theme.Color(theme.ColorNameSelection)),
		arrow:      widget.NewIcon(nil),
		mark:       widget.NewIcon(nil),
		name:       widgets.NewFittedText(canvas.NewText("", theme.Color(theme.ColorNameForeground))),
		version:    widgets.NewFittedText(canvas.NewText("", theme.Color(widgets.ColorMuted))),
		caption:    widgets.NewFittedText(widgets.Small("", widgets.ColorMuted)),
	}
	r.background.CornerRadius = theme.SelectionRadiusSize()
	r.name.KeepsEnd = true
	r.caption.TextSize = theme.CaptionTextSize()
	r.content = widgets.Placed(0, r.place, r.background, r.arrow, r.mark, r.name.Text, r.version.Text, r.caption.Text)
	r.ExtendBaseWidget(r)
	return r
}

func (r *listRow) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(r.content) }

func (r *listRow) MinSize() fyne.Size { return fyne.NewSize(0, rowHeight(r.list.list)) }

func (r *listRow) place(size fyne.Size) {
	widgets.Put(r.background, 0, -1, size.Width, size.Height+2)
	left := float32(rowMargin + rowIndent*r.look.depth)
	right := size.Width - rowMargin - rowGap // clear of the scroll bar
	iconTop := (size.Height - iconSize) / 2
	widgets.Put(r.arrow, left, iconTop, iconSize, iconSize)
	widgets.Put(r.mark, left, iconTop, iconSize, iconSize)
	left += iconWidth
	switch {
	case r.look.kind == listing.StyleRow:
		widgets.Put(r.arrow, size.Width-iconWidth, iconTop, iconSize, iconSize)
		r.placeShort(left, r.formats.place(size.Width-iconWidth, size.Height), size.Height)
	case r.look.short:
		r.placeShort(left, right, size.Height)
	default:
		r.placeTall(left, right, size.Height)
	}
}

// placeName puts the version after the name.
func (r *listRow) placeName(left, right, height float32) {
	versionWidth := r.version.Room(rowGap)
	r.name.Put(left, 0, right-left-versionWidth, height)
	r.version.Put(left+r.name.MinSize().Width+rowGap, 0, versionWidth, height)
}

func (r *listRow) placeTall(left, right, height float32) {
	const nameHeight = 19
	r.placeName(left, right, nameHeight)
	left += r.placeHeadingsMark(left, nameHeight-1)
	r.caption.Put(left, nameHeight-1, right-left, height-nameHeight)
}

// placeShort gives the caption what the name leaves, and at least room for a verdict.
func (r *listRow) placeShort(left, right, height float32) {
	const verdictWidth = 84
	spare := right - left - r.name.Room(rowGap) - r.version.Room(rowGap) - iconWidth
	width := min(r.caption.Room(0), max(spare, verdictWidth))
	r.caption.Put(0, 0, width, height)
	right -= r.caption.MinSize().Width
	r.caption.Move(fyne.NewPos(right, 0))
	right -= r.placeHeadingsMark(right-iconWidth, (height-iconSize)/2)
	r.placeName(left, right-rowGap, height)
}

// placeHeadingsMark is for a row whose arrow has the mark's usual place. It returns
// the room that it takes.
func (r *listRow) placeHeadingsMark(left, top float32) float32 {
	if r.mark.Hidden || r.look.kind == listing.FileRow || r.look.kind == listing.StyleRow {
		return 0
	}
	widgets.Put(r.mark, left, top, iconSize, iconSize)
	return iconWidth
}

func (r *listRow) show(at int, look rowLook) {
	r.at = at
	if r.look == look {
		return
	}
	r.look = look
	r.background.Hidden = !look.selected
	r.arrow.Resource = theme.MenuExpandIcon()
	if look.open {
		r.arrow.Resource = theme.MenuDropDownIcon()
	}
	r.arrow.Hidden = look.kind == listing.FileRow || look.kind == listing.StyleRow && !look.open && !look.selected
	r.mark.Resource = widgets.ToneIcon(look.caption.Tone)
	r.mark.Hidden = look.caption.Tone == report.Neutral && (look.short || look.kind != listing.FileRow)
	r.name.Whole = look.name
	r.name.TextStyle.Bold = look.kind == listing.ReleaseRow || look.kind == listing.FamilyRow
	r.version.Whole = look.version
	r.caption.Whole = look.caption.Word
	r.caption.Color = theme.Color(widgets.ToneColor(look.caption.Tone))
	if r.formats == nil && look.kind == listing.StyleRow {
		r.formats = newFormatColumns()
		r.content.Objects = append(r.content.Objects, r.formats.objects()...)
	}
	if r.formats != nil {
		r.formats.show(look.formats)
	}
	r.Refresh()
}

func (r *listRow) MouseDown(event *desktop.MouseEvent) { r.modifier = event.Modifier }
func (r *listRow) MouseUp(*desktop.MouseEvent)         {}

func (r *listRow) Tapped(event *fyne.PointEvent) {
	const slack = 4 // an arrow is a small thing to hit
	x := event.Position.X
	onArrow := !r.arrow.Hidden && x >= r.arrow.Position().X-slack && x < r.arrow.Position().X+iconWidth
	format, onFormat := r.formats.at(x)
	switch {
	case onFormat && r.modifier&fyne.KeyModifierShift == 0:
		r.list.clickedFormat(r.list.list.Rows()[r.at].In(format), r.modifier)
	case onArrow && r.modifier == 0:
		r.list.shell.Canvas().Focus(r.list)
		r.list.fold(r.at, !r.look.open)
	default:
		r.list.clicked(r.at, r.modifier)
	}
}

func (r *listRow) TappedSecondary(event *fyne.PointEvent) {
	r.list.rightClicked(r.at, event.AbsolutePosition)
}
