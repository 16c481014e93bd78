package plan

import (
	"context"
	"path"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// This file looks after the seals that are there already. One that holds must
// hold after a run that fails, and one that a run will void gets a note.

// holds reports whether a release is as it was sealed. Drafts don't count against
// it, since they are swept before anything is written.
func holds(r *judge.Release) bool {
	if r.Problem != nil || r.Seal == nil || !r.Seal.Status().Intact() {
		return false
	}
	isAdded := func(place string) bool { return !safefile.IsDraft(path.Base(place)) }
	return len(r.Changed) == 0 && len(r.Missing) == 0 && !slices.ContainsFunc(r.Added, isAdded)
}

// hasSealThatHolds counts those of the sealed folders inside a release too.
func hasSealThatHolds(r *judge.Release) bool {
	return holds(r) || slices.ContainsFunc(r.Parts, holds)
}

// judged is for a tree that is not the request's own subject.
func judged(ctx context.Context, tree *source.Tree) *judge.Release {
	if len(tree.Seals) == 0 { // nothing in it could hold, so nothing need be read
		return &judge.Release{Tree: tree}
	}
	return new(judge.Inspector).Release(ctx, tree, nil)
}

// alters reports whether a step leaves its destination other than it is now.
func alters(step *Step) bool {
	if step.Changes() {
		return true
	}
	if step.Write && !step.To.Holds(resultSum(step)) {
		return true
	}
	return step.Label.Deed == CopyLabel && !step.Label.To.Holds(SumOf(step.Label.Base))
}

// protectSeals is for any action but Seal. The loose steps that write in a sealed
// folder become a part of their own, if the seal holds.
func (m *maker) protectSeals(ctx context.Context) {
	finder := sealFinder{}
	for _, step := range m.plan.Steps() {
		m.noteVoidedSeal(finder, step)
	}

	var free []Step
	var sealedFolders []string
	within := map[string][]Step{}
	for _, step := range m.plan.Parts[0].Steps {
		folder := finder.at(filepath.Dir(step.To.Resolved))
		if folder == "" {
			free = append(free, step)
			continue
		}
		if within[folder] == nil {
			sealedFolders = append(sealedFolders, folder)
		}
		within[folder] = append(within[folder], step)
	}

	parts := []Part{{Form: OneByOne, Steps: free}}
	for _, folder := range sealedFolders {
		part := Part{Form: OneByOne, Steps: within[folder]}
		if slices.ContainsFunc(part.AllSteps(), endangersSeal) && holds(judged(ctx, findRelease(ctx, folder, ""))) {
			part.Form = Together
		}
		parts = append(parts, part)
	}
	m.plan.Parts = append(parts, m.plan.Parts[1:]...)
}

// endangersSeal reports whether a step in a sealed folder would void the seal. A
// new stamp or signature on the seal's own label would not.
func endangersSeal(step *Step) bool {
	isList := filepath.Base(step.File.Name) == sums.Name
	return !step.Blocked() && (!isList || step.Write) && alters(step)
}

// noteVoidedSeal names the list above a step's destination, if the step voids it.
func (m *maker) noteVoidedSeal(finder sealFinder, step *Step) {
	if step.Entry != "" {
		if step.File.List != "" && step.Role != ListFile && step.Changes() && !step.Blocked() {
			m.notes.add(VoidsSeal, "", step.File.ListInput().Path)
		}
		return
	}
	// A release that is copied for its time stamp takes its own seal along.
	folder := finder.at(filepath.Dir(step.To.Resolved))
	if folder != "" && step.Why != UnderSeal && step.Role != ListFile && endangersSeal(step) {
		m.notes.add(VoidsSeal, "", listAt(folder))
	}
}

// listAt returns the path of a resolved folder's list, from the working folder if
// it lies below that.
func listAt(folder string) string {
	list := filepath.Join(folder, sums.Name)
	if near, err := filepath.Rel(safefile.Resolve("."), list); err == nil && filepath.IsLocal(near) {
		return near
	}
	return list
}
