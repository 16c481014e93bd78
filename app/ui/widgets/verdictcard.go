package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/internal/report"
)

// VerdictCard is the answer in one bold sentence, the reasons beneath it, and
// what can be done about it.
func VerdictCard(tone report.Tone, answer string, reasons, buttons []fyne.CanvasObject) fyne.CanvasObject {
	card := Stack(0, Lines(append([]fyne.CanvasObject{Marked(tone, Strong(answer))}, reasons...)...))
	if len(buttons) > 0 {
		card.Add(Beneath(Flush(container.NewHBox(buttons...), AtLeast(0, 2, Stack(0)))))
	}
	background := canvas.NewRectangle(Tint(tones[tone].color, 0x1A))
	background.CornerRadius = 2 * theme.SelectionRadiusSize()
	return Flush(container.NewStack(background, Inset(5, 4, card)))
}
