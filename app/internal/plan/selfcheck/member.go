package selfcheck

import (
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/sfnt"
)

// member is one font of a release: a file, or one of a collection's.
type member struct {
	*font.Traits
	info sfnt.Info

	file   *judge.File
	index  int // in the file
	place  string
	format string // as from meantFormat, so that a misnamed font is one slip and not two

	style   font.Style
	slanted bool
	family  string // the same for all of a family's static and variable fonts
}

func (m *member) isWeb() bool { return IsWeb(m.file.Format) }

// IsWeb reports whether a format is for browsers.
func IsWeb(format sfnt.Format) bool {
	return format == sfnt.WOFF || format == sfnt.WOFF2 || format == sfnt.EOT
}

// build is a format, static or variable.
type build struct {
	format   string
	variable bool
}

func (m *member) build() build { return build{m.format, m.Variable} }

func (b build) String() string {
	if b.variable {
		return "variable " + b.format
	}
	return b.format
}

// membersOf returns the fonts that have names, in the order of the files.
func membersOf(files []*judge.File) (members []*member) {
	for _, f := range files {
		for i, m := range f.Members {
			if m.Family == "" || m.Traits == nil {
				continue
			}
			members = append(members, &member{
				Traits:  m.Traits,
				info:    m.Info,
				file:    f,
				index:   i,
				place:   f.Place(),
				format:  meantFormat(f),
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

func byStyleName(members []*member) [][]*member {
	return groupBy(members, func(m *member) font.Style { return m.style })
}
