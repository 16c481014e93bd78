package plan

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
)

// This file looks after the seals that are there already. One that holds is
// broken only with consent, and still holds after a run that fails.

// holds reports whether a release is as it was sealed.
func holds(r *judge.Release) bool {
	return r.Problem == nil && r.Seal != nil && r.Seal.Status().Intact() && len(differences(r)) == 0
}

// differences returns the files that are changed, missing or added. Drafts don't
// count, since they are swept before anything is written.
func differences(r *judge.Release) []string {
	isDraft := func(place string) bool { return safefile.IsDraft(path.Base(place)) }
	return slices.DeleteFunc(slices.Concat(r.Changed, r.Missing, r.Added), isDraft)
}

// hasSealThatHolds counts those of the sealed folders inside a release too.
func hasSealThatHolds(r *judge.Release) bool {
	return holds(r) || slices.ContainsFunc(r.Parts, holds)
}

// isSealedAndWhole is holds for what is at a destination, which may be nil.
func isSealedAndWhole(ctx context.Context, earlier *source.Tree) bool {
	return earlier != nil && holds(heldToSeals(ctx, earlier))
}

// heldToSeals compares a tree that is not the request's own subject with its seals.
// It judges no font, since hashes settle whether a seal holds.
func heldToSeals(ctx context.Context, tree *source.Tree) *judge.Release {
	if len(tree.Seals) == 0 { // nothing in it could hold, so nothing need be read
		return &judge.Release{Tree: tree}
	}
	return (&judge.Inspector{LabelsOnly: true}).Release(ctx, tree, nil)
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

// releaseAt returns the judged release that is a folder or a zip.
func (m *maker) releaseAt(ctx context.Context, name string) *judge.Release {
	resolved := m.guard.resolver.Resolve(name)
	for _, r := range m.releases {
		if m.guard.resolver.Resolve(r.Name) == resolved {
			return r
		}
	}
	r := heldToSeals(ctx, judge.ReleaseSearch.FindTree(ctx, name))
	m.releases = append(m.releases, r)
	return r
}

// releaseAround returns the sealed release that a file lies in.
func (m *maker) releaseAround(ctx context.Context, in source.Input) *judge.Release {
	if !in.InZip {
		return m.releaseAt(ctx, filepath.Dir(in.List))
	}
	zip := m.releaseAt(ctx, in.Root)
	for _, part := range zip.Parts {
		if part.Tree.Seal == in.List {
			return part
		}
	}
	return zip
}

// sealSaysItAll reports whether the signer's own seal vouches for the file, and the
// request to sign it asks for nothing that the seal lacks.
func (d *decision) sealSaysItAll() bool {
	seal := d.file.Sealed
	staysWithSeal := d.Out == "" || d.file.InZip
	if seal == nil || !staysWithSeal || d.BreakSeal || d.Afresh || d.Add {
		return false
	}
	plain := d.Description == "" && d.URL == "" && !d.Unlocked && cmp.Or(d.Hash, Digests[0]) == Digests[0]
	asAsked := func(s dsig.Signature) bool { return d.signer.made(s) && (d.Timestamp == nil || isStamped(s)) }
	return plain && slices.ContainsFunc(seal.Signatures, asAsked)
}

// protectSeals is for any action but Seal.
func (m *maker) protectSeals(ctx context.Context) {
	finder := sealFinder{}
	for _, step := range m.plan.Steps() {
		m.protectSealAround(ctx, finder, step)
	}

	// The loose steps under one seal become a part of their own.
	var free []Step
	var sealedFolders []string
	within := map[string][]Step{}
	for _, step := range m.plan.Parts[0].Steps {
		folder := finder.at(filepath.Dir(step.To.Resolved))
		if m.Action == Timestamp && step.File.List != "" {
			folder = m.guard.resolver.Resolve(filepath.Dir(step.File.List))
		}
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
		steps := part.AllSteps()
		endangered := slices.ContainsFunc(steps, endangersSeal) && holds(m.releaseAt(ctx, folder))
		if endangered || slices.ContainsFunc(steps, isRefusedList) {
			part.Form = Together
		}
		parts = append(parts, part)
	}
	m.plan.Parts = append(parts, m.plan.Parts[1:]...)
}

func isRefusedList(step *Step) bool { return step.Role == ListFile && step.Blocked() }

// endangersSeal reports whether a step in a sealed folder would void the seal. A
// new stamp or signature on the seal's own label would not, nor would a release that
// is copied for its time stamp, which takes its seal along.
func endangersSeal(step *Step) bool {
	isList := filepath.Base(step.File.Name) == sums.Name
	if step.Why == UnderSeal || step.Role == ListFile || isList && !step.Write {
		return false
	}
	hopeless := slices.ContainsFunc(step.Obstacles, func(o Obstacle) bool { return o.Remedy() == NoRemedy })
	return !hopeless && alters(step)
}

// protectSealAround holds one step to the seal above its destination.
func (m *maker) protectSealAround(ctx context.Context, finder sealFinder, step *Step) {
	switch {
	case step.Role == ListFile:
		m.refuseChangedRelease(ctx, step)
	case step.Entry != "":
		if step.File.List != "" && endangersSeal(step) {
			m.breakSeal(step, step.File.ListInput().Path, m.releaseAround(ctx, step.File))
		}
	default:
		if folder := finder.at(filepath.Dir(step.To.Resolved)); folder != "" && endangersSeal(step) {
			m.breakSeal(step, listAt(folder), m.releaseAt(ctx, folder))
		}
	}
}

// breakSeal is for a step that voids a release's seal. It needs consent, unless the
// seal is broken already.
func (m *maker) breakSeal(step *Step, list string, release *judge.Release) {
	switch {
	case holds(release) && !m.BreakSeal:
		step.block(Obstacle{Kind: BreaksSeal, Other: list})
	case !step.Blocked():
		m.notes.add(VoidsSeal, "", list)
	}
}

// refuseChangedRelease keeps a time stamp off a list that its release no longer matches.
func (m *maker) refuseChangedRelease(ctx context.Context, list *Step) {
	if list.Blocked() {
		return
	}
	release := m.releaseAround(ctx, list.File)
	switch {
	case release.Problem != nil:
		list.block(obstacleInReading(release.Problem))
	case len(differences(release)) > 0:
		list.block(Obstacle{Kind: ChangedRelease, Other: differences(release)[0]})
	}
}

// protectOuterSeal is for a seal whose destination lies inside another sealed release.
func (s *sealing) protectOuterSeal(ctx context.Context) {
	part := &s.plan.Parts[0]
	outer := sealFinder{}.at(filepath.Dir(safefile.Resolve(s.plan.Destination)))
	if outer == "" || !slices.ContainsFunc(part.AllSteps(), alters) {
		return
	}
	release := s.releaseAt(ctx, outer)
	steps := part.AllSteps()
	s.breakSeal(steps[len(steps)-1], listAt(outer), release)
	if part.Form == OneByOne && holds(release) {
		part.Form = Together
	}
}

// protectInnerSeals is for the sealed folders inside a release, whose fonts get signed.
func (s *sealing) protectInnerSeals() {
	changing := s.changingFolders()
	present := map[string]string{} // each file's hash, by its place
	for _, f := range s.release.Files {
		present[sums.Key(f.Place())] = f.SHA256
	}
	for i := range s.part.Steps {
		step := &s.part.Steps[i]
		place := step.File.Place()
		isSeal := path.Base(place) == sums.Name && step.Label.Deed != NoLabel
		switch {
		case !isSeal || step.Blocked() || !changing[path.Dir(place)]:
		case s.BreakSeal || !innerSealHolds(step.File, present):
			s.notes.add(VoidsInnerSeal, "", place)
		default:
			step.block(Obstacle{Kind: BreaksSeal, Other: step.File.Path})
		}
	}
}

// innerSealHolds reports whether the files that an inner list names are as it says.
// Under an outer seal, nothing else has held them to it.
func innerSealHolds(list source.Input, present map[string]string) bool {
	data, err := source.Read(list.FS, list.Name, sums.MaxSize)
	if err != nil {
		return false
	}
	lines, err := sums.Parse(data)
	if err != nil {
		return false
	}
	folder := path.Dir(list.Place())
	differs := func(line sums.Entry) bool { return present[sums.Key(path.Join(folder, line.Name))] != line.SHA256 }
	return !slices.ContainsFunc(lines, differs)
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
