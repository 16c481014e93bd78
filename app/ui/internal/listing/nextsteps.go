package listing

import (
	"errors"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// Step is something to do about one file. Its value is its button's text.
type Step string

// The steps.
const (
	PublishPage   Step = "Publish a check page…"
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
// end. in is the file's release, or nil.
func StepsFor(f *judge.File, in *Release) []Step {
	steps := TrustSteps(f)
	switch {
	case in != nil && in.Seal != nil: // any change but sealing again would break the seal
		return steps
	case f.NeedsRepair():
		return append(steps, RepairAndSign, RepairOnly)
	case f.Signable() && f.HasSignature():
		return append(steps, Resign)
	case f.Signable():
		return append(steps, SignOne)
	case in != nil: // which is labelled, and leaves the list, as a whole
		return steps
	case f.Foreign() && f.Err == nil && !f.Status().Intact():
		return append(steps, GiveLabel, TakeOff)
	}
	return append(steps, TakeOff)
}

// TrustSteps returns those that could confirm the signer of a file or a seal.
// Microsoft's roots are offered once for all files, by RootsOffer.
func TrustSteps(f *judge.File) (steps []Step) {
	if report.CustomersLine(f) != "" && !f.OnPage {
		steps = append(steps, PublishPage)
	}
	switch s := f.Verdict().Worst(); {
	case report.Calm(f):
	case f.MissingRoot() != "":
		steps = append(steps, ImportRoot)
	case f.Status() == dsig.Untrusted && s != nil && errors.Is(s.Chain.Problem, trust.ErrSelfSigned):
		steps = append(steps, TrustSigner)
	}
	return steps
}

// RootsOffer says why to fetch Microsoft's roots for a whole list of files, and
// gives the button's text. Both are empty where a fetch can't help.
func RootsOffer(files []*judge.File, list roots.Microsoft) (sentence, button string) {
	helps, count := map[string]bool{}, 0
	for _, f := range files {
		subject := f.WantedRoot()
		if _, known := helps[string(subject)]; !known {
			helps[string(subject)] = list.MayBring(subject)
		}
		if helps[string(subject)] {
			count++
		}
	}
	who := "who signed " + text.Count(count, "font") + ". "
	switch {
	case count == 0:
		return "", ""
	case list.Fetched():
		return "Newer roots may confirm " + who + list.Age(), "Refresh Microsoft's roots"
	}
	return "This computer lacks the roots to confirm " + who + "Microsoft publishes those that Windows trusts.", "Get Microsoft's roots"
}
