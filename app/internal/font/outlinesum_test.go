package font

import (
	"encoding/binary"
	"hash"
	"hash/crc32"
	"strings"
	"testing"
)

// withGlyphs returns a font whose glyphs start at the given offsets. The last offset is an end.
func withGlyphs(glyf string, offsets ...int) Tables {
	head := make([]byte, 54)
	head[indexToLocFormat+1] = 1
	var loca []byte
	for _, offset := range offsets {
		loca = binary.BigEndian.AppendUint32(loca, uint32(offset))
	}
	maxp := binary.BigEndian.AppendUint16(make([]byte, 4), uint16(len(offsets)-1))
	return Tables{"head": head, "maxp": maxp, "loca": loca, "glyf": []byte(glyf)}
}

const oneContour = "\x00\x01\x00\x00\x00\x00\x00\x00\x00\x00"

func TestTheOutlineSumGoesByThePointsAlone(t *testing.T) {
	sumOf := func(hintsAndPoints string) uint32 {
		glyph := oneContour + "\x00\x02" + hintsAndPoints
		return withGlyphs(glyph, 0, len(glyph)).OutlineSum()
	}
	// The steps are (5, 0), (5, 0) and (-255, 7).
	const original = "\x00\x00" + "\x33\x33\x27" + "\x05\x05\xff" + "\x07"
	for what, c := range map[string]struct {
		glyph string
		same  bool
	}{
		"padded":              {original + "\x00\x00", true},
		"hinted":              {"\x00\x02\xb0\x01" + "\x33\x33\x27" + "\x05\x05\xff" + "\x07", true},
		"a repeated flag":     {"\x00\x00" + "\x3b\x01\x27" + "\x05\x05\xff" + "\x07", true},
		"marked as overlaps":  {"\x00\x00" + "\x73\x33\x27" + "\x05\x05\xff" + "\x07", true},
		"-255 in two bytes":   {"\x00\x00" + "\x33\x33\x25" + "\x05\x05\xff\x01" + "\x07", true},
		"0 spelt out":         {"\x00\x00" + "\x37\x33\x27" + "\x05\x05\xff" + "\x00\x07", true},
		"another x":           {"\x00\x00" + "\x33\x33\x27" + "\x05\x06\xff" + "\x07", false},
		"another y":           {"\x00\x00" + "\x33\x33\x27" + "\x05\x05\xff" + "\x08", false},
		"another sign":        {"\x00\x00" + "\x33\x33\x37" + "\x05\x05\xff" + "\x07", false},
		"a point off a curve": {"\x00\x00" + "\x33\x32\x27" + "\x05\x05\xff" + "\x07", false},
		"cut off":             {original[:len(original)-1], false},
	} {
		if same := sumOf(c.glyph) == sumOf(original); same != c.same {
			t.Errorf("%s: the sum is the same: %v", what, same)
		}
	}
}

func TestTheOutlineSumGoesByTheComponentsAlone(t *testing.T) {
	sumOf := func(components string) uint32 {
		glyph := "\xff\xff" + oneContour[2:] + "\x00\x22\x00\x01\x00\x00" + components
		return withGlyphs(glyph, 0, len(glyph)).OutlineSum()
	}
	original := sumOf("\x00\x0a\x00\x02\x05\x06\x20\x00")
	if sumOf("\x01\x0a\x00\x02\x05\x06\x20\x00"+"\x00\x02\xb0\x01") != original {
		t.Error("hints change the sum")
	}
	if sumOf("\x00\x0a\x00\x02\x05\x06\x20\x01") == original {
		t.Error("another scale leaves the sum as it is")
	}
}

// countingHash counts the bytes that are hashed.
type countingHash struct {
	hash.Hash
	size int
}

func (h *countingHash) Write(p []byte) (int, error) {
	h.size += len(p)
	return h.Hash.Write(p)
}

func TestGlyphsThatShareTheirPointsCostLittleToSum(t *testing.T) {
	glyph := oneContour + "\xff\xff\x00\x00" + strings.Repeat("\x39\xff", 256)
	var offsets []int
	for range 1000 {
		offsets = append(offsets, 0, len(glyph))
	}
	sum := countingHash{Hash: crc32.NewIEEE()}
	withGlyphs(glyph, offsets...).HashOutlines(&sum)
	if sum.size > 1<<20 {
		t.Errorf("%d bytes were hashed", sum.size)
	}
}
