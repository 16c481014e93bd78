package compare

import "github.com/fontseal/fontseal/app/internal/font"

// LineChange is one of a font's three statements of its line spacing, in each font's own units.
type LineChange struct {
	Table    string // "hhea", "typo" or "win"
	Old, New font.LineMetrics
}

// LineChanges returns the statements of line spacing that have changed, as a share of the em.
func (p Pair) LineChanges() (changes []LineChange) {
	old, new := p.Old.LineSpacing, p.New.LineSpacing
	scale := emScale(p.Old, p.New)
	differ := func(before, after int) bool {
		growth := float32(after) - float32(before)*scale
		return max(growth, -growth) > widthTolerance(spot{drawn: true}, scale)
	}
	for _, c := range []LineChange{{"hhea", old.Hhea, new.Hhea}, {"typo", old.Typo, new.Typo}, {"win", old.Win, new.Win}} {
		heightsDiffer := differ(c.Old.Ascender, c.New.Ascender) || differ(c.Old.Descender, c.New.Descender)
		if heightsDiffer || differ(c.Old.LineGap, c.New.LineGap) {
			changes = append(changes, c)
		}
	}
	return changes
}

// UseTypoChanged reports whether programs on Windows are now asked to follow another statement.
func (p Pair) UseTypoChanged() bool { return p.Old.LineSpacing.UseTypo != p.New.LineSpacing.UseTypo }
