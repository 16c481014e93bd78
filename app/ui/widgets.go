package ui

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

func styled(s string, style widget.RichTextStyle) *widget.RichText {
	rich := widget.NewRichText(&widget.TextSegment{Text: text.Visible(s), Style: style})
	rich.Wrapping = fyne.TextWrapWord
	return rich
}

func paragraph(s string) *widget.RichText { return styled(s, widget.RichTextStyle{}) }
func muted(s string) *widget.RichText     { return styled(s, widget.RichTextStyle{ColorName: colorMuted}) }

func strong(s string) *widget.RichText {
	return styled(s, widget.RichTextStyle{TextStyle: fyne.TextStyle{Bold: true}})
}

func heading(s string) *widget.RichText {
	return styled(s, widget.RichTextStyle{SizeName: theme.SizeNameSubHeadingText, TextStyle: fyne.TextStyle{Bold: true}})
}

func oneLine(rich *widget.RichText) *widget.RichText {
	rich.Wrapping, rich.Truncation = fyne.TextWrapOff, fyne.TextTruncateEllipsis
	return rich
}

func setText(rich *widget.RichText, s string) {
	if segment, ok := rich.Segments[0].(*widget.TextSegment); ok && segment.Text != s {
		segment.Text = text.Visible(s)
		rich.Refresh()
	}
}

// shorten cuts the middle out of a text for a place that can't truncate.
func shorten(s string, limit int) string { return elide(s, limit/2, limit) }

// elide is shorten that keeps so many characters of the start.
func elide(s string, start, limit int) string {
	runes := []rune(text.Visible(s))
	if len(runes) <= limit {
		return string(runes)
	}
	return string(runes[:start]) + "…" + string(runes[len(runes)-(limit-start-1):])
}

// small is a caption with no padding.
func small(s string, name fyne.ThemeColorName) *canvas.Text {
	t := canvas.NewText(s, theme.Color(name))
	t.TextSize = theme.CaptionTextSize() + 1
	return t
}

const markWidth = 26

// marked puts a tone's icon before content whose first line is a label.
func marked(tone report.Tone, content fyne.CanvasObject) *fyne.Container {
	mark := widget.NewIcon(toneIcon(tone))
	holder := container.New(placed{0, func(fyne.Size) { put(mark, theme.InnerPadding(), theme.InnerPadding(), 18, 18) }}, mark)
	return container.New(columns{markWidth, 0}, holder, content)
}

// beneath lines content up with that of the marked line above it.
func beneath(content fyne.CanvasObject) *fyne.Container {
	return container.New(columns{markWidth, 0}, stack(0), content)
}

func field(name string, value fyne.CanvasObject) *fyne.Container {
	return container.New(columns{132, 0}, muted(name), value)
}

func factList(facts []report.Fact) *fyne.Container {
	list := lines()
	for _, fact := range facts {
		list.Add(field(fact.Name, paragraph(fact.Value)))
	}
	return list
}

// button also answers Return, and passes Escape on. Fyne's takes Space alone and
// swallows the rest.
type button struct {
	widget.Button
	shell *shell
}

func (sh *shell) button(label string, tapped func()) *button {
	b := &button{shell: sh}
	b.Text, b.OnTapped = label, tapped
	b.ExtendBaseWidget(b)
	return b
}

func (b *button) with(importance widget.Importance, icon fyne.Resource) *button {
	b.Importance, b.Icon = importance, icon
	return b
}

func (b *button) TypedKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeySpace:
		b.Tapped(nil)
	default:
		b.shell.typedKey(event)
	}
}

func enable(d fyne.Disableable, enabled bool) {
	if enabled {
		d.Enable()
	} else {
		d.Disable()
	}
}

// entry passes Return and Escape on to the window.
type entry struct {
	widget.Entry
	shell *shell
}

func (sh *shell) entry(placeholder, value string) *entry {
	e := &entry{shell: sh}
	e.PlaceHolder, e.Text, e.Scroll, e.Wrapping = placeholder, value, fyne.ScrollHorizontalOnly, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

func (sh *shell) passwordEntry(placeholder string) *entry {
	e := sh.entry(placeholder, "")
	e.Password = true
	return e
}

func (e *entry) TypedKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeyEscape:
		e.shell.typedKey(event)
	default:
		e.Entry.TypedKey(event)
	}
}

func checkbox(label string, checked bool) *widget.Check {
	c := widget.NewCheck(label, nil)
	c.Checked = checked
	return c
}

func dropdown(options []string, selected int) *widget.Select {
	s := widget.NewSelect(options, nil)
	s.Selected = options[max(selected, 0)]
	return s
}
