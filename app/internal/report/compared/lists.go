package compared

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// How many things a line names before it only counts. The JSON has them all.
const (
	maxNamedInWarning = 6
	maxFiles          = 40
	maxTables         = 30
	maxGlyphNames     = 30
	maxCharacters     = 60
	maxWithCodes      = 8
)

type facts []report.Fact

// add passes over an empty value, and makes any other safe to show.
func (all *facts) add(name, value string) {
	if value != "" {
		*all = append(*all, report.Fact{Name: name, Value: text.Visible(value)})
	}
}

// grouped collects things under keys, in the order in which the keys first came.
type grouped []group

type group struct {
	key     string
	members []string
}

func (all *grouped) add(key, member string) {
	i := slices.IndexFunc(*all, func(g group) bool { return g.key == key })
	if i < 0 {
		*all = append(*all, group{key, []string{member}})
		return
	}
	if g := &(*all)[i]; g.members[len(g.members)-1] != member {
		g.members = append(g.members, member)
	}
}

// Character is a character as itself where that can be read in a list, and otherwise
// its code. One written from right to left would reorder its neighbours.
func Character(r rune) string {
	properties, _ := bidi.LookupRune(r)
	rightToLeft := properties.Class() == bidi.R || properties.Class() == bidi.AL || properties.Class() == bidi.AN
	if rightToLeft || !unicode.In(r, unicode.L, unicode.N, unicode.P, unicode.S) || text.Visible(string(r)) != string(r) {
		return Code(r)
	}
	return string(r)
}

// Code is a character as in "U+0078".
func Code(r rune) string { return fmt.Sprintf("%U", r) }

// characters counts and names some characters. A few get their codes as well, since
// many look alike.
func characters(all []rune) string {
	if len(all) == 0 {
		return ""
	}
	var named []string
	for _, r := range all[:min(maxCharacters, len(all))] {
		name := Character(r)
		if len(all) <= maxWithCodes && name != Code(r) {
			name += " (" + Code(r) + ")"
		}
		named = append(named, name)
	}
	return text.Count(len(all), "character") + ": " + strings.Join(named, " ") + text.AndMore(len(all)-len(named))
}

// glyphs counts some glyphs, and names those that have names.
func glyphs(names []string) string {
	if len(names) == 0 {
		return ""
	}
	count := text.Count(len(names), "glyph") + " that no character reaches"
	named := withNames(names)
	if len(named) == 0 {
		return count
	}
	named = named[:min(maxGlyphNames, len(named))]
	return count + ": " + strings.Join(named, ", ") + text.AndMore(len(names)-len(named))
}

func withNames(names []string) []string {
	return slices.DeleteFunc(append([]string{}, names...), func(name string) bool { return name == "" })
}
