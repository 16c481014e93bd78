package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
)

// verdictCard is the answer in a sentence, with what can be done about it.
func (w *window) verdictCard(f *judge.File) fyne.CanvasObject {
	tone := report.FileBadge(f).Tone
	content := lines(marked(tone, styled(report.Sentence(f), widget.RichTextStyle{TextStyle: fyne.TextStyle{Bold: true}})))
	for _, warning := range report.Warnings(f) {
		content.Add(marked(report.Caution, paragraph(warning)))
	}
	card := stack(0, content)
	if buttons := w.nextSteps(f); len(buttons) > 0 {
		card.Add(container.New(columns{34, 0}, stack(0), stack(0, container.NewHBox(buttons...), atLeast(0, 6, stack(0)))))
	}
	background := canvas.NewRectangle(tint(tones[tone].color, 0x1A))
	background.CornerRadius = 2 * theme.SelectionRadiusSize()
	return container.NewStack(background, inset(5, 4, card))
}

func (w *window) nextSteps(f *judge.File) (buttons []fyne.CanvasObject) {
	only := []*judge.File{f}
	sign := func() { w.perform(task{action: change.Sign, files: only}) } // its review asks about any repair or discarding
	for _, step := range family.StepsFor(f) {
		buttons = append(buttons, w.button(string(step), map[family.Step]func(){
			family.FetchRoots:    w.offerMicrosoftRoots,
			family.ImportRoot:    w.importRoots,
			family.TrustSigner:   func() { w.trustCertificate(f.Verdict().Worst().Certificate) },
			family.SignOne:       sign,
			family.Resign:        sign,
			family.RepairAndSign: sign,
			family.RepairOnly:    func() { w.perform(task{action: change.Repair, files: only}) },
			family.GiveLabel:     func() { w.perform(task{action: change.Label, files: only}) },
			family.TakeOff:       func() { w.closeFiles(only) },
		}[step]))
	}
	return buttons
}
