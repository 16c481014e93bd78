package ui

import (
	"cmp"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// fileMap draws the file as a bar, with its tables to scale and its faults marked.
func fileMap(f *judge.File, tables []sfnt.Table) fyne.CanvasObject {
	const (
		top       = 14 // room for the arrows
		height    = 34
		caption   = 22
		arrowSize = 24
	)
	tables = slices.SortedFunc(slices.Values(tables), func(a, b sfnt.Table) int { return cmp.Compare(a.Offset, b.Offset) })
	whole := canvas.NewRectangle(theme.Color(theme.ColorNameSeparator))
	legend := widgets.Small(mapLegend(f, tables), widgets.ColorMuted)
	parts := []fyne.CanvasObject{whole, legend}

	blocks := make([]*canvas.Rectangle, len(tables))
	tags := make([]*canvas.Text, len(tables))
	for i, t := range tables {
		blocks[i] = canvas.NewRectangle(blockColor(f, t, i))
		tags[i] = widgets.Small(text.Visible(t.Tag), theme.ColorNameForeground)
		tags[i].Alignment = fyne.TextAlignCenter
		parts = append(parts, blocks[i], tags[i])
	}
	marked := markedOffsets(f, tables)
	arrows := make([]*widget.Icon, len(marked))
	for i := range arrows {
		arrows[i] = widget.NewIcon(theme.NewErrorThemedResource(theme.MenuDropDownIcon()))
		parts = append(parts, arrows[i])
	}

	place := func(size fyne.Size) {
		x := func(offset int64) float32 {
			return size.Width * float32(min(offset, f.UnpackedSize)) / float32(f.UnpackedSize)
		}
		widgets.Put(whole, 0, top, size.Width, height)
		widgets.Put(legend, 0, top+height, size.Width, caption)
		for i, t := range tables {
			left := x(int64(t.Offset))
			width := max(x(int64(t.Offset)+int64(t.Length))-left, 1)
			widgets.Put(blocks[i], left, top, width, height)
			widgets.Put(tags[i], left, top, width, height)
			tags[i].Hidden = tags[i].MinSize().Width+4 > width
		}
		for i, arrow := range arrows {
			widgets.Put(arrow, x(marked[i])-arrowSize/2, top-17, arrowSize, arrowSize)
		}
	}
	return widgets.Placed(top+height+caption+6, place, parts...)
}

// blockColor alternates two shades by a table's place in the file.
func blockColor(f *judge.File, t sfnt.Table, place int) color.Color {
	switch {
	case atFault(f, t):
		return widgets.Tint(theme.ColorNameError, 0x90)
	case t.Tag == "DSIG":
		return widgets.Tint(theme.ColorNameSuccess, 0x90)
	case place%2 == 0:
		return widgets.Tint(theme.ColorNamePrimary, 0x48)
	}
	return widgets.Tint(theme.ColorNamePrimary, 0x78)
}

// markedOffsets has each fault, and the middle of each changed table, which may be
// too thin for its colour to show.
func markedOffsets(f *judge.File, tables []sfnt.Table) (offsets []int64) {
	for _, finding := range f.Findings {
		offsets = append(offsets, finding.Offset)
	}
	for _, t := range tables {
		if f.TableChanged(t) {
			offsets = append(offsets, int64(t.Offset)+int64(t.Length)/2)
		}
	}
	return offsets
}

func mapLegend(f *judge.File, tables []sfnt.Table) string {
	legend := "The tables to scale, " + report.Size(f.UnpackedSize) + " in all."
	if slices.ContainsFunc(tables, func(t sfnt.Table) bool { return t.Tag == "DSIG" }) {
		legend += " The DSIG is green."
	}
	if len(f.Members) > 1 {
		legend += " Grey belongs to the other fonts."
	}
	switch {
	case slices.ContainsFunc(tables, f.TableChanged):
		legend += " Arrows mark changes."
	case len(f.Findings) > 0:
		legend += " Arrows mark faults."
	}
	return legend
}
