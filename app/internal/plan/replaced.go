package plan

import (
	"context"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// This file finds what a plan would replace, and whether that could be put back.

// checkReplaced names what is replaced at a destination. Where no backups can be
// kept, it stops a plan that would lose anything.
func (m *maker) checkReplaced(ctx context.Context) {
	noBackups := m.checkBackups()
	m.plan.BacksUp = noBackups == nil && !m.NoBackup
	if m.NoBackup {
		noBackups = nil
	}
	for i := range m.plan.Parts {
		part := &m.plan.Parts[i]
		for _, step := range part.AllSteps() {
			lost := m.lostBy(part, step)
			if slices.Contains(lost, step.To.Path) {
				m.protectZipAtOut(ctx, part, step)
			}
			switch {
			case len(lost) == 0:
			case !step.Blocked():
				m.plan.Loses = append(m.plan.Loses, lost...)
			case noBackups != nil && step.Obstacles[0].Remedy() != NoRemedy: // it would come next
				step.block(Obstacle{Kind: NoBackups, Err: noBackups})
			}
		}
	}
	if m.Out != "" && len(m.plan.General) == 0 {
		for _, path := range m.plan.Loses {
			m.notes.add(Replaces, "", path)
		}
	}
	if noBackups != nil && len(m.plan.Loses) > 0 {
		m.stop(Obstacle{Kind: NoBackups, Path: m.plan.Loses[0], Err: noBackups})
	}
}

// checkBackups also refuses a profile that a seal would take for part of its release.
func (m *maker) checkBackups() error {
	if err := CheckBackups(m.Profile); err != nil {
		return err
	}
	backups := foldPath(m.Profile.BackupsFolder())
	if m.Action == Seal && (backups.isIn(foldPath(m.plan.Path)) || backups.isIn(foldPath(m.plan.Destination))) {
		return NoBackupsError{errors.New("the profile folder lies in the release")}
	}
	return nil
}

// lostBy returns the files of which something will be gone after a step.
func (m *maker) lostBy(part *Part, step *Step) []string {
	switch {
	case m.Out != "":
		return replacedBy(part, step)
	case losesInPlace(part, step):
		return []string{step.File.Path}
	}
	return nil
}

// protectZipAtOut is for any action but Seal, which has its own rule. It may replace
// its own earlier copy of a zip, and a sealed zip. To put one with no seal in the
// place of that takes consent.
func (m *maker) protectZipAtOut(ctx context.Context, part *Part, step *Step) {
	to := step.To
	isZip := step.Role == ZipFile || source.HasExtension(to.Path, ".zip")
	if m.Out == "" || m.Action == Seal || !isZip || to.Writable() != nil {
		return
	}
	if slices.ContainsFunc(m.earlierCopies().Wrote(string(m.Action), to.Resolved), to.Holds) {
		return
	}
	earlier := part.earlier
	if step.Role != ZipFile { // it is copied as one file
		earlier = zipAt(ctx, to)
	}
	switch {
	case !isSealedAndWhole(ctx, earlier):
		step.Obstacles = append(step.Obstacles, Obstacle{Kind: NotEarlierZip, Path: to.Path})
	case step.Role == ZipFile && !part.Tree.Sealed && !m.BreakSeal:
		list := earlier.SealInput().Path
		step.Obstacles = append(step.Obstacles, Obstacle{Kind: BreaksSeal, Path: to.Path, Other: list})
	}
}

// losesInPlace reports whether a step takes anything from a file. One that adds a
// signature, a time stamp or a placeholder does not.
func losesInPlace(part *Part, step *Step) bool {
	discards := func(label LabelStep) bool {
		return label.Signs() && label.Deed != JoinLabel && label.File.StateNow().Label.Exists
	}
	hidesDamage := func(finding sfnt.Finding) bool { return finding.Check != sfnt.FileChecksum }
	dropsDSIG := step.Deed != Leave && step.Deed != StampFont && step.Options.Mode != dsig.Add
	switch {
	case step.Role == Omitted:
		return part.Form == SameZip && step.Why != IsLitter
	case step.Deed == WriteList && step.File.StateNow().Exists:
		return true
	case dropsDSIG && step.Displaces.present:
		return true
	}
	return slices.ContainsFunc(step.Repairs, hidesDamage) || slices.ContainsFunc(step.Labels(), discards)
}

// replacedBy returns the files at a step's destination whose content will be gone.
func replacedBy(part *Part, step *Step) (paths []string) {
	same := false
	switch {
	case step.Role == ZipFile:
		same = part.earlier != nil && part.keepsEarlierZip()
	case step.Write && step.To.HasContent():
		same = step.To.Holds(resultSum(step))
	}
	if step.Write && step.To.HasContent() && !same {
		paths = append(paths, step.To.Path)
	}
	label := step.Label
	stays := label.Deed == CopyLabel || label.Deed == RenewLabel && same
	stays = stays && label.To.Holds(SumOf(label.Base))
	if label.Writes() && label.To.HasContent() && !stays {
		paths = append(paths, label.To.Path)
	}
	return paths
}

// keepsEarlierZip reports whether the zip that a part writes will have every file of
// the earlier one, as it is or with a time stamp more.
func (part *Part) keepsEarlierZip() bool {
	earlier := part.earlier
	kept := map[string]func(sum string) bool{} // by entry
	for i := range part.Steps {
		step := &part.Steps[i]
		if step.Role == Omitted {
			kept[step.File.Place()] = func(string) bool { return false }
			continue
		}
		kept[step.Entry] = func(sum string) bool { return step.From.Root == earlier.Path || resultSum(step) == sum }
		kept[LabelEntry(step.Entry, step.File)] = func(sum string) bool { return SumOf(step.Label.Base) == sum }
	}
	for _, in := range slices.Concat(earlier.Inputs, earlier.Others) {
		sum, err := judge.Unread(in).SHA256()
		if err != nil {
			return false
		}
		keeps := kept[in.Name]
		if keeps == nil {
			keeps = func(sum string) bool { return part.copies(in.Name, sum) }
		}
		if !keeps(sum) {
			return false
		}
	}
	return true
}

// copies reports whether a file that is no step goes from the part's zip to the new one.
func (part *Part) copies(name, sum string) bool {
	if part.Form != SameZip {
		return false
	}
	own, err := judge.Unread(source.Input{FS: part.Tree.Files, Name: name}).SHA256()
	return err == nil && own == sum
}
