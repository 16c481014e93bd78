package outline

import (
	"bytes"
	"slices"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
)

// Some flags of a point, and of a component.
const (
	onCurve, overlapSimple, cubic     = 0x01, 0x40, 0x80
	haveInstructions, overlapCompound = 0x0100, 0x0400
)

// storedGlyphs returns each TrueType glyph's bytes, or nil if glyf and loca disagree.
func storedGlyphs(t font.Tables) (glyphs [][]byte) {
	glyf := t.Glyf()
	glyphs = make([][]byte, t.GlyphCount())
	for id := range glyphs {
		glyphs[id] = glyf.Glyph(id)
	}
	if glyf.Err() != nil {
		return nil
	}
	return glyphs
}

// StoredDifference is what differs between two glyf tables, beyond the choices that a
// compiler has in writing the same numbers. WOFF2 does not keep those.
type StoredDifference struct {
	Points              bool // or components, bounds, or the number of glyphs
	Hints, OverlapFlags bool // of a glyph that has the same points in both
}

// CompareStored holds two fonts' TrueType glyphs to each other, by their IDs.
func CompareStored(old, new font.Tables) (d StoredDifference) {
	before, after := storedGlyphs(old), storedGlyphs(new)
	if len(before) == 0 || len(before) != len(after) {
		return StoredDifference{Points: true}
	}
	for id := range before {
		nothingNew := bytes.Equal(before[id], after[id]) || d.Points && sameHintsAndFlag(before[id], after[id])
		if !nothingNew {
			d.add(before[id], after[id])
		}
	}
	return d
}

// sameHintsAndFlag tells that of two simple glyphs, without the cost of reading their points.
func sameHintsAndFlag(old, new []byte) bool {
	read := func(data []byte) (hints []byte, overlaps int, isSimple bool) {
		glyph := font.NewReader("glyf", data)
		at := glyphHeaderSize + 2*glyph.Int16(0)
		hints = glyph.Bytes(at+2, glyph.Uint16(at))
		return hints, glyph.Uint8(at+2+len(hints)) & overlapSimple, at > glyphHeaderSize
	}
	oldHints, oldOverlaps, oldIsSimple := read(old)
	newHints, newOverlaps, newIsSimple := read(new)
	return oldIsSimple && newIsSimple && oldOverlaps == newOverlaps && bytes.Equal(oldHints, newHints)
}

func (d *StoredDifference) add(oldBytes, newBytes []byte) {
	old, oldErr := parseStored(oldBytes)
	new, newErr := parseStored(newBytes)
	samePoints := slices.Equal(old.points, new.points) && slices.Equal(old.components, new.components)
	if oldErr != nil || newErr != nil || !samePoints || !slices.Equal(old.ends, new.ends) || old.box != new.box {
		d.Points = true
		return
	}
	d.Hints = d.Hints || !bytes.Equal(old.hints, new.hints)
	d.OverlapFlags = d.OverlapFlags || old.overlaps != new.overlaps
}

// storedGlyph is a TrueType glyph, without the flags that only say how it is written.
type storedGlyph struct {
	box        [4]int16
	ends       []uint16
	points     []tables.GlyphContourPoint
	components []tables.CompositeGlyphPart
	hints      []byte
	overlaps   bool
}

func parseStored(data []byte) (g storedGlyph, err error) {
	if font.NewReader("glyf", data).Int16(0) == 0 {
		return g, nil
	}
	parsed, _, err := tables.ParseGlyph(data)
	g.box = [4]int16{parsed.XMin, parsed.YMin, parsed.XMax, parsed.YMax}
	switch glyph := parsed.Data.(type) {
	case tables.SimpleGlyph:
		g.ends, g.points, g.hints = glyph.EndPtsOfContours, glyph.Points, glyph.Instructions
		g.overlaps = len(g.points) > 0 && g.points[0].Flag&overlapSimple != 0
		for i := range g.points {
			g.points[i].Flag &= onCurve | cubic
		}
	case tables.CompositeGlyph:
		g.components = glyph.Glyphs
		// go-text v0.3.5 starts these hints two bytes early, at their length, and so loses their end.
		if length := len(glyph.Instructions); length > 0 {
			g.hints = glyph.Instructions[:min(length+2, cap(glyph.Instructions))]
		}
		for i := range g.components {
			g.overlaps = g.overlaps || g.components[i].Flags&overlapCompound != 0
			g.components[i].Flags &^= haveInstructions | overlapCompound
		}
	}
	return g, err
}
