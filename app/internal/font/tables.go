package font

import (
	"encoding/binary"
	"fmt"
)

// Tables holds one font's tables by their tags.
type Tables map[string][]byte

// Has reports whether the font has a table.
func (t Tables) Has(tag string) bool {
	_, found := t[tag]
	return found
}

// Table returns a table, which the caller must not change, or nil if it is missing or cut off.
func (t Tables) Table(tag string) []byte { return t[tag] }

// OutlineTable returns the tag of the table that holds the font's outlines, or "".
func (t Tables) OutlineTable() string {
	for _, tag := range []string{"CFF ", "CFF2", "glyf"} {
		if t.Has(tag) {
			return tag
		}
	}
	return ""
}

// Read returns a reader of one table. A missing table reads as an empty one.
func (t Tables) Read(tag string) *Reader { return NewReader(tag, t[tag]) }

// GlyphCount returns the number of glyphs, or 0 if the font does not say.
func (t Tables) GlyphCount() int {
	const numGlyphs = 4
	return t.Read("maxp").Uint16(numGlyphs)
}

// UnitsPerEm returns the size of the font's grid, or 0 if the font does not say.
func (t Tables) UnitsPerEm() int {
	const unitsPerEm = 18
	return t.Read("head").Uint16(unitsPerEm)
}

// Reader reads a table at the offsets that the font states. Past the table's end
// it gives zeros and remembers that, so that a caller need ask only once, with Err.
type Reader struct {
	tag    string
	data   []byte
	broken bool
}

// NewReader reads a table, or a part of one.
func NewReader(tag string, data []byte) *Reader { return &Reader{tag: tag, data: data} }

// Bytes returns n bytes from an offset, or nil if the table ends before they do.
func (r *Reader) Bytes(at, n int) []byte {
	if at < 0 || n < 0 || at > len(r.data) || n > len(r.data)-at {
		r.broken = true
		return nil
	}
	return r.data[at : at+n : at+n]
}

var zeros [4]byte

func (r *Reader) field(at, size int) []byte {
	if field := r.Bytes(at, size); field != nil {
		return field
	}
	return zeros[:size]
}

// Uint8 reads one byte.
func (r *Reader) Uint8(at int) int { return int(r.field(at, 1)[0]) }

// Uint16 reads two bytes.
func (r *Reader) Uint16(at int) int { return int(binary.BigEndian.Uint16(r.field(at, 2))) }

// Int16 reads two bytes with a sign.
func (r *Reader) Int16(at int) int { return int(int16(r.Uint16(at))) }

// Uint24 reads three bytes.
func (r *Reader) Uint24(at int) int { return r.Uint8(at)<<16 | r.Uint16(at+1) }

// Uint32 reads four bytes.
func (r *Reader) Uint32(at int) int { return int(binary.BigEndian.Uint32(r.field(at, 4))) }

// Int32 reads four bytes with a sign.
func (r *Reader) Int32(at int) int { return int(int32(r.Uint32(at))) }

// Refuse marks the table as one that makes no sense.
func (r *Reader) Refuse() { r.broken = true }

// OK reports whether all has been well so far.
func (r *Reader) OK() bool { return !r.broken }

// Err names the table, if a read has passed its end or it was refused.
func (r *Reader) Err() error {
	switch {
	case r.OK():
		return nil
	case len(r.data) == 0:
		return fmt.Errorf("the table %q is missing", r.tag)
	}
	return fmt.Errorf("the table %q is damaged or of an unknown form", r.tag)
}
