package compare

import (
	"cmp"
	"slices"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// NoCharacter stands for the character of a glyph that has none.
const NoCharacter rune = -1

// Overlay is a redrawn glyph, for showing old and new together.
type Overlay struct {
	Character rune
	Name      string       // the glyph's, if it has one
	Old, New  outline.Path // on an em of 1

	// Where the outlines at the default location are the same, one of these says
	// what is not.
	Instance string // the location that they were taken from instead
	Colours  bool
}

// overlays returns up to limit of the redrawn glyphs.
func (d *drawings) overlays(redrawn []glyphPair, limit int) []Overlay {
	if limit == 0 {
		return nil
	}
	chosen := d.mostTelling(redrawn, limit)
	overlays := make([]Overlay, len(chosen))
	furthest := map[int]float64{} // for those that are the same at the default location
	for i, pair := range chosen {
		o := &overlays[i]
		*o = Overlay{Character: pair.character, Name: d.name(pair)}
		o.Old, o.New = d.paths(pair)
		if !d.redrawnAtDefault(pair) {
			o.Colours = d.old.glyphs[pair.old].colours != d.new.glyphs[pair.new].colours
			furthest[i] = 0
		}
	}
	if len(furthest) > 0 {
		// Where a font can't be moved, its default outlines are shown.
		_ = d.atEachInstance(func(instance string) error {
			for i := range furthest {
				old, new := d.paths(chosen[i])
				if gap := widestGap(old, new); gap > furthest[i] {
					furthest[i] = gap
					overlays[i].Old, overlays[i].New = old, new
					overlays[i].Instance = instance
				}
			}
			return nil
		})
	}
	toEm := outline.Matrix{XX: 1 / d.unitsPerEm, YY: 1 / d.unitsPerEm}
	for i, o := range overlays {
		overlays[i].Old = o.Old.Transformed(toEm)
		overlays[i].New = o.New.Transformed(toEm)
	}
	return overlays
}

// mostTelling puts letters and figures first, and last the glyphs that look as they
// did. A new compiler may start every contour at another point.
func (d *drawings) mostTelling(redrawn []glyphPair, limit int) []glyphPair {
	const maxLookedAt, unseen = 2000, 0.001 // glyphs; of the em
	rank := func(pair glyphPair) int {
		if unicode.IsLetter(pair.character) || unicode.IsDigit(pair.character) {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(redrawn, func(a, b glyphPair) int { return cmp.Compare(rank(a), rank(b)) })
	var visible, subtle []glyphPair
	for _, pair := range redrawn[:min(max(limit, maxLookedAt), len(redrawn))] {
		if len(visible) == limit {
			break
		}
		if old, new := d.paths(pair); alike(old, new, unseen*d.unitsPerEm) {
			subtle = append(subtle, pair)
		} else {
			visible = append(visible, pair)
		}
	}
	all := append(visible, subtle...)
	return all[:min(limit, len(all))]
}

// widestGap returns how far a point has moved at most, between two outlines that have the same points.
func widestGap(old, new outline.Path) (gap float64) {
	for i := range min(len(old), len(new)) {
		for n, p := range old[i].Args {
			q := new[i].Args[n]
			gap = max(gap, point{float64(p.X), float64(p.Y)}.distance(point{float64(q.X), float64(q.Y)}))
		}
	}
	return gap
}
