package plan

import (
	"bytes"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/fontseal/fontseal/app/internal/secrets"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/internal/text"
)

// This file names what a release ships that its foundry may not have meant to,
// and what sealing makes untrue.

// noteContents must follow checkContents, whose insights it uses.
func (s *sealing) noteContents() {
	for _, step := range s.omitted {
		if step.Why == IsHistory {
			s.notes.add(LeavesOutHistory, "", topmost(step.File.Place(), source.IsVersionControl))
		}
	}
	anyChanges := s.changingFolders()["."]
	for i := range s.part.Steps {
		if step := &s.part.Steps[i]; !step.Blocked() {
			s.noteShipped(step, s.insights[i], anyChanges)
		}
	}
}

func (s *sealing) noteShipped(step *Step, found insight, anyChanges bool) {
	place := step.File.Place()
	isHidden := func(name string) bool { return strings.HasPrefix(name, ".") }
	isSource := func(name string) bool { return source.KindOf(name) == source.FontSource }
	switch {
	case s.repositoryOf(step.File) != "":
		s.notes.add(ShipsHistory, "", s.repositoryOf(step.File))
	case topmost(place, isHidden) != "":
		s.notes.add(ShipsHidden, "", topmost(place, isHidden))
	case topmost(place, isSource) != "":
		s.notes.add(ShipsSource, "", topmost(place, isSource))
	case mayHoldFonts(place, found):
		s.notes.add(ShipsArchive, "", place)
	}

	isSeal := path.Base(place) == sums.Name && step.Label.Deed != NoLabel
	if found.checksums && !isSeal && anyChanges {
		s.notes.add(VoidsChecksums, "", place)
	}
}

// mayHoldFonts reports whether a file is an archive that has fonts, or could have.
func mayHoldFonts(place string, found insight) bool {
	kind := source.KindOf(place)
	switch {
	case found.Kind != secrets.Nothing:
		return true
	case found.Archive:
		return found.HasFonts && kind != source.Document
	default:
		return kind == source.Archive && found.standIn == ""
	}
}

// topmost returns a place up to its first name that is of some sort, or "" if
// none is. A note thus names a folder once, and not each file in it.
func topmost(place string, isOfSort func(name string) bool) string {
	names := strings.Split(place, "/")
	return strings.Join(names[:slices.IndexFunc(names, isOfSort)+1], "/")
}

// changingFolders returns the places of the folders in which sealing changes a file,
// at any depth. The top is ".".
func (s *sealing) changingFolders() map[string]bool {
	folders := map[string]bool{}
	for i := range s.part.Steps {
		step := &s.part.Steps[i]
		if !step.Changes() && step.Why != CopyDone {
			continue
		}
		for folder := path.Dir(step.File.Place()); !folders[folder]; folder = path.Dir(folder) {
			folders[folder] = true
		}
	}
	return folders
}

// checksumName matches what lists of checksums are called, and their signatures.
var checksumName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(md5|sha\d*|b2|b3|check)[-_]?sums?(\.(txt|asc|sig|gpg|minisig))*$|\.(md5|sha\d+|sfv)(sums?)?$`)
})

// checksumLine matches a line about a font from md5sum, sha256sum and their kin,
// in GNU's form or BSD's.
var checksumLine = sync.OnceValue(func() *regexp.Regexp {
	const font = `\.(ttf|otf|ttc|otc|woff)`
	return regexp.MustCompile(`(?im)^\\?[0-9a-f]{32,128}[ \t]+\S.*` + font + `\s*$|^[\w-]+ ?\(.+` + font + `\) ?= ?[0-9a-f]{32,128}\s*$`)
})

// isChecksums reports whether a file lists checksums, by its name or its content.
func isChecksums(name string, start []byte) bool {
	name = path.Base(strings.ReplaceAll(name, `\`, "/"))
	if checksumName().MatchString(name) {
		return true
	}
	content := bytes.ToLower(text.Decode(start))
	namesFont := func(extension string) bool { return bytes.Contains(content, []byte(extension)) }
	// The pattern is slow, and a font's source has thousands of files that name no font.
	return slices.ContainsFunc([]string{".tt", ".ot", ".woff"}, namesFont) && checksumLine().Match(content)
}

// checksumsWithin is how far into a file a line about a font is looked for.
const checksumsWithin = 8 << 10
