package family

import (
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
)

// Step is something to do about one file. Its value is its button's text.
type Step string

// The steps.
const (
	FetchRoots    Step = "Get Microsoft's roots…"
	ImportRoot    Step = "Import a root…"
	TrustSigner   Step = "Trust this signer…"
	SignOne       Step = "Sign this font"
	Resign        Step = "Re-sign"
	RepairAndSign Step = "Repair and sign…"
	RepairOnly    Step = "Repair only…"
	GiveLabel     Step = "Give it a signed label"
	TakeOff       Step = "Take off the list"
)

// StepsFor returns what to offer beside a file's verdict, so that none is a dead
// end.
func StepsFor(f *judge.File) (steps []Step) {
	if s := f.Verdict().Worst(); f.MissingRoot() != "" {
		steps = append(steps, FetchRoots, ImportRoot)
	} else if f.Status() == dsig.Untrusted && s.Certificate != nil && identity.SelfSigned(s.Certificate) && !s.Chain.Anchored {
		steps = append(steps, TrustSigner)
	}
	switch {
	case f.Repairable():
		return append(steps, RepairAndSign, RepairOnly)
	case f.Signable() && f.HasSignature():
		return append(steps, Resign)
	case f.Signable():
		return append(steps, SignOne)
	case f.Foreign() && f.Err == nil && !f.Status().Intact():
		return append(steps, GiveLabel, TakeOff)
	}
	return append(steps, TakeOff)
}
