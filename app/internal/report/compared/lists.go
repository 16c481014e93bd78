package compared

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// How many things a line names before it only counts. The JSON has them all.
const (
	maxFiles     = 6
	maxTables    = 30
	maxWithCodes = 8 // characters, of which many look alike
	everything   = math.MaxInt32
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

// withCode adds its code to a character that stands as itself.
func withCode(name string, r rune) string {
	if name == Code(r) {
		return name
	}
	return name + " (" + Code(r) + ")"
}

// Codes gives a glyph's character, or its variation sequence as in "U+0030 U+FE00". It is
// empty for a glyph that has neither.
func Codes(g compare.Glyph) string {
	switch {
	case g.Character == compare.NoCharacter:
		return ""
	case g.Selector == 0:
		return Code(g.Character)
	}
	return Code(g.Character) + " " + Code(g.Selector)
}

// number writes up to two decimals, with a true minus sign.
func number[N int | float32](n N) string {
	rounded := math.Round(100*float64(n))/100 + 0 // adding 0 makes 0 of -0
	return strings.Replace(strconv.FormatFloat(rounded, 'f', -1, 64), "-", "−", 1)
}
