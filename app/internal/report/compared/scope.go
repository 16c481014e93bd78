package compared

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/internal/text"
)

// fontSet holds a byte for each of a comparison's pairs, which is 1 for those in the
// set. It is a string so that it can be a map's key.
type fontSet string

func (s fontSet) has(pair int) bool { return s[pair] == 1 }

func (s fontSet) size() int { return strings.Count(string(s), "\x01") }

func (s fontSet) isAll() bool { return s.size() == len(s) }

func (s fontSet) union(other fontSet) fontSet {
	both := []byte(s)
	for i := range both {
		both[i] |= other[i]
	}
	return fontSet(both)
}

// maxTraits is how many a name may take.
const maxTraits = 3

// trait is something by which a release's fonts fall into groups.
type trait struct {
	of        func(compare.Font) string
	maxValues int    // past which naming them is no help
	phrase    string // with a place for the values, and one for the words so far
}

// traits stand in the order in which a phrase takes them up, as in "variable italic TTF fonts of Acme".
var traits = []trait{
	{func(f compare.Font) string { return string(f.Format) }, 3, "%s %s"},
	{curvesWord, 1, "%s %s"},
	{slopeWord, 1, "%s %s"},
	{variableWord, 1, "%s %s"},
	{func(f compare.Font) string { return f.Family }, 3, "%[2]s of %[1]s"},
	{func(f compare.Font) string { return f.Style }, 4, "%[2]s in %[1]s"},
}

func curvesWord(f compare.Font) string {
	if strings.HasPrefix(f.Outlines, "TrueType") {
		return "TrueType"
	}
	return "CFF"
}

func slopeWord(f compare.Font) string {
	if f.Classes.Slanted {
		return "italic"
	}
	return "upright"
}

func variableWord(f compare.Font) string {
	if len(f.Space.Axes) > 0 {
		return "variable"
	}
	return "static"
}

// describe names some of a comparison's fonts, or else a few of their files.
func (s fontSet) describe(pairs []compare.Pair) string {
	const maxNamed = 3
	if name, found := s.name(pairs); found {
		return name
	}
	var places []string
	for i, p := range pairs {
		if s.has(i) {
			places = append(places, p.New.Place)
		}
	}
	if len(places) > maxNamed {
		return fmt.Sprintf("%d of the %d fonts", len(places), len(pairs))
	}
	return text.Visible(text.List(places))
}

// name calls some fonts as their designer would, by as few traits as set them apart from the rest.
func (s fontSet) name(pairs []compare.Pair) (_ string, found bool) {
	switch {
	case s.size() == 1:
		return Title(pairs[strings.IndexByte(string(s), 1)]), true
	case s.isAll():
		return fmt.Sprintf("all %d fonts", s.size()), true
	}
	for count := 1; count <= maxTraits; count++ {
		for chosen := range uint(1) << len(traits) {
			if bits.OnesCount(chosen) != count {
				continue
			}
			if phrase, fits := s.describeBy(pairs, chosen); fits {
				return text.Visible(fmt.Sprintf("the %d %s", s.size(), phrase)), true
			}
		}
	}
	return "", false
}

// describeBy names the set by the traits whose bits are set, if no other font fits that name.
func (s fontSet) describeBy(pairs []compare.Pair, chosen uint) (phrase string, fits bool) {
	phrase = "fonts"
	excluded := make([]bool, len(pairs))
	for bit, t := range traits {
		if chosen&(1<<bit) == 0 {
			continue
		}
		var values []string
		for i, p := range pairs {
			if s.has(i) && len(values) <= t.maxValues && !slices.Contains(values, t.of(p.New)) {
				values = append(values, t.of(p.New))
			}
		}
		if len(values) > t.maxValues || slices.Contains(values, "") {
			return "", false
		}
		for i, p := range pairs {
			excluded[i] = excluded[i] || !slices.Contains(values, t.of(p.New))
		}
		phrase = fmt.Sprintf(t.phrase, text.List(values), phrase)
	}
	for i := range pairs {
		if !s.has(i) && !excluded[i] {
			return "", false
		}
	}
	return phrase, true
}
