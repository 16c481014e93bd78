package listing

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
)

// Losses returns the paths of those files that an action has cost a time stamp
// or a label that held. before is how they were, and the list is how they are.
func (l *List) Losses(before []*judge.File) map[string]bool {
	lost := map[string]bool{}
	for _, old := range before {
		now := l.files[old.RealPath]
		if now != nil && (stamped(old) && now.HasSignature() && !stamped(now) || labelled(old) && !labelled(now)) {
			lost[old.Path] = true
		}
	}
	return lost
}

func stamped(f *judge.File) bool {
	return slices.ContainsFunc(f.Signatures(), func(s judge.Signature) bool {
		return (!s.InLabel || !f.ByList) && s.Status.Intact() && s.Timestamp != nil && s.Timestamp.Intact
	})
}

// labelled leaves out a release's seal, whose loss is reported once for all its files.
func labelled(f *judge.File) bool { return f.Label != nil && !f.ByList && f.Label.Status.Intact() }
