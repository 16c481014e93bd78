package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// Text from a font or a certificate goes into plain segments only, never through
// Markdown or into a link.

// Styled is text that wraps.
func Styled(s string, style widget.RichTextStyle) *widget.RichText {
	rich := widget.NewRichText()
	rich.Segments = []widget.RichTextSegment{segmentOf(rich, text.Visible(s), style)}
	rich.Wrapping = fyne.TextWrapWord
	return rich
}

// Paragraph is plain text.
func Paragraph(s string) *widget.RichText { return Styled(s, widget.RichTextStyle{}) }

// Muted is text of less importance.
func Muted(s string) *widget.RichText { return Styled(s, widget.RichTextStyle{ColorName: ColorMuted}) }

// Strong is bold text.
func Strong(s string) *widget.RichText {
	return Styled(s, widget.RichTextStyle{TextStyle: fyne.TextStyle{Bold: true}})
}

// Title is the name at the top of a pane.
func Title(s string) *widget.RichText {
	return Styled(s, widget.RichTextStyle{SizeName: theme.SizeNameHeadingText})
}

func heading(s string) *widget.RichText {
	return Styled(s, widget.RichTextStyle{SizeName: theme.SizeNameSubHeadingText, TextStyle: fyne.TextStyle{Bold: true}})
}

// OneLine has text cut short where it would wrap.
func OneLine(rich *widget.RichText) *widget.RichText {
	rich.Wrapping = fyne.TextWrapOff
	rich.Truncation = fyne.TextTruncateEllipsis
	return rich
}

// SetText changes text that Styled made.
func SetText(rich *widget.RichText, s string) {
	s = text.Visible(s)
	if old := rich.Segments[0]; old.Textual() != s {
		rich.Segments[0] = segmentOf(rich, s, styleOf(old))
		rich.Refresh()
	}
}

// Shorten cuts the middle out of a text for a place that can't truncate.
func Shorten(s string, limit int) string { return Elide(s, limit/2, limit) }

// Elide is shorten that keeps so many characters of the start.
func Elide(s string, start, limit int) string {
	runes := []rune(text.Visible(s))
	if len(runes) <= limit {
		return string(runes)
	}
	return string(runes[:start]) + "…" + string(runes[len(runes)-(limit-start-1):])
}

// Small is a caption with no padding.
func Small(s string, name fyne.ThemeColorName) *canvas.Text {
	t := canvas.NewText(Ordered(s), theme.Color(name))
	t.TextSize = theme.CaptionTextSize() + 1
	return t
}

const markWidth = 26

// Marked puts a tone's icon before content whose first line is a label.
func Marked(tone report.Tone, content fyne.CanvasObject) *fyne.Container {
	mark := widget.NewIcon(ToneIcon(tone))
	holder := Placed(0, func(fyne.Size) { Put(mark, theme.InnerPadding(), theme.InnerPadding(), 18, 18) }, mark)
	return container.New(Columns{markWidth, 0}, holder, content)
}

// Beneath lines content up with that of the marked line above it.
func Beneath(content fyne.CanvasObject) *fyne.Container {
	return container.New(Columns{markWidth, 0}, Stack(0), content)
}

// Field is a line of a form: a name and its value.
func Field(name string, value fyne.CanvasObject) *fyne.Container {
	return container.New(Columns{132, 0}, Muted(name), value)
}

// FactList is a Field for each fact.
func FactList(facts []report.Fact) *fyne.Container {
	list := Lines()
	for _, fact := range facts {
		list.Add(Field(fact.Name, Paragraph(fact.Value)))
	}
	return list
}
