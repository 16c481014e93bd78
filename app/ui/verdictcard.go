package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/internal/report"
)

// verdictCard is the answer in one bold sentence, the reasons beneath it, and
// what can be done about it.
func verdictCard(tone report.Tone, answer string, reasons, buttons []fyne.CanvasObject) fyne.CanvasObject {
	card := stack(0, lines(append([]fyne.CanvasObject{marked(tone, strong(answer))}, reasons...)...))
	if len(buttons) > 0 {
		card.Add(beneath(flush(container.NewHBox(buttons...), atLeast(0, 2, stack(0)))))
	}
	background := canvas.NewRectangle(tint(tones[tone].color, 0x1A))
	background.CornerRadius = 2 * theme.SelectionRadiusSize()
	return flush(container.NewStack(background, inset(5, 4, card)))
}
