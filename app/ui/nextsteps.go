package ui

import (
	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/judge"
)

// nextSteps makes the buttons that go beside a verdict.
type nextSteps struct {
	actions *actions
	trust   *trustDialogs
}

func (n nextSteps) buttons(f *judge.File) (buttons []fyne.CanvasObject) {
	only := func(action change.Action) func() {
		return func() { n.actions.perform(task{action: action, files: []*judge.File{f}}) }
	}
	for _, step := range family.StepsFor(f) {
		if step == "Get Microsoft's roots…" || step == family.TakeOff && n.actions.desk.ReleaseOf(f.Path) != nil {
			continue
		}
		buttons = append(buttons, n.actions.button(string(step), map[family.Step]func(){
			family.ImportRoot:    n.trust.importRoots,
			family.TrustSigner:   func() { n.trust.trustCertificate(f.Verdict().Worst().Certificate) },
			family.SignOne:       only(change.Sign), // which asks about any repair or discarding
			family.Resign:        only(change.Sign),
			family.RepairAndSign: only(change.Sign),
			family.RepairOnly:    only(change.Repair),
			family.GiveLabel:     only(change.Label),
			family.TakeOff:       func() { n.actions.desk.Close(f); n.actions.refresh() },
		}[step]))
	}
	return buttons
}
