package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan/selfcheck"
	"github.com/fontseal/fontseal/internal/text"
)

// Notes that hold a release to those in the catalogue. Each Detail names the earlier
// release, and what it had.
const (
	VersionReused      NoteKind = "version-reused" // shipped before with other content
	LineSpacingChanged NoteKind = "line-spacing-changed"
	CharactersRemoved  NoteKind = "characters-removed"
	EmbeddingChanged   NoteKind = "embedding-changed"
	StyleRemoved       NoteKind = "style-removed"    // the places are the styles' names
	CatalogueUnread    NoteKind = "catalogue-unread" // Detail is the cause, and the place is the release
)

// newFont is one font of the release that is being sealed.
type newFont struct {
	judge.Member
	place string
}

// noteHistory holds the release to what was shipped before.
func (s *sealing) noteHistory() {
	if s.Catalogue == nil {
		return
	}
	var fonts []newFont
	var families []string
	for _, f := range s.files {
		for _, member := range f.Members {
			if member.Traits != nil && member.Family != "" {
				fonts = append(fonts, newFont{member, f.Place()})
				families = append(families, member.Family)
			}
		}
	}
	history, troubles := s.readHistory(families)
	for _, trouble := range troubles {
		s.notes.add(CatalogueUnread, trouble, s.release.Path)
	}
	for _, family := range history {
		key := catalogue.FamilyKey(family.Name)
		isOther := func(f newFont) bool { return catalogue.FamilyKey(f.Family) != key }
		own := slices.DeleteFunc(slices.Clone(fonts), isOther)
		for _, edition := range family.Editions {
			s.noteReusedVersions(own, edition)
		}
		if last := lastBefore(own, family); last != nil {
			s.noteLostStyles(fonts, key, last.Release)
			s.noteLostCharacters(own, *last)
			for _, f := range own {
				s.noteSettings(f, *last)
			}
		}
	}
}

func (s *sealing) readHistory(families []string) (history []catalogue.Family, troubles []string) {
	opened, err := s.Catalogue()
	if err == nil {
		troubles = slices.Clone(opened.Damaged)
		history, err = opened.History(families)
	}
	if err != nil {
		troubles = append(troubles, err.Error())
	}
	return history, troubles
}

// lastBefore returns the release that customers would update from: the newest that is
// not withdrawn, and not of a later version. A fix to 1.x is not held to 2.0. Of several
// packages of that version, it is the one with counterparts of the most fonts.
func lastBefore(fonts []newFont, family catalogue.Family) (last *catalogue.Edition) {
	newest := slices.MaxFunc(fonts, func(a, b newFont) int { return a.Traits.Version.Compare(b.Traits.Version) })
	fit := func(edition catalogue.Edition) (count int) {
		for _, f := range fonts {
			if _, sameKind := counterparts(f, edition); sameKind {
				count++
			}
		}
		return count
	}
	for _, edition := range slices.Backward(family.Editions) {
		if edition.Withdrawn != "" || edition.Version.Compare(newest.Traits.Version) > 0 {
			continue
		}
		if last == nil || edition.IsCompanionOf(*last) && fit(edition) > fit(*last) {
			last = &edition
		}
	}
	return last
}

// counterparts returns an edition's fonts of a font's style: those of its own kind of
// file, if there are any.
func counterparts(f newFont, edition catalogue.Edition) (found []catalogue.Font, sameKind bool) {
	style := font.StyleOf(f.Info)
	var ofKind, others []catalogue.Font
	for _, old := range edition.Fonts {
		switch {
		case old.StyleKey() != style:
		case old.Build.Kind == f.Traits.Build.Kind:
			ofKind = append(ofKind, old)
		case old.Build.Variable == f.Traits.Variable:
			others = append(others, old)
		}
	}
	if len(ofKind) > 0 {
		return ofKind, true
	}
	return others, false
}

// noteReusedVersions names a font that takes the place of another of its version. One
// that is only added beside it, such as a further subset, replaces nothing.
func (s *sealing) noteReusedVersions(fonts []newFont, edition catalogue.Edition) {
	present := map[font.Build]bool{}
	for _, f := range fonts {
		present[f.Traits.Build] = true
	}
	for _, f := range fonts {
		olds, sameKind := counterparts(f, edition)
		isSame := func(old catalogue.Font) bool { return old.Build == f.Traits.Build }
		isReplaced := func(old catalogue.Font) bool {
			return old.Version.Compare(f.Traits.Version) == 0 && !present[old.Build]
		}
		if sameKind && !slices.ContainsFunc(olds, isSame) && slices.ContainsFunc(olds, isReplaced) {
			version := cmp.Or(f.Traits.Version.Number(), "none")
			s.notes.add(VersionReused, fmt.Sprintf("%s, as in %s", version, edition.Name), f.place)
		}
	}
}

