package font

import (
	"bytes"
	"fmt"
	"hash"
	"hash/crc32"
	"slices"
)

// outlineSources are the tables that outlines and advances are made from, but for some
// fields of head and hhea.
var outlineSources = []string{"maxp", "hmtx", "glyf", "loca", "CFF ", "CFF2", "VARC", "fvar", "avar", "gvar", "HVAR"}

// OutlineSources returns all the bytes that the glyphs' outlines and advances depend on.
func (t Tables) OutlineSources() (sources [][]byte) {
	for _, tag := range outlineSources {
		sources = append(sources, t[tag])
	}
	withAdvance := t.Read("hhea").Uint16(numberOfHMetrics)
	fields := fmt.Append(nil, t.UnitsPerEm(), t.HasCubicGlyf(), t.Glyf().longOffsets, withAdvance)
	return append(sources, fields)
}

// HasOutlinesOf reports whether two fonts have the very same outlines and advances under the
// same IDs, as the members of a CJK collection do.
func (t Tables) HasOutlinesOf(other Tables) bool {
	return slices.EqualFunc(t.OutlineSources(), other.OutlineSources(), bytes.Equal)
}

// OutlineSum is a checksum of the stored outlines, which packing a font as a WOFF2 leaves
// as it is. Where two fonts have the same, nobody need draw them to compare them.
func (t Tables) OutlineSum() uint32 {
	sum := crc32.NewIEEE()
	t.HashOutlines(sum)
	return sum.Sum32()
}

// HashOutlines is OutlineSum with a hash of the caller's choice.
func (t Tables) HashOutlines(sum hash.Hash) {
	add := func(data []byte) { _, _ = sum.Write(data) } // a hash never fails
	for _, tag := range []string{"CFF ", "CFF2", "gvar", "avar", "VARC"} {
		add(t[tag])
	}
	if !t.Has("glyf") {
		return
	}
	const (
		batchSize     = 8 << 10 // a checksum is several times as fast on that much as on one glyph
		mostPlainSize = 16      // times the table's; a real point grows from two or three bytes to five
	)
	var plain []byte
	glyphs := t.Glyf()
	budget := mostPlainSize * len(t["glyf"])
	for id := range t.GlyphCount() {
		plain = AppendPlainGlyph(plain, glyphs.Glyph(id))
		plain = append(plain, byte(id))
		if len(plain) > batchSize {
			add(plain)
			budget -= len(plain)
			plain = plain[:0]
		}
		if budget < 0 { // glyphs share their data, or repeat one point thousands of times
			add(t["glyf"])
			add(t["loca"])
			return
		}
	}
	add(plain)
}
