package font

// Glyf finds each glyph's bytes in a TrueType font.
type Glyf struct {
	glyf, loca  *Reader
	longOffsets bool
}

// Glyf returns the font's TrueType glyphs.
func (t Tables) Glyf() Glyf {
	return Glyf{t.Read("glyf"), t.Read("loca"), t.Read("head").Uint16(indexToLocFormat) != 0}
}

// HasCubicGlyf reports whether the font has cubic curves among its TrueType outlines.
func (t Tables) HasCubicGlyf() bool {
	const glyphDataFormat = 52
	return t.Read("head").Uint16(glyphDataFormat) == 1
}

// Glyph returns one glyph's data, with its padding.
func (g Glyf) Glyph(id int) []byte {
	start, end := 2*g.loca.Uint16(2*id), 2*g.loca.Uint16(2*id+2)
	if g.longOffsets {
		start, end = g.loca.Uint32(4*id), g.loca.Uint32(4*id+4)
	}
	return g.glyf.Bytes(start, end-start)
}

// Err says whether a glyph that was asked for lies outside its table.
func (g Glyf) Err() error {
	if err := g.loca.Err(); err != nil {
		return err
	}
	return g.glyf.Err()
}
