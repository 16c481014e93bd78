package ui

import (
	"slices"

	"fyne.io/fyne/v2"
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
	// Those with a fault come first, where they show without scrolling.
	var sound []fyne.CanvasObject
	for _, t := range tables {
		if atFault(f, t) {
			rows.Add(tableRow(report.TableRow(f, t), theme.ColorNameError))
		} else {
			sound = append(sound, tableRow(report.TableRow(f, t), theme.ColorNameForeground))
		}
	}
	for _, tag := range goneTables(f, member) {
		rows.Add(tableRow(report.GoneTableRow(tag), theme.ColorNameError))
	}
	rows.Objects = append(rows.Objects, sound...)
	if f.Format == sfnt.WOFF2 {
		return widgets.Flush(rows)
	}
	return widgets.Flush(fileMap(f, tables), rows)
}

// atFault reports whether a table is damaged, or is not as it was signed.
func atFault(f *judge.File, t sfnt.Table) bool { return !t.Intact() || f.TableChanged(t) }

// goneTables returns the tags that a member had when it was signed, and has no more.
func goneTables(f *judge.File, member int) (tags []string) {
	signature := f.Remembering()
	if signature == nil || member >= len(signature.Changes.ByMember) {
		return nil
	}
	for _, tag := range signature.Changes.ByMember[member] {
		if !slices.ContainsFunc(f.Members[member].Tables, func(t sfnt.Table) bool { return t.Tag == tag }) {
			tags = append(tags, tag)
		}
	}
	return tags
}

// tableRow takes the cells of report.TableColumns.
func tableRow(cells []string, ink fyne.ThemeColorName) fyne.CanvasObject {
	row := container.New(widgets.Columns{56, 0, 80, 80, 100, 64})
	tag := widgets.Small(widgets.Shorten(cells[0], 6), ink)
	tag.TextStyle.Bold = ink != widgets.ColorMuted
	row.Add(tag)
	row.Add(widgets.Small(cells[1], ink))
	for _, cell := range cells[2:] {
		figure := widgets.Small(cell, ink)
		figure.Alignment = fyne.TextAlignTrailing
		row.Add(figure)
	}
	return row
}
