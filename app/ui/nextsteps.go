package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
)

// nextSteps makes the buttons that go beside a verdict.
type nextSteps struct {
	actions *actions
	trust   *trustDialogs
	publish func() // a check page
}

const publishStep = "Publish a check page…"

func (n nextSteps) forFile(f *judge.File) (buttons []fyne.CanvasObject) {
	a := n.actions
	only := func(t task) func() {
		t.files = []*judge.File{f}
		return func() { a.perform(t) }
	}
	if report.CustomersLine(f) != "" {
		buttons = append(buttons, a.button(publishStep, n.publish))
	}
	for _, step := range family.StepsFor(f) {
		if (step == family.TakeOff || step == family.GiveLabel) && a.desk.ReleaseOf(f.Path) != nil {
			continue // its release speaks for it
		}
		buttons = append(buttons, a.button(string(step), map[family.Step]func(){
			family.ImportRoot:    n.trust.importRoots,
			family.TrustSigner:   n.trustSigner(f),
			family.SignOne:       only(task{action: change.Sign}), // which asks about any repair or discarding
			family.Resign:        only(task{action: change.Sign, afresh: true}),
			family.RepairAndSign: only(task{action: change.Sign}),
			family.RepairOnly:    only(task{action: change.Repair}),
			family.GiveLabel:     only(task{action: change.Label}),
			family.TakeOff:       a.closeChosen,
		}[step]))
	}
	return buttons
}

func (n nextSteps) trustSigner(f *judge.File) func() {
	return func() { n.trust.trustCertificate(f.Verdict().Worst().Certificate) }
}

// forRelease leaves sealing to the toolbar, whose button is the one main one.
func (n nextSteps) forRelease(r *family.Release) (buttons []fyne.CanvasObject) {
	a := n.actions
	add := func(label string, tapped func()) { buttons = append(buttons, a.button(label, tapped)) }
	switch {
	case r.Problem != nil || len(r.Fonts()) == 0:
		if r.Zip {
			add("Give the zip a signed label", func() { a.labelZip(r) })
		}
		add(string(family.TakeOff), func() { a.closeRelease(r) })
	case r.Seal != nil:
		if r.Status().Intact() && report.CustomersLine(r.Seal) != "" {
			add(publishStep, n.publish)
		}
		steps := family.StepsFor(r.Seal)
		if slices.Contains(steps, family.ImportRoot) {
			add(string(family.ImportRoot), n.trust.importRoots)
		}
		if slices.Contains(steps, family.TrustSigner) {
			add(string(family.TrustSigner), n.trustSigner(r.Seal))
		}
	case r.Sealable():
		if label, enabled := family.SignButton(r.Fonts(), a.signers.certificate()); enabled {
			add(label+" without sealing", func() { a.signUnsigned(r.Fonts()) })
		}
	}
	return buttons
}
