package outline

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"slices"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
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
		if !bytes.Equal(before[id], after[id]) {
			d.add(before[id], after[id])
		}
	}
	return d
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
	const onCurve, overlapSimple, cubic = 0x01, 0x40, 0x80
	const haveInstructions, overlapCompound = 0x0100, 0x0400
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

// storedSeed is new in each run, so that no glyph can be made to have another's digest.
var storedSeed = maphash.MakeSeed()

// StoredDigests returns a number for each TrueType glyph, which saves drawing most of two
// versions of a font. Glyphs with the same number are stored alike with all their components,
// whatever their IDs, and so draw alike at the default. With variations, they do so wherever
// the two fonts' axes agree. A digest of 0 says nothing, and other outlines have no other.
func (f *Font) StoredDigests(withVariations bool) []uint64 {
	d := digester{glyphs: storedGlyphs(f.Tables), digests: make([]uint64, f.numGlyphs)}
	var err error
	d.metrics, err = f.Metrics()
	if err == nil && withVariations && f.Has("gvar") {
		d.gvar, _, err = tables.ParseGvar(f.Table("gvar"))
	}
	if err != nil || f.glyf == nil {
		return d.digests
	}
	d.visited = make([]bool, f.numGlyphs)
	for id := range d.glyphs {
		d.digest(id, 0)
	}
	return d.digests
}

type digester struct {
	glyphs  [][]byte
	metrics []font.Metric
	gvar    tables.Gvar

	digests []uint64
	visited []bool
	buffer  []byte
}

func (d *digester) digest(id, depth int) uint64 {
	if id >= len(d.glyphs) || depth > maxNesting {
		return 0
	}
	if d.visited[id] {
		return d.digests[id]
	}
	d.visited[id] = true
	data := d.glyphs[id]
	sum := maphash.Comparable(storedSeed, [2]uint64{uint64(d.metrics[id].LeftSideBearing), d.variations(id)})
	if font.NewReader("glyf", data).Int16(0) >= 0 {
		d.digests[id] = sum ^ maphash.Bytes(storedSeed, data)
		return d.digests[id]
	}
	composite, err := parseStored(data)
	if err != nil {
		return 0
	}
	type link struct {
		before, inner uint64
		left          int16
		part          tables.CompositeGlyphPart
	}
	for _, part := range composite.components {
		inner := d.digest(int(part.GlyphIndex), depth+1)
		if inner == 0 {
			return 0
		}
		part.GlyphIndex = 0
		sum = maphash.Comparable(storedSeed, link{sum, inner, composite.box[0], part})
	}
	d.digests[id] = sum
	return sum
}

// variations returns a digest of a glyph's own part of gvar.
func (d *digester) variations(id int) uint64 {
	if id >= len(d.gvar.GlyphVariationDatas) {
		return 0
	}
	glyph, shared := &d.gvar.GlyphVariationDatas[id], d.gvar.SharedTuples.SharedTuples
	flag := func(is bool) byte {
		if is {
			return 1
		}
		return 0
	}
	b := append(d.buffer[:0], flag(glyph.HasSharedPointNumbers()))
	for _, header := range glyph.TupleVariationHeaders {
		peak, span := header.PeakTuple, header.IntermediateTuples
		if peak.Values == nil && int(header.Index()) < len(shared) {
			peak = shared[header.Index()]
		}
		b = binary.BigEndian.AppendUint16(b, header.VariationDataSize)
		b = append(b, flag(header.HasPrivatePointNumbers()), flag(span[0].Values != nil))
		for _, tuple := range []tables.Tuple{peak, span[0], span[1]} {
			for _, coord := range tuple.Values {
				b = binary.BigEndian.AppendUint16(b, uint16(coord))
			}
		}
	}
	d.buffer = append(b, glyph.SerializedData...)
	return maphash.Bytes(storedSeed, d.buffer)
}
