package report

import (
	"slices"
	"strings"

	"github.com/fontseal/fontseal/internal/text"
)

// aspect is a side of a font as its designer would name it, with the tables that
// hold it.
type aspect struct {
	words     []string
	plural    bool
	principal bool // worth naming even when it has not changed
	tags      []string
}

// aspects stand in the order in which a sentence names them.
var aspects = []aspect{
	{[]string{"outlines"}, true, true, []string{"glyf", "loca", "CFF ", "CFF2", "gvar", "VARC"}},
	{[]string{"spacing"}, false, true, []string{"hmtx", "vmtx", "HVAR", "VVAR", "VORG", "trak"}},
	{[]string{"kerning"}, false, true, []string{"GPOS", "kern", "kerx", "ankr"}},
	{[]string{"names", "licence text"}, true, true, []string{"name"}},
	{[]string{"character map"}, false, false, []string{"cmap"}},
	{[]string{"layout features"}, true, false, []string{"GSUB", "GDEF", "JSTF", "MATH", "morx", "mort", "feat", "prop", "Silf", "Sill", "Glat", "Gloc", "Feat"}},
	{[]string{"style and embedding settings"}, true, false, []string{"OS/2", "STAT", "PCLT"}},
	{[]string{"line metrics"}, true, false, []string{"hhea", "vhea", "MVAR", "BASE"}},
	{[]string{"variation axes"}, true, false, []string{"fvar", "avar"}},
	{[]string{"colour glyphs"}, true, false, []string{"COLR", "CPAL", "SVG ", "CBDT", "CBLC", "sbix"}},
	{[]string{"bitmaps"}, true, false, []string{"EBDT", "EBLC", "EBSC", "bdat", "bloc"}},
	{[]string{"hinting"}, false, false, []string{"fpgm", "prep", "cvt ", "cvar", "gasp", "hdmx", "LTSH", "VDMX"}},
	{[]string{"glyph names"}, true, false, []string{"post"}},
	{[]string{"glyph count and limits"}, true, false, []string{"maxp"}},
	{[]string{"metadata"}, false, false, []string{"meta", "ltag", "FFTM"}},
	{[]string{"content credentials"}, true, false, []string{"C2PA"}},
	{[]string{"header"}, false, false, []string{"head", "bhed"}},
}

// maxUnknownNamed bounds the tables of no known kind that a sentence names.
const maxUnknownNamed = 3

func (a aspect) heldByAny(tags []string) bool {
	return slices.ContainsFunc(a.tags, func(tag string) bool { return slices.Contains(tags, tag) })
}

func aspectOf(tag string) (aspect, bool) {
	for _, a := range aspects {
		if slices.Contains(a.tags, tag) {
			return a, true
		}
	}
	return aspect{}, false
}

// Aspects says what the tables hold in a designer's words, each once and the
// weightiest first, for text.List to join. A table of no known kind is named by
// its tag.
func Aspects(tags []string) []string {
	words, _ := describeTables(tags)
	return words
}

// describeTables also reports whether the words, joined, take a plural verb.
func describeTables(tags []string) (words []string, plural bool) {
	for _, a := range aspects {
		if a.heldByAny(tags) {
			words = append(words, a.words...)
			plural = plural || a.plural
		}
	}
	var unknown []string
	for _, tag := range tags {
		if _, known := aspectOf(tag); !known {
			unknown = append(unknown, "table "+quotedTag(tag))
		}
	}
	if len(unknown) > maxUnknownNamed {
		return append(words, text.Count(len(unknown), "unknown table")), true
	}
	words = append(words, unknown...)
	return words, plural || len(words) > 1
}

func quotedTag(tag string) string { return "“" + text.Visible(strings.TrimRight(tag, " ")) + "”" }
