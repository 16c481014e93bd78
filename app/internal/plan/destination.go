package plan

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// maxLeftovers is how many are named. A folder with more is the wrong folder.
const maxLeftovers = 50

// checkDestination holds what is at a seal's destination to what will be written.
func (s *sealing) checkDestination(ctx context.Context) {
	switch {
	case s.Out != "" && s.part.Form.InZip():
		s.checkReplacedZip(ctx)
	case s.Out != "" && s.part.earlier != nil:
		s.checkLeftovers()
		s.checkInnerZips()
	}
}

// checkReplacedZip lets a new zip replace only one that is as a seal left it.
// Whose seal that is, the list's step has asked already.
func (s *sealing) checkReplacedZip(ctx context.Context) {
	there := s.zip.to.then
	if there == nil || there.Size() == 0 || s.zip.to.Writable() != nil {
		return
	}
	if !isSealedAndWhole(ctx, s.part.earlier) {
		s.stop(Obstacle{Kind: NotEarlierZip, Path: s.zip.to.Path})
		return
	}
	// Under another top folder, the list's step has not met the earlier seal.
	list := s.part.earlier.SealInput()
	if list.Name == s.siteOf(s.list).entry {
		return
	}
	if o, found := s.objection(s.readLabel(list, nil)); found {
		o.Path = s.zip.to.Path
		s.stop(o)
	}
}

// checkInnerZips lets a zip that the release ships replace only one that an earlier
// seal of the folder of copies has listed.
func (s *sealing) checkInnerZips() {
	listed := map[string]string{}
	for _, in := range s.part.earlier.Inputs {
		listed[sums.Key(in.Place())] = in.Listed
	}
	for _, step := range s.plan.Steps() {
		isZip := step.Role == OtherFile && source.HasExtension(step.To.Path, ".zip")
		if !isZip || !step.To.HasContent() || step.To.guarded() {
			continue
		}
		if !step.To.Holds(listed[sums.Key(step.File.Place())]) && !step.To.Holds(resultSum(step)) {
			s.stop(Obstacle{Kind: NotEarlierZip, Path: step.To.Path})
		}
	}
}

// checkLeftovers refuses a folder of copies that holds more than the release.
// Deleting is left to the user.
func (s *sealing) checkLeftovers() {
	if slices.ContainsFunc(s.plan.General, func(o Obstacle) bool { return o.Kind == BadCopy }) {
		return // the folder is the wrong one, and its files are beside the point
	}
	ours := map[string]bool{}
	for _, step := range s.plan.Steps() {
		if step.Role == Omitted {
			continue
		}
		place := step.File.Place()
		ours[sums.Key(place)] = true
		if step.Role == ListFile || step.File.StateNow().Label.Exists {
			ours[sums.Key(LabelEntry(place, step.File))] = true
		}
	}
	named := 0
	for _, in := range slices.Concat(s.part.earlier.Inputs, s.part.earlier.Others) {
		ignored := in.Omit != 0 || safefile.IsDraft(filepath.Base(in.Name)) || in.Odd == "" && !in.StateNow().Exists
		if ignored || ours[sums.Key(in.Place())] {
			continue
		}
		s.stop(Obstacle{Kind: Leftover, Path: in.Path, Place: in.Place()})
		named++
		if named == maxLeftovers {
			return
		}
	}
}
