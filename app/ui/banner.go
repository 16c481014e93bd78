package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// banner is a line across the window, with the button that deals with it.
type banner struct {
	*fyne.Container
	shell    *shell.Shell
	sentence *widget.RichText
	button   *widgets.Button
}

func newBanner(sh *shell.Shell, tapped func()) *banner {
	b := &banner{shell: sh, sentence: widgets.OneLine(widgets.Paragraph("")), button: sh.Button("", tapped)}
	row := container.NewBorder(nil, nil, nil, container.NewCenter(b.button), widgets.Marked(report.Caution, b.sentence))
	ground := canvas.NewRectangle(widgets.Tint(widgets.ToneColor(report.Caution), 0x1A))
	b.Container = container.NewStack(ground, widgets.Inset(6, 10, row))
	b.Hide()
	return b
}

// say hides the banner for an empty sentence. It reports whether the banner came or
// went, so that what holds it must be laid out again.
func (b *banner) say(sentence, label string) (moved bool) {
	wanted := sentence != ""
	moved = wanted != b.Visible()
	if !wanted {
		b.Hide()
		return moved
	}
	widgets.SetText(b.sentence, sentence)
	b.button.SetText(label)
	widgets.Enable(b.button, !b.shell.Jobs.Busy())
	b.Show()
	b.Refresh() // the button's width follows its text
	return moved
}
