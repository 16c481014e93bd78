package listing

import (
	"crypto/x509"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// Review is what the user must agree to before an action runs.
type Review struct {
	Repairs  []*judge.File // that would be repaired
	Doubtful bool          // report.ChecksumCaution applies to one of those
	Discards []*judge.File // that would lose someone's signature
	Signers  []string      // whose

	BadLabels []*judge.File // of those, the ones whose labels can't be read
}

// ReviewOf looks over an action on files. The signatures of own, which may be
// nil, are discarded without asking.
func ReviewOf(action change.Action, adding bool, files []*judge.File, own *x509.Certificate) (r Review) {
	rewrites := action == change.Sign && !adding || action == change.Seal || action == change.Remove || action == change.Placeholder
	for _, f := range files {
		if f.Repairable() && (rewrites || action == change.Repair) {
			r.Repairs, r.Doubtful = append(r.Repairs, f), r.Doubtful || slices.Contains(f.Failing(), sfnt.TableChecksums)
		}
		discards := action == change.Label || rewrites && f.Signable() && (action == change.Sign || !f.TakesLabel())
		switch names := f.OtherSigners(own); {
		case !discards || len(names) == 0 || f.TakesLabel() && f.ByList: // the seal is not the file's to lose
		case f.TakesLabel() && f.Label.Status == dsig.Malformed:
			r.Discards, r.BadLabels = append(r.Discards, f), append(r.BadLabels, f)
		default:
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
