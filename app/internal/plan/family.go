package plan

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/sfnt"
)

// Notes about the styles of a family. Detail says what is amiss with some of them.
const (
	StyleTwice           NoteKind = "style-twice" // in one folder and format
	SharedPostScriptName NoteKind = "shared-postscript-name"
	FormatLacksStyle     NoteKind = "format-lacks-style" // each place is a file that has the style
	OddVersion           NoteKind = "odd-version"
	OddLineSpacing       NoteKind = "odd-line-spacing"
	OddEmbedding         NoteKind = "odd-embedding"
)

// member is one font of a release: a file, or one of a collection's.
type member struct {
	sfnt.Info
	traits *font.Traits

	place   string
	format  string // as from formatOf
	style   font.Style
	slanted bool
	family  string // the same for all of a family's static and variable fonts
}

// kind is a format, static or variable.
type kind struct {
	format   string
	variable bool
}

func (m *member) kind() kind { return kind{m.format, m.traits.Variable} }

func (k kind) String() string {
	if k.variable {
		return "variable " + k.format
	}
	return k.format
}

func (s *sealing) noteFamilies() {
	members := membersOf(s.files)
	files := fileNamesOf(members)
	slips := slices.Concat(stylesTwice(members), sharedPostScriptNames(members))
	for _, family := range groupBy(members, func(m *member) string { return m.family }) {
		slips = append(slips, missingStyles(family, files)...)
		for _, alike := range groupBy(family, (*member).kind) {
			slips = append(slips, oddOnesOut(alike)...)
		}
	}
	s.noteSlips(slices.DeleteFunc(slips, s.saidOfItsStyle()))
}

// saidOfItsStyle returns a test for the slips that only repeat a note on how a font
// differs from the other files of its own style.
func (s *sealing) saidOfItsStyle() func(slip) bool {
	repeats := map[NoteKind]NoteKind{WebFontVersion: OddVersion, OlderVersion: OddVersion, WebFontLineSpacing: OddLineSpacing}
	said := map[slip]bool{}
	for _, note := range s.notes.all {
		for _, place := range note.Places {
			said[slip{kind: repeats[note.Kind], place: place}] = true
		}
	}
	return func(found slip) bool { return said[slip{kind: found.kind, place: found.place}] }
}

// membersOf returns the fonts that have names, in the order of the files.
func membersOf(files []*judge.File) (members []*member) {
	for _, f := range files {
		for _, m := range f.Members {
			if m.Family == "" || m.Traits == nil {
				continue
			}
			members = append(members, &member{
				Info:    m.Info,
				traits:  m.Traits,
				place:   placeOf(f.Input),
				format:  formatOf(f),
				style:   font.StyleOf(m.Info),
				slanted: m.Traits.Classes.Slanted || saysSlanted(m.Style),
				family:  familyOf(m.Info),
			})
		}
	}
	// A converter may make "Acme, Light" into "Acme Light, Regular", so a style is of
	// the widest family that any of its files names.
	for _, files := range byStyleName(members) {
		widest := slices.MinFunc(files, func(a, b *member) int { return len(a.family) - len(b.family) }).family
		for _, m := range files {
			m.family = widest
		}
	}
	return members
}

// saysSlanted is for the italics that are not flagged as such.
func saysSlanted(style string) bool {
	style = strings.ToLower(style)
	return strings.Contains(style, "italic") || strings.Contains(style, "oblique")
}

// familyOf leaves out the word by which a variable font is installed beside its static ones.
func familyOf(info sfnt.Info) string {
	isGap := func(r rune) bool { return unicode.IsSpace(r) || r == '-' || r == '_' }
	isMark := func(word string) bool { return word == "variable" || word == "var" || word == "vf" }
	family := strings.Join(slices.DeleteFunc(strings.FieldsFunc(strings.ToLower(info.Family), isGap), isMark), "")
	return strings.TrimSuffix(strings.TrimSuffix(family, "variable"), "vf") // as in "AcmeVF"
}

// groupBy keeps the order of the members, and of each group's first.
func groupBy[K comparable](members []*member, keyOf func(*member) K) (groups [][]*member) {
	index := map[K]int{}
	for _, m := range members {
		key := keyOf(m)
		if _, known := index[key]; !known {
			index[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], m)
	}
	return groups
}

func slipsOf(kind NoteKind, members []*member, detail string) (slips []slip) {
	for _, m := range members {
		slips = append(slips, slip{kind, m.place, detail})
	}
	return slips
}

// stylesTwice finds a style that was exported under another's file name.
func stylesTwice(members []*member) (slips []slip) {
	type slot struct {
		folder string
		kind
		style font.Style

		axes string

		// A browser goes by the style sheet and not by names. So a web kit may give one
		// name to a style's subsets, to both its kinds of outlines, or to every weight.
		characters uint32
		trueType   bool
		classes    font.Classes
	}
	slotOf := func(m *member) slot {
		at := slot{folder: path.Dir(m.place), kind: m.kind(), style: m.style, axes: fmt.Sprint(m.traits.Space.Axes)}
		if m.format == formatWOFF || m.format == formatWOFF2 || m.format == formatEOT {
			at.characters = m.traits.CharacterSum()
			at.trueType = m.traits.TrueType
			at.classes = m.traits.Classes
		}
		return at
	}
	for _, same := range groupBy(members, slotOf) {
		if len(same) > 1 {
			slips = append(slips, slipsOf(StyleTwice, same, same[0].Name)...)
		}
	}
	return slips
}

// sharedPostScriptNames finds styles of which a system would install only one.
func sharedPostScriptNames(members []*member) (slips []slip) {
	type installed struct {
		kind
		name string
	}
	installedAs := func(m *member) installed { return installed{m.kind(), m.traits.PostScriptName} }
	for _, same := range groupBy(members, installedAs) {
		otherStyle := func(m *member) bool { return m.style != same[0].style }
		if name := same[0].traits.PostScriptName; name != "" && slices.ContainsFunc(same, otherStyle) {
			slips = append(slips, slipsOf(SharedPostScriptName, same, name)...)
		}
	}
	return slips
}
