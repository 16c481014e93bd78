package plan

import (
	"fmt"
	"strings"
	"unicode/utf8"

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
		name := step.File.Place()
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
			s.notes.add(ZipBackslash, "", f.Place())
		}
	}
	s.checkCodePage()
}

// checkCodePage lets a name in a code page into the list only if the user has named
// that code page, or an earlier list has the name so.
func (s *sealing) checkCodePage() {
	page := s.release.CodePage()
	for i, f := range s.files {
		listed := s.part.Steps[i].Listed
		switch {
		case !f.InCodePage() || !isFromCodePage(listed, page):
		case s.release.PageNamed && !strings.ContainsRune(listed, utf8.RuneError):
			s.notes.add(ReadInCodePage, page.String(), f.Place())
		case s.release.PageNamed || f.Listed == "":
			s.stop(Obstacle{Kind: UnknownCodePage, Path: s.release.Path, Readings: s.release.Readings()})
			return
		}
	}
}

// isFromCodePage reports whether a part of a path owes any character to a code
// page. Where that is not known, such a character is spelt with a percent sign.
func isFromCodePage(name string, page *archive.CodePage) bool {
	if page == nil {
		return strings.Contains(name, "%")
	}
	return strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf })
}

func (s *sealing) listName() string {
	if s.part.Form == NewZip {
		return s.siteOf(s.list).entry
	}
	return s.list.Place()
}

// refuses reports whether a problem stops the seal. A folder that stays one can
// hold what no zip of ours would, and is of any size.
func (s *sealing) refuses(reason archive.Reason) bool {
	onlyInZips := reason == archive.Backslash || reason == archive.Duplicate || reason == archive.TooLarge
	return reason.Refused() && (s.part.Form == NewZip || !onlyInZips)
}
