package plan

import (
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile/copies"
	"github.com/fontseal/fontseal/app/internal/source"
)

var errAmongOriginals = errors.New("it would overwrite an original: that file lies in a folder being read, and is not one that this action put there")

// checkCopies stops the plan if a copy would replace an original or another copy.
func (m *maker) checkCopies() {
	if m.Out == "" {
		return
	}
	taken := map[string]string{} // the file that is saved there, by folded path, as many disks fold it
	for _, step := range m.plan.Steps() {
		if step.To.Path == "" || step.File.Err != nil {
			continue
		}
		for _, to := range copyTargets(step) {
			key := source.Fold(to.Resolved)
			first, clash := taken[key]
			taken[key] = step.File.Path
			switch {
			case to.guarded():
				m.stop(Obstacle{Kind: BadCopy, Path: to.Path, Err: to.refusal})
			case clash:
				m.stop(Obstacle{Kind: SameCopy, Path: to.Path, Other: first + " and " + step.File.Path})
			case to.AmongOriginals && to.then != nil && !m.mayReplace(step, to, m.earlierCopies()):
				m.stop(Obstacle{Kind: BadCopy, Path: to.Path, Err: errAmongOriginals})
			}
		}
		// The guard's refusals are now among the general obstacles.
		step.Obstacles = slices.DeleteFunc(step.Obstacles, func(o Obstacle) bool {
			return errors.Is(o.Err, ErrOriginal) || errors.Is(o.Err, ErrProfile)
		})
	}
}

// earlierCopies returns the record of what earlier runs wrote under Out. It is read once.
func (m *maker) earlierCopies() *copies.Record {
	if m.record == nil {
		m.record = copies.Load(m.Profile, m.Out)
	}
	return m.record
}

// copyTargets returns the places that a step's copy takes up.
func copyTargets(step *Step) []Target {
	if step.Label.Deed == NoLabel {
		return []Target{step.To}
	}
	return []Target{step.To, step.Label.To}
}

// mayReplace reports whether a file among the originals is an earlier copy: the
// record says so, or it is what would be written anyway, as after a crash.
func (m *maker) mayReplace(step *Step, to Target, record *copies.Record) bool {
	if slices.ContainsFunc(record.Wrote(string(m.Action), to.Resolved), to.Holds) {
		return true
	}
	if to.Path == step.To.Path {
		return !step.Write || to.Holds(resultSum(step))
	}
	label := step.Label
	return label.Deed == KeepLabel || label.Deed == CopyLabel && to.Holds(SumOf(label.Base))
}

// resultSum returns the SHA-256 of what a step's file will hold, or "" if that
// takes a key or a server to know.
func resultSum(step *Step) (sum string) {
	switch {
	case step.Deed == WriteList:
		return step.Seen.SHA256
	case step.Deed == Leave:
		return contentSum(step)
	case !step.needsNoOne():
		return ""
	}
	prepare := func(w *batch.Worker, _ int) string {
		content, err := judge.Load(w, step.From, copiesWhilePlanning)
		if err != nil || content.Font == nil {
			return ""
		}
		edited, err := step.Prepare(content.Font)
		if err != nil {
			return ""
		}
		return SumOf(edited.Bytes())
	}
	batch.InOrder(1, 1, prepare, func(result string) { sum = result })
	return sum
}

// contentSum returns the SHA-256 of what a step starts from, or "" if that can't be read.
func contentSum(step *Step) string {
	if step.Seen.SHA256 != "" {
		return step.Seen.SHA256
	}
	sum, err := judge.Unread(step.From).SHA256()
	if err != nil {
		return ""
	}
	return sum
}
