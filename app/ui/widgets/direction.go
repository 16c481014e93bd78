package widgets

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/ui/internal/bidi"
)

// Fyne cuts off any ink to the left of a line's start. In its font, these letters
// have their hooks there, and two hair spaces are wide enough to hold one.
const (
	hooked   = "JjĴĵЈј"
	hookRoom = "\u200A\u200A"
)

func startsWithHook(word string) bool { return strings.IndexAny(word, hooked) == 0 }

// Ordered prepares one line for Fyne, which would otherwise jumble Hebrew or
// Arabic that has digits or brackets in it, and clip an initial J. It comes last,
// after text.Visible and any shortening. Styled, Small, Button and the like see to
// it themselves; it is for a bare canvas.Text, a menu item or an option.
func Ordered(line string) string {
	if startsWithHook(line) {
		line = hookRoom + line
	}
	return bidi.Arrange(line)
}

// segmentOf returns the one segment of a rich text, of the kind that its text needs.
func segmentOf(owner *widget.RichText, s string, style widget.RichTextStyle) widget.RichTextSegment {
	segment := widget.TextSegment{Text: s, Style: style}
	if Ordered(s) == s && !slices.ContainsFunc(strings.Fields(s), startsWithHook) { // any word may start a line
		return &segment
	}
	return &orderedSegment{segment, owner}
}

// styleOf is the reverse of segmentOf.
func styleOf(segment widget.RichTextSegment) widget.RichTextStyle {
	switch segment := segment.(type) {
	case *widget.TextSegment:
		return segment.Style
	case *orderedSegment:
		return segment.Style
	}
	return widget.RichTextStyle{}
}

// orderedSegment is text that has to be wrapped or cut in the order in which it is
// read, and only then ordered, line by line. Fyne leaves no room between those
// steps, so the segment is shown by a rich text of our own, within its owner.
type orderedSegment struct {
	widget.TextSegment
	owner *widget.RichText
}

func (*orderedSegment) Inline() bool { return false }

func (s *orderedSegment) Visual() fyne.CanvasObject {
	inner := new(orderedText)
	inner.Segments = []widget.RichTextSegment{&widget.TextSegment{Text: s.Text, Style: s.Style}}
	inner.Scroll = fyne.ScrollNone
	inner.ExtendBaseWidget(inner)
	visual := Inset(-theme.InnerPadding(), -theme.InnerPadding(), inner) // the owner has the padding
	s.Update(visual)
	return visual
}

func (s *orderedSegment) Update(visual fyne.CanvasObject) {
	inner := visual.(*fyne.Container).Objects[0].(*orderedText)
	inner.Wrapping = s.owner.Wrapping
	inner.Truncation = s.owner.Truncation
	inner.Refresh()
}

type orderedText struct{ widget.RichText }

func (t *orderedText) CreateRenderer() fyne.WidgetRenderer {
	return newOrderingRenderer(t.RichText.CreateRenderer())
}

// CreateRenderer orders the label.
func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	return newOrderingRenderer(b.Button.CreateRenderer())
}

// orderingRenderer orders the text that another renderer has just filled in.
type orderingRenderer struct{ fyne.WidgetRenderer }

func newOrderingRenderer(inner fyne.WidgetRenderer) fyne.WidgetRenderer {
	r := orderingRenderer{inner}
	r.order()
	return r
}

func (r orderingRenderer) Refresh() {
	r.WidgetRenderer.Refresh()
	r.order()
}

func (r orderingRenderer) order() {
	for _, object := range r.Objects() {
		switch object := object.(type) {
		case *canvas.Text:
			object.Text = Ordered(object.Text)
		case *widget.RichText:
			orderLabel(object)
		}
	}
}

func orderLabel(label *widget.RichText) {
	segment, ok := label.Segments[0].(*widget.TextSegment)
	if !ok {
		return
	}
	if ordered := Ordered(segment.Text); ordered != segment.Text {
		segment.Text = ordered
		label.Refresh()
	}
}
