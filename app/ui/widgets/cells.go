package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Cells is a low row of a table, for a list that shows many. Its first cell is in
// the text's colour and the others are muted.
type Cells struct {
	widget.BaseWidget
	widths Columns
	lines  []*FittedText
}

// NewCells takes the cells' widths as Columns does.
func NewCells(widths ...float32) *Cells {
	c := &Cells{widths: widths}
	c.lines = append(c.lines, NewFittedText(canvas.NewText("", theme.Color(theme.ColorNameForeground))))
	for range widths[1:] {
		c.lines = append(c.lines, NewFittedText(Small("", ColorMuted)))
	}
	c.ExtendBaseWidget(c)
	return c
}

// SetTexts takes one text for each cell.
func (c *Cells) SetTexts(texts ...string) {
	for i, s := range texts {
		c.lines[i].Whole = s
	}
	c.place(c.Size())
	c.Refresh()
}

// CreateRenderer is for Fyne.
func (c *Cells) CreateRenderer() fyne.WidgetRenderer {
	const height = 20
	var objects []fyne.CanvasObject
	for _, line := range c.lines {
		objects = append(objects, line.Text)
	}
	return widget.NewSimpleRenderer(Placed(height, c.place, objects...))
}

func (c *Cells) place(size fyne.Size) {
	margin := theme.InnerPadding()
	var x float32
	for i, line := range c.lines {
		width := c.widths.width(i, size.Width)
		line.Put(x+margin, 0, width-margin, size.Height)
		x += width
	}
}
