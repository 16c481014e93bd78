package ui

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/sfnt"
)

// tablesView is the map of the file above its table directory.
func tablesView(f *judge.File, member int) fyne.CanvasObject {
	tables := f.Tables(member)
	if len(tables) == 0 {
		return widgets.Muted("This file has no tables.")
	}
	rows := widgets.Stack(3, tableRow(report.TableColumns, widgets.ColorMuted), widget.NewSeparator())
	for _, t := range tables {
		ink := theme.ColorNameForeground
		if !t.Intact() {
			ink = theme.ColorNameError
		}
		rows.Add(tableRow(report.TableRow(f, t), ink))
	}
	if f.Format == sfnt.WOFF2 {
		return widgets.Flush(rows)
	}
	return widgets.Flush(fileMap(f, tables), rows)
}

func tableRow(cells []string, ink fyne.ThemeColorName) fyne.CanvasObject {
	row := container.New(widgets.Columns{56, 0, 80, 80, 100, 64})
	for i, cell := range cells {
		t := widgets.Small(cell, ink)
		if i == 0 {
			t.Text, t.TextStyle.Bold = widgets.Shorten(cell, 6), ink != widgets.ColorMuted
		} else if i > 1 {
			t.Alignment = fyne.TextAlignTrailing
		}
		row.Add(t)
	}
	return row
}

func mapLegend(f *judge.File, tables []sfnt.Table) string {
	legend := "The tables to scale, " + report.Size(f.UnpackedSize) + " in all."
	if slices.ContainsFunc(tables, func(t sfnt.Table) bool { return t.Tag == "DSIG" }) {
		legend += " The DSIG is green."
	}
	if len(f.Members) > 1 {
		legend += " Grey belongs to the other fonts."
	}
	if len(f.Findings) > 0 {
		legend += " Arrows mark faults."
	}
	return legend
}

// fileMap draws the file as a bar, with its tables to scale and its faults marked.
func fileMap(f *judge.File, tables []sfnt.Table) fyne.CanvasObject {
	const top, height, caption = 14, 34, 22
	tables = slices.SortedFunc(slices.Values(tables), func(a, b sfnt.Table) int { return cmp.Compare(a.Offset, b.Offset) })
	whole := canvas.NewRectangle(theme.Color(theme.ColorNameSeparator))
	legend := widgets.Small(mapLegend(f, tables), widgets.ColorMuted)
	parts := []fyne.CanvasObject{whole, legend}

	blocks, tags := make([]*canvas.Rectangle, len(tables)), make([]*canvas.Text, len(tables))
	for i, t := range tables {
		fill := widgets.Tint(theme.ColorNamePrimary, []uint8{0x48, 0x78}[i%2])
		switch {
		case !t.Intact():
			fill = widgets.Tint(theme.ColorNameError, 0x90)
		case t.Tag == "DSIG":
			fill = widgets.Tint(theme.ColorNameSuccess, 0x90)
		}
		blocks[i], tags[i] = canvas.NewRectangle(fill), widgets.Small(report.TableRow(f, t)[0], theme.ColorNameForeground)
		tags[i].Alignment = fyne.TextAlignCenter
		parts = append(parts, blocks[i], tags[i])
	}
	marks := make([]*widget.Icon, len(f.Findings))
	for i := range marks {
		marks[i] = widget.NewIcon(theme.NewErrorThemedResource(theme.MenuDropDownIcon()))
		parts = append(parts, marks[i])
	}
	return widgets.Placed(top+height+caption+6, func(size fyne.Size) {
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
		for i, mark := range marks {
			widgets.Put(mark, x(f.Findings[i].Offset)-12, top-17, 24, 24)
		}
	}, parts...)
}
