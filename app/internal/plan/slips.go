package plan

import (
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/plan/npm"
	"github.com/fontseal/fontseal/app/internal/plan/selfcheck"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// More notes about what a release holds. Each selfcheck.Kind is a NoteKind too.
const (
	OnlyOldFonts NoteKind = "old-format"     // the release has no other fonts
	NPMDropsSeal NoteKind = "npm-drops-seal" // the place is package.json
	NPMDropsFile NoteKind = "npm-drops-file"
)

// noteSlips must follow checkContents, whose insights it uses.
func (s *sealing) noteSlips(ctx context.Context) {
	for _, slip := range selfcheck.Check(ctx, s.files, s.prefix) {
		s.notes.add(NoteKind(slip.Kind), slip.Detail, slip.Place)
	}
	onlyOld := !s.ListOnly && len(s.release.Fonts()) == 0
	for i, f := range s.files {
		place := f.Place()
		switch {
		case s.part.Steps[i].Blocked():
		case s.insights[i].standIn != "":
			s.notes.add(NoteKind(s.insights[i].standIn), "", place)
		case onlyOld && source.KindOf(place) == source.OldFont:
			s.notes.add(OnlyOldFonts, "", place)
		}
	}
	s.noteNPM()
}

// noteNPM is for a folder that is an npm package. A zip reaches customers as it is.
func (s *sealing) noteNPM() {
	const maxManifest = 1 << 20
	if s.part.Form.InZip() {
		return
	}
	seal := []string{sums.Name, sums.Name + source.LabelExtension}
	listed := slices.Clone(seal)
	inputs := map[string]source.Input{}
	for i := range s.part.Steps {
		step := &s.part.Steps[i]
		inputs[step.Listed] = step.File
		for _, line := range step.Lines("", "") {
			listed = append(listed, line.Name)
		}
	}
	read := func(name string) []byte {
		data, _ := source.Read(inputs[name].FS, inputs[name].Name, maxManifest) // one that can't be read is an obstacle
		return data
	}
	for _, name := range npm.LeftOut(listed, read) {
		if slices.Contains(seal, name) {
			s.notes.add(NPMDropsSeal, "", s.prefix+npm.Manifest)
		} else {
			s.notes.add(NPMDropsFile, "", s.prefix+name)
		}
	}
}