// noteSettings says nothing where any of the earlier fonts of the style agrees.
func (s *sealing) noteSettings(f newFont, last catalogue.Edition) {
	olds, _ := counterparts(f, last)
	if len(olds) == 0 {
		return
	}
	sameSpacing := func(old catalogue.Font) bool {
		return old.LineSpacing.Matches(old.UnitsPerEm, f.Traits.LineSpacing, f.Traits.UnitsPerEm)
	}
	if !slices.ContainsFunc(olds, sameSpacing) {
		s.notes.add(LineSpacingChanged, last.Name, f.place)
	}
	if !slices.ContainsFunc(olds, func(old catalogue.Font) bool { return old.Embedding == f.Embedding }) {
		detail := fmt.Sprintf("“%s”, where %s had “%s”", f.Embedding, last.Name, olds[0].Embedding)
		s.notes.add(EmbeddingChanged, detail, f.place)
	}
}

// noteLostCharacters takes the files of one style and kind together, since a web font may
// be split into subsets, and split differently the next time.
func (s *sealing) noteLostCharacters(fonts []newFont, last catalogue.Edition) {
	type group struct {
		font.Style
		font.Kind
	}
	groupOf := func(f newFont) group { return group{font.StyleOf(f.Info), f.Traits.Build.Kind} }
	present := map[group]font.Set{}
	for _, f := range fonts {
		present[groupOf(f)] = present[groupOf(f)].Union(f.Traits.Characters)
	}
	controls := font.Set{{First: 0, Last: ' ' - 1}, {First: unicode.MaxASCII, Last: 0x9F}}
	details := map[group]string{}
	for _, f := range fonts {
		g := groupOf(f)
		if _, known := details[g]; !known {
			olds, sameKind := counterparts(f, last)
			var shipped font.Set
			for _, old := range olds {
				shipped = shipped.Union(last.Characters(old))
			}
			details[g] = ""
			// A first web font may be cut down on purpose, and takes nothing from anyone.
			if lost := shipped.Minus(present[g]).Minus(controls); len(lost) > 0 && (sameKind || !selfcheck.IsWeb(g.Format)) {
				details[g] = fmt.Sprintf("%s had: %s", last.Name, someCodes(lost))
			}
		}
		if details[g] != "" {
			s.notes.add(CharactersRemoved, details[g], f.place)
		}
	}
}

func someCodes(set font.Set) string {
	const most = 8
	var codes []string
	for code := range set.All() {
		if len(codes) == most {
			return text.List(append(codes, fmt.Sprintf("%d more", set.Len()-most)))
		}
		codes = append(codes, fmt.Sprintf("%U", code))
	}
	return text.List(codes)
}

// noteLostStyles counts a named instance as a style, so that static fonts may give way
// to a variable one. It also looks at the family's kin by name, since a font without a
// typographic name is a family of its own, such as "Acme Light".
func (s *sealing) noteLostStyles(fonts []newFont, familyKey string, last *catalogue.Release) {
	if len(s.Only) > 0 { // a part of a release lacks styles on purpose
		return
	}
	present := map[font.Style]bool{}
	for _, f := range fonts {
		present[font.StyleOf(f.Info)] = true
		for _, instance := range f.Traits.Space.Instances {
			present[catalogue.Font{Family: f.Family, Style: instance.Name}.StyleKey()] = true
		}
	}
	for _, old := range last.Fonts() {
		oldKey := catalogue.FamilyKey(old.Family)
		if oldKey == "" || !strings.HasPrefix(oldKey, familyKey) && !strings.HasPrefix(familyKey, oldKey) {
			continue
		}
		livesOn := func(instance catalogue.Instance) bool {
			return present[catalogue.Font{Family: old.Family, Style: instance.Style}.StyleKey()]
		}
		// A variable font is called after its default, which may move.
		if !present[old.StyleKey()] && !slices.ContainsFunc(old.Instances, livesOn) {
			s.notes.add(StyleRemoved, last.Name, old.Name())
		}
	}
}
