package ui

import (
	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// nextSteps makes the buttons that go beside a verdict.
type nextSteps struct {
	actions *actions
	trust   *dialogs.Trust
	publish func() // a check page
}

func (n nextSteps) forFile(f *judge.File) []fyne.CanvasObject {
	return n.buttons(f, listing.StepsFor(f, n.actions.workspace.ReleaseOf(f.Path)))
}

func (n nextSteps) buttons(f *judge.File, steps []listing.Step) (buttons []fyne.CanvasObject) {
	a := n.actions
	only := func(t task) func() {
		t.files = []*judge.File{f}
		return func() { a.perform(t) }
	}
	tapped := map[listing.Step]func(){
		listing.PublishPage:   n.publish,
		listing.ImportRoot:    n.trust.ImportRoots,
		listing.TrustSigner:   func() { n.trust.TrustCertificate(f.Verdict().Worst().Certificate) },
		listing.SignOne:       only(task{action: plan.Sign}), // which asks about any repair or discarding
		listing.Resign:        only(task{action: plan.Sign, afresh: true}),
		listing.RepairAndSign: only(task{action: plan.Sign}),
		listing.RepairOnly:    only(task{action: plan.Repair}),
		listing.GiveLabel:     only(task{action: plan.Label}),
		listing.TakeOff:       a.closeChosen,
	}
	for _, step := range steps {
		buttons = append(buttons, a.Button(string(step), tapped[step]))
	}
	return buttons
}

// forRelease leaves sealing to the toolbar, whose button is the one main one.
func (n nextSteps) forRelease(view releaseView) (buttons []fyne.CanvasObject) {
	a := n.actions
	r := view.release
	add := func(label string, tapped func()) { buttons = append(buttons, a.Button(label, tapped)) }
	if r.Problem != nil || len(r.Fonts()) == 0 && !r.HasOldFonts() {
		if r.Zip && r.Problem == nil {
			add(string(listing.GiveLabel), func() { a.labelZip(r) })
		}
		add(string(listing.TakeOff), func() { a.closeRelease(r) })
		return buttons
	}
	if r.Seal != nil && r.Status().Intact() {
		buttons = n.buttons(r.Seal, listing.TrustSteps(r.Seal))
	}
	switch {
	case view.sealing == nil || r.Theirs(view.sealing):
	case len(listing.Obstacles(view.sealing)) > 0:
		add("Check again", a.planAgain)
	case view.signing != nil && listing.SignOffer(view.signing).Primary:
		add(listing.SignOffer(view.signing).Label+" without sealing", func() { a.perform(signingFontsOf(r)) })
	}
	return buttons
}
