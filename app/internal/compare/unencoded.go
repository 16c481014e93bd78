package compare

import face "github.com/fontseal/fontseal/app/internal/font"

// unencodedMatch is how the glyphs that no character reaches correspond.
type unencodedMatch struct {
	Unencoded // Added and Removed
	pairs     []glyphPair
}

// matchUnencoded matches glyphs by name. Without names it goes by number, if the two
// fonts seem to be numbered alike. A glyph that is left over has not come or gone
// if the other font has its very likeness left over too.
func matchUnencoded(both *drawings, oldCharacters, newCharacters []face.Character, shared []glyphPair) (m unencodedMatch) {
	oldEncoded, newEncoded := encodedGlyphs(both.old, oldCharacters), encodedGlyphs(both.new, newCharacters)
	oldByName := map[string]int{}
	for id := range both.old.glyphs {
		if name := both.old.name(id); name != "" {
			oldByName[name] = id
		}
	}
	numberedAlike := len(both.old.glyphs) == len(both.new.glyphs) && !renumbered(shared)
	counterpart := func(id int) (int, bool) {
		if name := both.new.name(id); name != "" && len(oldByName) > 0 {
			old, found := oldByName[name]
			return old, found
		}
		return id, numberedAlike
	}

	matched := make([]bool, len(both.old.glyphs))
	var newLeft []int
	for id := range both.new.glyphs {
		old, found := counterpart(id)
		if found {
			matched[old] = true
		}
		switch {
		case newEncoded[id]:
		case found:
			m.pairs = append(m.pairs, glyphPair{old, id, NoCharacter})
		default:
			newLeft = append(newLeft, id)
		}
	}
	var oldLeft []int
	for id := range both.old.glyphs {
		if !matched[id] && !oldEncoded[id] {
			oldLeft = append(oldLeft, id)
		}
	}
	m.Added = withoutLikeness(both.new, newLeft, both.old, oldLeft)
	m.Removed = withoutLikeness(both.old, oldLeft, both.new, newLeft)
	return m
}

func encodedGlyphs(d *drawing, characters []face.Character) []bool {
	encoded := make([]bool, len(d.glyphs))
	for _, c := range characters {
		encoded[c.Glyph] = true
	}
	return encoded
}

// withoutLikeness names those of one font's glyphs that none of the other's is equal to.
func withoutLikeness(own *drawing, ids []int, other *drawing, otherIDs []int) (names []string) {
	likenesses := map[glyphMarks]int{}
	for _, id := range otherIDs {
		likenesses[other.glyphs[id]]++
	}
	for _, id := range ids {
		if likenesses[own.glyphs[id]] > 0 {
			likenesses[own.glyphs[id]]--
			continue
		}
		names = append(names, own.name(id))
	}
	return names
}
