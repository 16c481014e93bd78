package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// formatLook is what a style's row shows in one format's column.
type formatLook struct {
	column  bool // some style in the list has the format
	present bool // this one has
	picked  bool // its file is selected, or on show
	tone    report.Tone
}

type formatLooks [listing.FormatCount]formatLook

func formatLooksOf(list *listing.List, row listing.Row) (looks formatLooks) {
	for format := range listing.FormatCount {
		files := row.In(format)
		look := formatLook{column: list.Formats()[format], present: len(files) > 0}
		look.picked = look.present && list.AllPicked(files) || !list.Several() && slices.Contains(files, list.Current())
		for _, f := range files {
			look.tone = max(look.tone, report.FileBadge(f).Tone)
		}
		looks[format] = look
	}
	return looks
}

// formatColumns names a style's formats at the end of its row. Each format has one
// place in all rows, so that a gap shows which style lacks it.
type formatColumns struct {
	looks  formatLooks
	names  [listing.FormatCount]*canvas.Text
	plates [listing.FormatCount]*canvas.Rectangle
}

func newFormatColumns() *formatColumns {
	c := new(formatColumns)
	for format := range listing.FormatCount {
		c.names[format] = widgets.Small(format.String()+"\u200A", widgets.ColorMuted) // or Fyne clips a last f
		c.names[format].TextSize = theme.CaptionTextSize()
		c.plates[format] = canvas.NewRectangle(theme.Color(theme.ColorNameSelection))
		c.plates[format].CornerRadius = 4
	}
	return c
}

func (c *formatColumns) objects() (all []fyne.CanvasObject) {
	for format := range listing.FormatCount {
		all = append(all, c.plates[format], c.names[format])
	}
	return all
}

func (c *formatColumns) show(looks formatLooks) {
	c.looks = looks
	for format, look := range looks {
		ink := widgets.ColorMuted
		if look.tone > report.Good {
			ink = widgets.ToneColor(look.tone)
		} else if look.picked {
			ink = theme.ColorNameForeground
		}
		c.names[format].Color = theme.Color(ink)
		c.names[format].Hidden = !look.present
		c.plates[format].Hidden = !look.picked
	}
}

// place ends the columns at right, and returns where they start.
func (c *formatColumns) place(right, height float32) (left float32) {
	const padding = 3
	for format, look := range slices.Backward(c.looks[:]) {
		if look.column {
			width := float32(int(c.names[format].MinSize().Width)) + 2*padding + 1
			right -= width
			widgets.Put(c.plates[format], right, padding, width, height-2*padding+1)
			widgets.Put(c.names[format], right+padding, 0, width-padding, height)
		}
	}
	return right - 3*padding
}

// at returns the format that is named at a place in the row. c may be nil.
func (c *formatColumns) at(x float32) (format listing.Format, found bool) {
	if c == nil {
		return 0, false
	}
	for format := range listing.FormatCount {
		left := c.plates[format].Position().X
		if c.looks[format].present && x >= left && x < left+c.plates[format].Size().Width {
			return format, true
		}
	}
	return 0, false
}
