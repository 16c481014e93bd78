package outline

import (
	"bytes"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
)

// Some flags of a point, and of a component.
const (
	overlapSimple                     = 0x40
	haveInstructions, overlapCompound = 0x0100, 0x0400
)

// StoredDifference is what differs between two glyf tables, beyond the choices that a
// compiler has in writing the same numbers. WOFF2 does not keep those.
type StoredDifference struct {
	Points              bool // or components, bounds, or the number of glyphs
	Hints, OverlapFlags bool // of a glyph that has the same points in both
}

// CompareStored holds two fonts' TrueType glyphs to each other, by their IDs.
func CompareStored(old, new font.Tables) (d StoredDifference) {
	if old.GlyphCount() == 0 || old.GlyphCount() != new.GlyphCount() {
		return StoredDifference{Points: true}
	}
	var plain plainGlyphs
	before, after := old.Glyf(), new.Glyf()
	for id := range old.GlyphCount() {
		oldBytes, newBytes := before.Glyph(id), after.Glyph(id)
		if bytes.Equal(oldBytes, newBytes) {
			continue
		}
		oldHints, oldOverlaps := hintsAndFlag(oldBytes)
		newHints, newOverlaps := hintsAndFlag(newBytes)
		ifSamePoints := d
		ifSamePoints.Hints = d.Hints || !bytes.Equal(oldHints, newHints)
		ifSamePoints.OverlapFlags = d.OverlapFlags || oldOverlaps != newOverlaps
		switch {
		case d.Points && ifSamePoints == d: // its points could tell nothing new
		case plain.equal(oldBytes, newBytes):
			d = ifSamePoints
		default:
			d.Points = true
		}
	}
	if before.Err() != nil || after.Err() != nil {
		return StoredDifference{Points: true}
	}
	return d
}

// plainGlyphs keeps its memory from one comparison to the next.
type plainGlyphs struct{ old, new []byte }

// equal reports whether two glyphs have the same bounds, and the same points or components.
func (p *plainGlyphs) equal(old, new []byte) bool {
	if bytes.Equal(old, new) {
		return true
	}
	p.old = font.AppendPlainGlyph(p.old[:0], old)
	p.new = font.AppendPlainGlyph(p.new[:0], new)
	return bytes.Equal(p.old, p.new)
}

// hintsAndFlag returns a glyph's instructions, and whether it is flagged as overlapping.
func hintsAndFlag(data []byte) (hints []byte, overlaps bool) {
	glyph := font.NewReader("glyf", data)
	switch contours := glyph.Int16(0); {
	case contours > 0:
		at := glyphHeaderSize + 2*contours
		hints = glyph.Bytes(at+2, glyph.Uint16(at))
		overlaps = glyph.Uint8(at+2+len(hints))&overlapSimple != 0
	case contours < 0 && len(data) > glyphHeaderSize:
		composite, _, _ := tables.ParseCompositeGlyph(data[glyphHeaderSize:])
		// go-text v0.3.5 starts these hints two bytes early, at their length, and so loses their end.
		if length := len(composite.Instructions); length > 0 {
			hints = composite.Instructions[:min(length+2, cap(composite.Instructions))]
		}
		for _, part := range composite.Glyphs {
			overlaps = overlaps || part.Flags&overlapCompound != 0
		}
	}
	return hints, overlaps
}
