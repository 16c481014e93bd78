package listing

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/internal/text"
)

// Offer is a plan as a button.
type Offer struct {
	Label   string
	Enabled bool
	Primary bool // false where it would replace someone else's work
}

func keep(files []*judge.File, wanted func(*judge.File) bool) []*judge.File {
	return slices.DeleteFunc(slices.Clone(files), func(f *judge.File) bool { return !wanted(f) })
}

// Fonts returns the files that are fonts, sound or not.
func Fonts(files []*judge.File) []*judge.File {
	return keep(files, func(f *judge.File) bool { return !f.Foreign() && !f.Gone() })
}

func needs(step *plan.Step, remedies ...plan.Remedy) bool {
	return slices.ContainsFunc(step.Obstacles, func(o plan.Obstacle) bool { return slices.Contains(remedies, o.Remedy()) })
}

// fontsToChange returns the steps that change a font, given the user's consent.
// theirs are those that would void what someone else put there, or a seal.
func fontsToChange(p *plan.Plan) (own, theirs []*plan.Step) {
	for _, step := range p.Steps() {
		switch {
		case step.Role != plan.FontFile || !step.Changes() || needs(step, plan.NoRemedy):
		case needs(step, plan.AgreeToDiscard, plan.AgreeToBreakC2PA, plan.AgreeToBreakSeal):
			theirs = append(theirs, step)
		default:
			own = append(own, step)
		}
	}
	return own, theirs
}

func all(steps []*plan.Step, holds func(*plan.Step) bool) bool {
	return !slices.ContainsFunc(steps, func(step *plan.Step) bool { return !holds(step) })
}

func onlyStamps(step *plan.Step) bool {
	return step.Deed == plan.StampFont || step.Deed == plan.Leave && step.Label.Deed == plan.StampLabel
}

func resigns(step *plan.Step) bool {
	return len(step.Displaces.Signers) > 0 || step.Deed == plan.Leave && len(step.Label.Displaces.Signers) > 0
}

// SignOffer is for a plan to sign.
func SignOffer(p *plan.Plan) Offer {
	own, theirs := fontsToChange(p)
	fonts := text.Count(len(own), "font")
	switch {
	case len(own) == 0 && len(theirs) > 0:
		return Offer{Label: "Re-sign " + text.Count(len(theirs), "font") + "…", Enabled: true}
	case len(own) == 0 && slices.ContainsFunc(p.Steps(), isSigned):
		return Offer{Label: "Nothing left to sign"}
	case len(own) == 0:
		return Offer{Label: "Sign"}
	case all(own, onlyStamps):
		return Offer{Label: "Time-stamp " + fonts, Enabled: true, Primary: true}
	case all(own, resigns):
		return Offer{Label: "Re-sign " + fonts, Enabled: true, Primary: true}
	}
	return Offer{Label: "Sign " + fonts, Enabled: true, Primary: true}
}

// isSigned reports whether a step leaves a font alone because it is as asked.
func isSigned(step *plan.Step) bool {
	signed := []plan.Reason{plan.AlreadyDone, plan.TakesLabel, plan.UnderSeal}
	return !step.Blocked() && !step.Changes() && slices.Contains(signed, step.Why)
}

// SealOffer is for a plan to seal the release. p may be nil if it HasOtherSeals.
func (r *Release) SealOffer(p *plan.Plan) Offer {
	switch {
	case len(r.Parts) > 0:
		return Offer{Label: "Seal as a whole…", Enabled: true}
	case r.Theirs(p):
		return Offer{Label: "Seal as yours…", Enabled: true}
	case p.Finished():
		return Offer{Label: "Sealed"}
	}
	offer := Offer{Label: "Seal release", Enabled: len(Obstacles(p)) == 0, Primary: true}
	switch {
	case r.lacksOnlyStamps(p):
		offer.Label = "Time-stamp the seal"
	case r.Differs():
		offer.Label = "Seal again…"
	case r.Seal != nil:
		offer.Label = "Seal again"
	case p.Request.ListOnly:
		offer.Label = "Seal the list only"
	}
	return offer
}

// lacksOnlyStamps reports whether the seal holds, and the plan adds nothing to it
// but time stamps. The list is signed anew if a font gets one.
func (r *Release) lacksOnlyStamps(p *plan.Plan) bool {
	if r.Seal == nil || !r.Status().Intact() || p.Finished() || len(p.Obstacles()) > 0 {
		return false
	}
	steps := p.Steps()
	return slices.ContainsFunc(steps, onlyStamps) && all(steps, func(step *plan.Step) bool {
		return onlyStamps(step) || !step.Changes() || step.Role == plan.ListFile || step.Role == plan.ZipFile
	})
}

// Theirs reports whether the release is more likely a download than the user's
// own work: it HasOtherSeals, or others have signed most of what p would sign.
// The window then shows no plan until the user asks for a seal.
func (r *Release) Theirs(p *plan.Plan) bool {
	if r.HasOtherSeals() {
		return true
	}
	own, theirs := fontsToChange(p)
	return r.Seal == nil && len(theirs) > 0 && len(theirs) >= len(own)
}

// HasOtherSeals reports whether the release has any seal but one of the user's
// over all of it.
func (r *Release) HasOtherSeals() bool {
	if r.Seal == nil {
		return len(r.Parts) > 0
	}
	return !slices.ContainsFunc(r.Seal.Signatures(), func(s judge.Signature) bool { return r.Seal.Owns(s.Signature) })
}

// OffersListOnly reports whether there is a choice between p and a seal of the list alone.
func (r *Release) OffersListOnly(p *plan.Plan) bool {
	if p.Request.ListOnly {
		return true
	}
	own, theirs := fontsToChange(p)
	return len(own)+len(theirs) > 0 && len(Obstacles(p)) == 0 && !r.Theirs(p) && !r.lacksOnlyStamps(p)
}

// sealedListOnly reports whether the user's seal lists, unchanged, a font that it
// could have signed and did not.
func (r *Release) sealedListOnly() bool {
	return r.Seal != nil && !r.HasOtherSeals() && slices.ContainsFunc(r.Files, func(f *judge.File) bool {
		if f.Listed == "" || f.Differs || !f.HoldsDSIG() || f.C2PA {
			return false
		}
		return !slices.ContainsFunc(f.Signatures(), func(s judge.Signature) bool { return !s.InLabel && f.Owns(s.Signature) })
	})
}
