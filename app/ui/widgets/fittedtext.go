package widgets

import (
	"sort"
	"unicode/utf8"

	"fyne.io/fyne/v2/canvas"
)

// The fewest and the most characters that a FittedText is shortened to.
const minFitted, maxFitted = 8, 120

// FittedText is one line with no padding, which is shortened to fit its place.
type FittedText struct {
	*canvas.Text
	Whole string // which may be untrusted

	// KeepsEnd has the cut made near the start, since the end of a font's name
	// tells its styles apart.
	KeepsEnd bool
}

// NewFittedText draws with t, which gives the size and the colour.
func NewFittedText(t *canvas.Text) *FittedText { return &FittedText{Text: t} }

// Room is the width that all of the line takes, with a gap unless it is empty.
func (t *FittedText) Room(gap float32) float32 {
	t.shortenTo(maxFitted)
	if t.Whole == "" {
		return 0
	}
	return t.MinSize().Width + gap
}

// Put places the line, with as much of Whole as there is room for.
func (t *FittedText) Put(x, y, width, height float32) {
	Put(t.Text, x, y, width, height)
	if width <= 0 {
		return
	}
	overflows := func(limit int) bool {
		t.shortenTo(limit)
		return t.MinSize().Width > width
	}
	if !overflows(maxFitted) {
		return
	}
	length := min(utf8.RuneCountInString(t.Text.Text), maxFitted)
	firstTooLong := sort.Search(length, func(limit int) bool { return limit > minFitted && overflows(limit) })
	t.shortenTo(max(firstTooLong-1, minFitted))
}

func (t *FittedText) shortenTo(limit int) {
	start := limit - 1
	if t.KeepsEnd {
		start = limit / 4
	}
	t.Text.Text = Ordered(Elide(t.Whole, start, limit))
}
