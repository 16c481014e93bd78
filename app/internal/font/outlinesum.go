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

// OutlineSum is a checksum of how the outlines are stored, which packing a font as a WOFF2
// leaves as it is. Where two fonts have the same, nobody need draw them to compare them.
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
	const batchSize = 8 << 10 // a checksum is several times as fast on that much as on one glyph
	var plain []byte
	glyphs := t.Glyf()
	for id := range t.GlyphCount() {
		plain = appendPlainGlyph(plain, glyphs.Glyph(id))
		plain = append(plain, byte(id))
		if len(plain) > batchSize {
			add(plain)
			plain = plain[:0]
		}
	}
	add(plain)
}

// appendPlainGlyph appends a glyph without what encoders write as they please: its padding,
// how it abbreviates repeated flags, and the flag for overlapping contours.
func appendPlainGlyph(plain, data []byte) []byte {
	const headerSize, repeatFlag, overlapFlag = 10, 0x08, 0x40
	glyph := NewReader("glyf", data)
	at := 0
	if contours := glyph.Int16(0); contours > 0 {
		at = headerSize + 2*contours
		points := glyph.Uint16(at-2) + 1
		at += 2 + glyph.Uint16(at) // the instructions
		plain = append(plain, glyph.Bytes(0, at)...)
		for points > 0 && at < len(data) {
			flag, times := data[at], 1
			at++
			if flag&repeatFlag != 0 {
				times += glyph.Uint8(at)
				at++
			}
			for range times {
				plain = append(plain, flag&^(repeatFlag|overlapFlag))
			}
			points -= times
		}
	}
	return append(plain, bytes.TrimRight(data[min(at, len(data)):], "\x00")...)
}
