package ui

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// This file says which plans are on show before a click, and what their buttons do.

// offer is a button with its action. The zero offer stands for a plan that is
// still being made.
type offer struct {
	listing.Offer
	action func()
}

// preview returns a task's plan, or nil while that is being made.
func (a *actions) preview(t task) *plan.Plan {
	order, _ := a.order(t) // the click reports a fault in the settings
	return a.workspace.Preview(order)
}

// previewSeal makes no plan for a release that the user only came to check.
func (a *actions) previewSeal(r *listing.Release) *plan.Plan {
	if r.HasOtherSeals() {
		return nil
	}
	return a.preview(a.sealing(r))
}

func (a *actions) sealing(r *listing.Release) task {
	return task{action: plan.Seal, release: r, listOnly: a.isListOnly(r)}
}

func signing(files []*judge.File) task { return task{action: plan.Sign, files: listing.Fonts(files)} }

func signingFontsOf(r *listing.Release) task {
	t := signing(r.Files)
	t.fontsOf = r
	return t
}

// isListOnly goes by how the release was sealed, until the user chooses.
func (a *actions) isListOnly(r *listing.Release) bool {
	if listOnly, chosen := a.listOnlyAt[r.Path]; chosen {
		return listOnly
	}
	return r.ListOnly
}

func (a *actions) chooseListOnly(r *listing.Release, listOnly bool) {
	if a.listOnlyAt == nil {
		a.listOnlyAt = map[string]bool{}
	}
	a.listOnlyAt[r.Path] = listOnly
	a.Refresh()
}

func (a *actions) planAgain() {
	a.workspace.ForgetPlans()
	a.Refresh()
}

// mainOffer seals the selected releases, or the current one. Where there is none, or
// it can't get its first seal, it signs.
func (a *actions) mainOffer() offer {
	if releases := a.workspace.Wholes(); releases != nil {
		return a.zipsOffer(releases)
	}
	r := a.workspace.Whole()
	if r == nil {
		return a.signOffer(signing(a.workspace.Batch()))
	}
	p := a.previewSeal(r)
	if p == nil && !r.HasOtherSeals() {
		return offer{}
	}
	seal := r.SealOffer(p)
	if !seal.Enabled && r.Seal == nil {
		return a.signOffer(signingFontsOf(r))
	}
	return offer{seal, func() { a.seal(r) }}
}

func (a *actions) signOffer(t task) offer {
	if len(t.files) == 0 {
		return offer{Offer: listing.Offer{Label: "Sign"}}
	}
	p := a.preview(t)
	if p == nil {
		return offer{}
	}
	sign := listing.SignOffer(p)
	// Whoever drops copies of shipped fonts wants to know what they are, and seldom to sign them.
	sign.Primary = sign.Primary && !slices.ContainsFunc(t.files, a.workspace.Recognised)
	return offer{sign, func() { a.perform(t) }}
}

// seenInPane returns the notes that need no repeating once a pane has shown them. A
// seal always stops at those that tell of a loss.
func seenInPane(p *plan.Plan) []plan.Note {
	return slices.DeleteFunc(slices.Clone(p.Notes), func(n plan.Note) bool { return n.Kind.Undoes() })
}

// seal repeats none of the notes that the release's pane is showing.
func (a *actions) seal(r *listing.Release) {
	t := a.sealing(r)
	row := a.workspace.CurrentRow()
	p := a.previewSeal(r)
	if p != nil && row.File() == nil && row.Release == r && !r.Theirs(p) {
		t.seen = seenInPane(p)
	}
	a.perform(t)
}
