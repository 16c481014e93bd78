package selfcheck

import (
	"fmt"
	"path"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font"
)

// Slips among the styles of a family. Detail says what is amiss with some of them.
const (
	StyleTwice           Kind = "style-twice" // in one folder and format
	SharedPostScriptName Kind = "shared-postscript-name"
	FormatLacksStyle     Kind = "format-lacks-style" // each place is a file that has the style
	OddVersion           Kind = "odd-version"
	OddLineSpacing       Kind = "odd-line-spacing"
	OddEmbedding         Kind = "odd-embedding"
)

func familySlips(members []*member) []Slip {
	files := fileNamesOf(members)
	slips := slices.Concat(stylesTwice(members), sharedPostScriptNames(members))
	for _, family := range groupBy(members, func(m *member) string { return m.family }) {
		slips = append(slips, missingStyles(family, files)...)
		slips = append(slips, disagreements(family)...)
	}
	return slips
}

// disagreements holds each font to those of its own build. Where those agree, a whole
// build may still be at odds with the rest, as last year's variable font is.
func disagreements(family []*member) (slips []Slip) {
	for _, alike := range groupBy(family, (*member).build) {
		slips = append(slips, oddOnesOut(alike)...)
	}
	if len(slips) > 0 {
		return slips
	}
	return oddOnesOut(family)
}

func slipsOf(kind Kind, members []*member, detail string) (slips []Slip) {
	for _, m := range members {
		slips = append(slips, Slip{kind, m.place, detail})
	}
	return slips
}

// stylesTwice finds a style that was exported under another's file name.
func stylesTwice(members []*member) (slips []Slip) {
	type slot struct {
		folder string
		build
		style font.Style

		axes string

		// A browser goes by the style sheet and not by names. So a web kit may give one
		// name to a style's subsets, to both its kinds of outlines, or to every weight.
		characters uint32
		trueType   bool
		classes    font.Classes
	}
	slotOf := func(m *member) slot {
		at := slot{folder: path.Dir(m.place), build: m.build(), style: m.style, axes: fmt.Sprint(m.Space.Axes)}
		if m.isWeb() {
			at.characters = m.Kept.Cmap
			at.trueType = m.TrueType
			at.classes = m.Classes
		}
		return at
	}
	for _, same := range groupBy(members, slotOf) {
		if len(same) > 1 {
			slips = append(slips, slipsOf(StyleTwice, same, same[0].info.Name)...)
		}
	}
	return slips
}

// sharedPostScriptNames finds styles of which a system would install only one.
func sharedPostScriptNames(members []*member) (slips []Slip) {
	type installed struct {
		build
		name string
	}
	installedAs := func(m *member) installed { return installed{m.build(), m.PostScriptName} }
	for _, same := range groupBy(members, installedAs) {
		otherStyle := func(m *member) bool { return m.style != same[0].style }
		if name := same[0].PostScriptName; name != "" && slices.ContainsFunc(same, otherStyle) {
			slips = append(slips, slipsOf(SharedPostScriptName, same, name)...)
		}
	}
	return slips
}
