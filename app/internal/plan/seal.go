package plan

import (
	"cmp"
	"context"
	"errors"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// sealing is the planning of one seal.
type sealing struct {
	*maker
	release *judge.Release
	list    source.Input
	prefix  string // the place of the list's folder: empty, or ending in a slash

	files   []*judge.File // the release's own, without its seal or any file's label
	omitted []Step

	insights     []insight // for each of files
	allowed      allowance
	repositories map[string]bool // the places of a zip's

	part Part
	zip  site // the zip that is written, if one is
}

// planSeal plans the action Seal.
func (m *maker) planSeal(ctx context.Context, release *judge.Release) {
	m.plan.Path = release.Path
	m.plan.Destination = cmp.Or(m.Out, release.Path)
	if err := cannotSeal(release); err != nil {
		o := obstacleInReading(err)
		o.Path = release.Path
		m.stop(o)
		return
	}
	if m.Out != "" && !m.outIsZip() && !m.checkOutFolder() {
		return
	}

	s := &sealing{maker: m, release: release, list: release.SealInput(), part: Part{Tree: release.Tree}}
	s.prefix = prefixOf(release)
	s.sortFiles(ctx)
	m.protectOriginals(append(inputsOf(s.files), s.list))
	if !s.keepOnly() {
		return
	}
	s.chooseForm(ctx)

	s.part.Steps = m.decideAll(ctx, s.items())
	for i := range s.part.Steps {
		step := &s.part.Steps[i]
		var inside bool
		step.Listed, inside = strings.CutPrefix(step.File.Place(), s.prefix)
		if !inside {
			step.block(Obstacle{Kind: BadName, Err: errors.New("it lies outside the sealed folder " + s.prefix)})
		}
	}
	s.checkContents(ctx)
	s.checkNames()
	s.noteZipNames()
	s.protectInnerSeals()
	s.noteContents()
	s.noteChanges()
	s.noteSlips(ctx)
	s.noteHistory()

	list := s.listStep()
	s.part.Steps = slices.Concat(s.part.Steps, s.omitted, []Step{list})
	if s.part.Form.InZip() {
		s.part.Zip = m.zipStep(s.zip, &s.part)
		m.plan.Destination = s.zip.destination
	}
	m.plan.Parts = []Part{s.part}
	m.checkCopies()
	s.checkDestination(ctx)
	s.protectOuterSeal(ctx)
}

// cannotSeal returns why a path is no release at all. A fault in an earlier seal
// is no such reason, since sealing again mends it.
func cannotSeal(release *judge.Release) error {
	if release.Err != nil {
		return release.Err
	}
	if errors.Is(release.Problem, source.ErrOverBudget) {
		return release.Problem
	}
	isFont := func(f *judge.File) bool { return !f.Gone() && roleOf(f) == FontFile }
	if slices.ContainsFunc(release.Files, isFont) || release.HasOldFonts() {
		return nil
	}
	if release.Zip {
		return source.NewFault(errors.New("there are no fonts in this zip"))
	}
	return source.ErrNoFonts
}

// sortFiles divides what was found into the release's files and the rest.
func (s *sealing) sortFiles(ctx context.Context) {
	found := slices.DeleteFunc(slices.Clone(s.release.Files), (*judge.File).Gone)
	if list := s.release.Seal; list != nil && list.Odd != "" {
		found = append(found, list)
	}
	for _, in := range s.release.Others {
		found = append(found, unopened(in))
	}

	// A label goes with its file, and a file's name is shorter than its label's.
	slices.SortFunc(found, func(a, b *judge.File) int { return len(a.Name) - len(b.Name) })
	attached := map[string]bool{s.list.Name: true, s.list.LabelName(): true}
	outputs := outputsIn(ctx, s.release, s.Out)
	for _, f := range found {
		if why := omission(f.Input, outputs); why != NoReason {
			s.omit(f.Input, why)
		} else if !attached[f.Name] || f.Odd != "" {
			attached[f.LabelName()] = true
			s.files = append(s.files, f)
		}
	}
	for _, place := range outputs.earlier {
		s.notes.add(LeavesOutEarlierCopy, "", place)
	}
	for _, left := range s.release.LeftOut {
		s.omit(source.Input{Path: left.Path, Relative: left.Relative}, reasonFor(left.Why))
	}

	slices.SortFunc(s.files, func(a, b *judge.File) int { return strings.Compare(a.Name, b.Name) })
	slices.SortFunc(s.omitted, func(a, b Step) int { return strings.Compare(a.File.Path, b.File.Path) })
}

func (s *sealing) omit(in source.Input, why Reason) {
	s.omitted = append(s.omitted, Step{File: in, Role: Omitted, Why: why, Destination: in.Path})
}

// omission returns why a file is no part of its release, or NoReason.
func omission(in source.Input, outputs outputs) Reason {
	place := in.Place()
	switch {
	case in.Omit != 0:
		return reasonFor(in.Omit)
	case !in.InZip && safefile.IsDraft(path.Base(place)):
		return IsDraft
	case outputs.hold(place):
		return IsOutput
	}
	return NoReason
}

func reasonFor(why source.Omission) Reason {
	if why == source.VersionControl {
		return IsHistory
	}
	return IsLitter
}

// chooseForm says how the seal reaches the disk, and finds what is there already.
func (s *sealing) chooseForm(ctx context.Context) {
	switch {
	case s.release.Zip:
		s.part.Form = SameZip
		zip := source.OnDisk(s.release.Name)
		if s.outIsZip() {
			s.zip = s.siteOfOutZip(zip)
		} else {
			s.zip = s.siteFor(zip)
		}
		s.part.earlier = earlierZip(ctx, s.zip)
	case s.outIsZip():
		s.part.Form = NewZip
		s.zip = s.siteOfOutZip(source.OnDisk(s.Out))
		s.zip.copied = false // it is a copy of no file, so only a label beside it counts
		s.part.earlier = earlierZip(ctx, s.zip)
	case s.Out != "":
		if tree := judge.ReleaseSearch.FindTree(ctx, s.Out); tree.Err == nil {
			s.part.earlier = tree
		}
		if s.part.earlier != nil && hasSealThatHolds(heldToSeals(ctx, s.part.earlier)) {
			s.part.Form = Together
		}
	case hasSealThatHolds(s.release):
		s.part.Form = Together
	}
}

// topFolder is the one folder in a new zip, which has the release's own name.
func (s *sealing) topFolder() string { return filepath.Base(safefile.Resolve(s.release.Name)) }

func (s *sealing) siteOf(in source.Input) site {
	switch s.part.Form {
	case SameZip:
		return entrySite(in, in.Name, s.zip, s.part.earlier)
	case NewZip:
		return entrySite(in, s.topFolder()+"/"+in.Place(), s.zip, s.part.earlier)
	}
	return s.siteFor(in)
}

func (s *sealing) items() []item {
	items := make([]item, len(s.files))
	for i, f := range s.files {
		if f.Odd != "" { // it is refused as a link, whatever it leads to
			in := f.Input
			in.Err = nil
			f = unopened(in)
		}
		items[i] = item{file: f, site: s.siteOf(f.Input), among: true}
	}
	return items
}

// noteChanges says how the release differs from the signer's last seal of it.
func (s *sealing) noteChanges() {
	r := s.release
	if r.Seal == nil || r.Seal.Label == nil || !slices.ContainsFunc(r.Seal.Label.Signatures, s.signer.made) {
		return
	}
	left := map[string]bool{}
	for _, step := range s.omitted {
		left[step.File.Place()] = true
	}
	note := func(kind NoteKind, places []string) {
		for _, place := range places {
			if !left[place] {
				s.notes.add(kind, "", place)
			}
		}
	}
	note(ChangedSinceSealed, r.Changed)
	note(MissingSinceSealed, r.Missing)
	note(AddedSinceSealed, r.Added)
	s.noteKeptVersions()
}
