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
	publish func() // a check page
}

func (n nextSteps) forFile(f *judge.File) []fyne.CanvasObject {
	return n.buttons(f, family.StepsFor(f, n.actions.desk.ReleaseOf(f.Path)))
}

func (n nextSteps) buttons(f *judge.File, steps []family.Step) (buttons []fyne.CanvasObject) {
	a := n.actions
	only := func(t task) func() {
		t.files = []*judge.File{f}
		return func() { a.perform(t) }
	}
	tapped := map[family.Step]func(){
		family.PublishPage:   n.publish,
		family.ImportRoot:    n.trust.importRoots,
		family.TrustSigner:   func() { n.trust.trustCertificate(f.Verdict().Worst().Certificate) },
		family.SignOne:       only(task{action: change.Sign}), // which asks about any repair or discarding
		family.Resign:        only(task{action: change.Sign, afresh: true}),
		family.RepairAndSign: only(task{action: change.Sign}),
		family.RepairOnly:    only(task{action: change.Repair}),
		family.GiveLabel:     only(task{action: change.Label}),
		family.TakeOff:       a.closeChosen,
	}
	for _, step := range steps {
		buttons = append(buttons, a.button(string(step), tapped[step]))
	}
	return buttons
}

// forRelease leaves sealing to the toolbar, whose button is the one main one.
func (n nextSteps) forRelease(r *family.Release) (buttons []fyne.CanvasObject) {
	a := n.actions
	add := func(label string, tapped func()) { buttons = append(buttons, a.button(label, tapped)) }
	switch {
	case r.Problem != nil || len(r.Fonts()) == 0:
		if r.Zip && r.Problem == nil {
			add(string(family.GiveLabel), func() { a.labelZip(r) })
		}
		add(string(family.TakeOff), func() { a.closeRelease(r) })
	case r.Seal != nil:
		if r.Status().Intact() {
			return n.buttons(r.Seal, family.TrustSteps(r.Seal))
		}
	case r.Sealable():
		if label, enabled := family.SignButton(r.Fonts(), a.signers.certificate()); enabled {
			add(label+" without sealing", func() { a.signUnsigned(r.Fonts()) })
		}
	}
	return buttons
}
