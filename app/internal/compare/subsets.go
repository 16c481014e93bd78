package compare

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/font"
)

// noteMovedCharacters is for a style that is split into subsets. A character that has gone from
// one of its files to another was neither removed nor added, and is only counted as Moved.
func (r *Result) noteMovedCharacters(fonts matching[*entry]) {
	type split struct {
		style  font.Style
		format Format
	}
	splitOf := func(f Font) split { return split{font.StyleOf(f.Info), f.Format} }
	gained, lost := map[split]font.Set{}, map[split]font.Set{}
	for _, pair := range fonts.pairs {
		key := splitOf(pair.new.Font)
		gained[key] = gained[key].Union(pair.new.characters.Minus(pair.old.characters))
		lost[key] = lost[key].Union(pair.old.characters.Minus(pair.new.characters))
	}
	for _, e := range fonts.newLeft {
		gained[splitOf(e.Font)] = gained[splitOf(e.Font)].Union(e.characters)
	}
	for _, e := range fonts.oldLeft {
		lost[splitOf(e.Font)] = lost[splitOf(e.Font)].Union(e.characters)
	}
	for _, pair := range r.Pairs {
		g, key := pair.Glyphs, splitOf(pair.New)
		if g == nil {
			continue
		}
		without := func(list []Glyph, elsewhere font.Set) []Glyph {
			hasMoved := func(g Glyph) bool { return g.IsEncoded() && elsewhere.Has(g.Character) }
			rest := slices.DeleteFunc(slices.Clone(list), hasMoved)
			g.Moved += len(list) - len(rest)
			return rest
		}
		g.Removed = without(g.Removed, gained[key])
		g.Added = without(g.Added, lost[key])
	}
}
