package family

import (
	"crypto/x509"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

func keep(files []*judge.File, wanted func(*judge.File) bool) []*judge.File {
	return slices.DeleteFunc(slices.Clone(files), func(f *judge.File) bool { return !wanted(f) })
}

// Fonts returns the files that are fonts, sound or not.
func Fonts(files []*judge.File) []*judge.File {
	return keep(files, func(f *judge.File) bool { return !f.Foreign() })
}

// ToSign returns the fonts that lack an intact signature by cert, which may be
// nil. Damaged ones stay in, so that the summary accounts for them.
func ToSign(files []*judge.File, cert *x509.Certificate) []*judge.File {
	return keep(Fonts(files), func(f *judge.File) bool { return cert == nil || !f.SignedBy(cert) })
}

// SignButton returns the main button's text for the files, and whether it has
// anything to do.
func SignButton(files []*judge.File, cert *x509.Certificate) (label string, enabled bool) {
	pending := keep(ToSign(files, cert), (*judge.File).Signable)
	switch {
	case len(pending) == 0 && slices.ContainsFunc(files, (*judge.File).Signable):
		return "Nothing left to sign", false
	case len(pending) == 0:
		return "Sign", false
	case len(keep(pending, (*judge.File).HasSignature)) == len(pending):
		return "Re-sign " + text.Count(len(pending), "font"), true
	}
	return "Sign " + text.Count(len(pending), "font"), true
}

// Review is what the user must agree to before an action runs.
type Review struct {
	Repairs  []*judge.File // that would be repaired
	Doubtful bool          // report.ChecksumCaution applies to one of those
	Discards []*judge.File // that would lose someone's signature
	Signers  []string      // whose
}

// ReviewOf looks over an action on files. The signatures of own, which may be
// nil, are discarded without asking.
func ReviewOf(action change.Action, adding bool, files []*judge.File, own *x509.Certificate) (r Review) {
	rewrites := action == change.Sign && !adding || action == change.Remove || action == change.Placeholder
	for _, f := range files {
		if f.Repairable() && (rewrites || action == change.Repair) {
			r.Repairs, r.Doubtful = append(r.Repairs, f), r.Doubtful || slices.Contains(f.Failing(), sfnt.TableChecksums)
		}
		discards := action == change.Label || rewrites && f.Signable() && (action == change.Sign || !f.TakesLabel())
		if names := f.OtherSigners(own); discards && len(names) > 0 {
			r.Discards, r.Signers = append(r.Discards, f), append(r.Signers, names...)
		}
	}
	slices.Sort(r.Signers)
	r.Signers = slices.Compact(r.Signers)
	return r
}

// Agreed returns the inputs for the files that need nothing the user declined.
// Each is pinned to the content that was shown. The rest get their outcome now.
func (r Review) Agreed(files []*judge.File, repair, discard bool) (inputs []source.Input, declined []change.Outcome) {
	for _, f := range files {
		leave := func(why string) {
			declined = append(declined, change.Outcome{Input: f.Input, Result: change.NothingToDo, What: "left alone: " + why})
		}
		switch in := f.Input; {
		case !discard && slices.Contains(r.Discards, f):
			leave("it has someone else's signature")
		case !repair && slices.Contains(r.Repairs, f):
			leave("it needs a repair")
		default:
			in.Shown, in.InFolder = f.SHA256, len(files) > 1
			inputs = append(inputs, in)
		}
	}
	return inputs, declined
}

// Inputs returns the files' inputs, for inspecting them again.
func Inputs(files []*judge.File) []source.Input {
	inputs := make([]source.Input, len(files))
	for i, f := range files {
		inputs[i] = f.Input
	}
	return inputs
}

// Stale returns the files that have changed on disk. It may run on any goroutine.
func Stale(files []*judge.File) []*judge.File {
	return keep(files, func(f *judge.File) bool { return f.Err == nil && f.StateNow() != f.State })
}

// Touched returns the inputs of the files that a batch got round to, for
// inspecting them again.
func Touched(files []*judge.File, outcomes []change.Outcome) []source.Input {
	touched := map[string]bool{}
	for _, o := range outcomes {
		touched[o.Path] = o.Result != change.Cancelled
	}
	return Inputs(keep(files, func(f *judge.File) bool { return touched[f.Path] }))
}
