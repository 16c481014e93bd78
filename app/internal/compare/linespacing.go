package compare

import (
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// LineSpacing is what became of a font's line spacing.
type LineSpacing struct {
	Spot    int // the first at which it differs
	Changes []LineChange

	// Whether programs on Windows are asked to follow the typographic metrics.
	OldUsesTypo, NewUsesTypo bool
}

// LineChange is one of a font's three statements of its line spacing, in each font's own units.
type LineChange struct {
	Table    string // "hhea", "typo" or "win"
	Old, New font.LineMetrics
}

// compareLineSpacing finds the statements that have changed, as a share of the em.
func compareLineSpacing(oldFont, newFont member, spots []spot) (found LineSpacing) {
	old, new := lineSpacings(oldFont, newFont, spots)
	found.OldUsesTypo, found.NewUsesTypo = old[0].UseTypo, new[0].UseTypo
	scale := emScale(oldFont.Font, newFont.Font)
	for at := 0; at < len(old) && found.Changes == nil; at++ {
		tolerance := widthTolerance(spot{drawn: len(old) == 1 || spots[at].drawn}, scale)
		differ := func(before, after int) bool { return distance(before, after, scale) > tolerance }
		o, n := old[at], new[at]
		for _, c := range []LineChange{{"hhea", o.Hhea, n.Hhea}, {"typo", o.Typo, n.Typo}, {"win", o.Win, n.Win}} {
			heightsDiffer := differ(c.Old.Ascender, c.New.Ascender) || differ(c.Old.Descender, c.New.Descender)
			if heightsDiffer || differ(c.Old.LineGap, c.New.LineGap) {
				found.Spot = at
				found.Changes = append(found.Changes, c)
			}
		}
	}
	return found
}

// lineSpacings returns two fonts' line spacing at each spot. It returns their defaults alone if
// neither's varies, or if that can't be read; MVAR is then still named among the tables.
func lineSpacings(oldFont, newFont member, spots []spot) (old, new []font.LineSpacing) {
	if oldFont.tables.Has("MVAR") || newFont.tables.Has("MVAR") {
		var oldLocations, newLocations []font.Location
		for _, s := range spots {
			oldLocations = append(oldLocations, s.Old)
			newLocations = append(newLocations, s.New)
		}
		old, oldErr := outline.LineSpacings(oldFont.tables, oldLocations)
		new, newErr := outline.LineSpacings(newFont.tables, newLocations)
		if oldErr == nil && newErr == nil {
			return old, new
		}
	}
	return []font.LineSpacing{oldFont.tables.LineSpacing()}, []font.LineSpacing{newFont.tables.LineSpacing()}
}
