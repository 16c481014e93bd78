package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/internal/report"
)

// VerdictCard is the answer in one bold sentence, the reasons beneath it, and
// what can be done about it. What is beside the answer, unless nil, goes at the
// right of the first line, where no length of reasons can push it from view.
func VerdictCard(tone report.Tone, answer string, reasons, buttons []fyne.CanvasObject, beside ...fyne.CanvasObject) fyne.CanvasObject {
	first := Marked(tone, Strong(answer))
	for _, o := range beside {
		if o != nil {
			first = container.New(Columns{0, o.MinSize().Width + 2*theme.Padding()}, first, corner(o))
		}
	}
	card := Stack(0, Lines(append([]fyne.CanvasObject{first}, reasons...)...))
	if len(buttons) > 0 {
		card.Add(Beneath(Flush(container.NewHBox(buttons...), AtLeast(0, 2, Stack(0)))))
	}
	background := canvas.NewRectangle(Tint(tones[tone].color, 0x1A))
	background.CornerRadius = 2 * theme.SelectionRadiusSize()
	return Flush(container.NewStack(background, Inset(5, 4, card)))
}

// corner makes a button as low as a line of text, so that the card keeps its height.
func corner(o fyne.CanvasObject) fyne.CanvasObject {
	const top, height = 3, 24
	return Placed(0, func(fyne.Size) { Put(o, theme.Padding(), top, o.MinSize().Width, height) }, o)
}
