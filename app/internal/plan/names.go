package plan

import (
	"fmt"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// checkNames holds a release's names to a zip's rules, since sooner or later it
// travels in one.
func (s *sealing) checkNames() {
	var files []archive.File
	var lines []sums.Entry
	anySum := SumOf(nil)
	for i := range s.part.Steps {
		step := &s.part.Steps[i]
		name := placeOf(step.File)
		if s.part.Form == NewZip {
			name = step.Entry
		}
		files = append(files, archive.File{Name: name, Size: step.Seen.Version.Size})
		lines = append(lines, step.Lines(anySum, anySum)...)
	}
	files = append(files, archive.File{Name: s.listName()})

	refused := false
	for _, problem := range archive.CheckFiles(files) {
		switch {
		case s.refuses(problem.Reason):
			refused = true
			s.stop(Obstacle{Kind: BadName, Path: s.release.Path, Place: problem.Name, Err: problem})
		case problem.Reason != archive.TooLarge:
			s.notes.add(TroubledName, problem.Error(), problem.Name)
		}
	}
	if _, err := sums.Format(lines); err != nil && !refused && len(lines) > 0 {
		s.stop(Obstacle{Kind: BadName, Path: s.release.Path, Err: fmt.Errorf("its files can't be listed: %w", err)})
	}
}

// noteZipNames names what a zip holds in a way that not every system reads alike.
func (s *sealing) noteZipNames() {
	for _, f := range s.files {
		if source.StoredWithBackslash(f.FS, f.Name) {
			s.notes.add(ZipBackslash, "", placeOf(f.Input))
		}
	}
	guess := s.release.Guess()
	for _, name := range guess.Names {
		s.notes.add(GuessedCodePage, guess.CodePage, name)
	}
}

func (s *sealing) listName() string {
	if s.part.Form == NewZip {
		return s.siteOf(s.list).entry
	}
	return placeOf(s.list)
}

// refuses reports whether a problem stops the seal. A folder that stays one can
// hold what no zip of ours would, and is of any size.
func (s *sealing) refuses(reason archive.Reason) bool {
	onlyInZips := reason == archive.Backslash || reason == archive.Duplicate || reason == archive.TooLarge
	return reason.Refused() && (s.part.Form == NewZip || !onlyInZips)
}
