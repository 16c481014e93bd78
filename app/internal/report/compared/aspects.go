package compared

import (
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// Sentence says in a designer's words how a font differs.
func Sentence(p compare.Pair) string {
	const maxNamed = 6
	switch {
	case p.NewIsSubset():
		return fmt.Sprintf("The new font is a subset of the old one, with %d of its %d characters.",
			p.New.Characters, p.Old.Characters)
	case p.OldIsSubset():
		return fmt.Sprintf("The old font is a subset of the new one, with %d of its %d characters.",
			p.Old.Characters, p.New.Characters)
	}
	all := findingsOf(p)
	slices.SortStableFunc(all, func(a, b finding) int { return a.topic.rank - b.topic.rank })
	var words []string
	for _, f := range all {
		word := f.topic.aspect
		if f.topic == alsoDiffers {
			word = f.key
		}
		if word != "" && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	if len(words) == 0 {
		words = []string{"tables"}
	}
	if len(words) > maxNamed {
		words = append(words[:maxNamed-1], "more")
	}
	return "The font differs in its " + text.List(words) + "."
}

// remainders say what a difference in some tables comes to, when nothing was found that
// would account for it.
var remainders = []struct {
	tags        []string
	accountedBy []string // topics' aspects
	words       string
}{
	{[]string{"glyf", "loca", "gvar", "hmtx", "HVAR"}, glyphAspects, "glyph storage"},
	{[]string{"CFF ", "CFF2"}, glyphAspects, "hinting or glyph storage"},
	{[]string{"COLR", "CPAL", "SVG "}, []string{"colours", "characters"}, "palettes or colour data"},
	{[]string{"cmap"}, glyphAspects, "character map"},
	{[]string{"post"}, glyphAspects, "glyph names or underline"},
	{[]string{"GPOS", "kern", "kerx", "ankr"}, []string{"kerning"}, "glyph positioning"},
	{[]string{"GSUB", "GDEF"}, []string{"features"}, "layout rules"},
	{[]string{"fvar"}, []string{"axes", "named instances", "names"}, "axis records"},
	{[]string{"avar"}, []string{"axes"}, "mapping of axes"},
	{[]string{"name"}, []string{"names", "licence", "version", "version text", "copyright"}, "name records"},
	{[]string{"OS/2"}, slices.Concat(glyphAspects, []string{"line spacing", "embedding permissions", "style settings"}),
		"style settings"},
	{[]string{"MVAR"}, []string{"line spacing", "axes"}, "varying metrics"},
	{[]string{"vmtx", "VVAR", "VORG"}, nil, "vertical spacing"},
	{[]string{"STAT"}, []string{"axes", "named instances"}, "style attributes"},
}

var glyphAspects = []string{
	"outlines", "outline format", "spacing", "characters", "unencoded glyphs", "variation sequences",
}

// summaryTables only sum up the other tables, but for the fields that have findings of their own.
var summaryTables = []string{"head", "hhea", "maxp"}

// otherAspects names what differs beyond some findings.
func otherAspects(p compare.Pair, found findings) (words []string) {
	told := map[string]bool{}
	for _, f := range found {
		told[f.topic.aspect] = true
	}
	if p.Hints {
		words = append(words, "hinting")
	}
	if p.OverlapFlags {
		words = append(words, "overlap flags")
	}
	if p.Metadata {
		words = append(words, "web font metadata")
	}
	accounted := slices.Clone(summaryTables)
	if p.Hints || p.OverlapFlags {
		accounted = append(accounted, "glyf", "loca")
	}
	for _, r := range remainders {
		differs := slices.ContainsFunc(r.tags, func(tag string) bool {
			return slices.Contains(p.Tables, tag) && !slices.Contains(accounted, tag)
		})
		isTold := slices.ContainsFunc(r.accountedBy, func(aspect string) bool { return told[aspect] })
		switch {
		case differs && p.Glyphs == nil && slices.Equal(r.accountedBy, glyphAspects):
			words = append(words, "glyphs")
		case differs && !isTold:
			words = append(words, r.words)
		}
		accounted = append(accounted, r.tags...)
	}
	rest := slices.DeleteFunc(slices.Clone(p.Tables), func(tag string) bool { return slices.Contains(accounted, tag) })
	words = append(words, report.Aspects(rest)...)
	if len(words) == 0 && len(found) == 0 {
		return []string{"header"}
	}
	slices.Sort(words)
	return slices.Compact(words)
}
