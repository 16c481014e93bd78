package font

// maxSequences is several times the 40,000 or so that Unicode has registered.
const maxSequences = 1 << 18

// Sequence is a character followed by a variation selector, which asks for one of its forms.
type Sequence struct{ Character, Selector rune }

// Sequences returns the glyph of each variation sequence, given the font's characters.
func (t Tables) Sequences(characters CharacterMap) (map[Sequence]uint16, error) {
	const countAt, recordsAt, recordSize, rangeSize, mappingSize = 6, 10, 11, 4, 5
	cmap := t.Read("cmap")
	at, found := subtables(cmap)[encoding{0, 5}]
	if !found {
		return nil, nil
	}
	glyphs, read := map[Sequence]uint16{}, 0
	add := func(s Sequence, glyph uint16) {
		read++
		if read > maxSequences {
			cmap.Refuse()
		}
		if glyph != 0 && int(glyph) < t.GlyphCount() {
			glyphs[s] = glyph
		}
	}
	for i := 0; i < cmap.Uint32(at+countAt) && cmap.OK(); i++ {
		record := at + recordsAt + i*recordSize
		selector := rune(cmap.Uint24(record))
		defaults, others := at+cmap.Uint32(record+3), at+cmap.Uint32(record+7)
		for n := 0; defaults != at && n < cmap.Uint32(defaults) && cmap.OK(); n++ {
			entry := defaults + 4 + n*rangeSize
			for step := range cmap.Uint8(entry+3) + 1 {
				character := rune(cmap.Uint24(entry) + step)
				usual, _ := characters.Glyph(character)
				add(Sequence{character, selector}, usual)
			}
		}
		for n := 0; others != at && n < cmap.Uint32(others) && cmap.OK(); n++ {
			entry := others + 4 + n*mappingSize
			add(Sequence{rune(cmap.Uint24(entry)), selector}, uint16(cmap.Uint16(entry+3)))
		}
	}
	return glyphs, cmap.Err()
}
