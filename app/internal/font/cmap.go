package font

import (
	"cmp"
	"errors"
	"slices"
	"unicode"

	"golang.org/x/text/encoding/charmap"
)

type encoding struct{ platform, id int }

var (
	macRoman = encoding{1, 0}
	symbol   = encoding{3, 0}
)

// encodings are the maps that can be read, the fullest first. The last two are
// all that symbol fonts and old Mac fonts have.
var encodings = []encoding{{3, 10}, {0, 6}, {0, 4}, {3, 1}, {0, 3}, {0, 2}, {0, 1}, {0, 0}, symbol, macRoman}

// subtables returns the offset of each of cmap's subtables.
func subtables(cmap *Reader) map[encoding]int {
	const headerSize, recordSize = 4, 8
	offsets := map[encoding]int{}
	for i := 0; i < cmap.Uint16(2) && cmap.OK(); i++ {
		record := headerSize + i*recordSize
		offsets[encoding{cmap.Uint16(record), cmap.Uint16(record + 2)}] = cmap.Uint32(record + 4)
	}
	return offsets
}

// HasSymbolMap reports whether the font has the character map of fonts such as Wingdings.
func (t Tables) HasSymbolMap() bool {
	_, found := subtables(t.Read("cmap"))[symbol]
	return found
}

// CharacterMap returns the characters that have a glyph.
func (t Tables) CharacterMap() (CharacterMap, error) {
	table := t.Read("cmap")
	offsets := subtables(table)
	if !table.OK() {
		return nil, table.Err()
	}
	for _, e := range encodings {
		at, found := offsets[e]
		if !found {
			continue
		}
		m := cmapReader{table: table, glyphs: t.GlyphCount()}
		m.read(at)
		if e == macRoman {
			m.fromMacRoman()
		}
		return m.characters, table.Err()
	}
	if len(offsets) == 0 {
		return nil, nil
	}
	return nil, errors.New("the character map is not in Unicode")
}

// cmapReader reads one subtable of cmap.
type cmapReader struct {
	table      *Reader
	glyphs     int
	next       int // the lowest code that may still come
	characters CharacterMap
}

func (m *cmapReader) read(at int) {
	table := m.table
	switch format := table.Uint16(at); format {
	case 0:
		m.addRange(0, 255, func(i int) int { return table.Uint8(at + 6 + i) })
	case 4:
		m.readSegments(at)
	case 6:
		first, count := table.Uint16(at+6), table.Uint16(at+8)
		m.addRange(first, first+count-1, func(i int) int { return table.Uint16(at + 10 + 2*i) })
	case 10:
		first, count := table.Uint32(at+12), table.Uint32(at+16)
		m.addRange(first, first+count-1, func(i int) int { return table.Uint16(at + 20 + 2*i) })
	case 12:
		m.readGroups(at, 1)
	case 13:
		m.readGroups(at, 0)
	default:
		table.Refuse()
	}
}

func (m *cmapReader) readSegments(at int) {
	const terminator = 0xFFFF
	table := m.table
	arraySize := table.Uint16(at+6) &^ 1
	endCodes := at + 14
	startCodes := endCodes + arraySize + 2
	idDeltas := startCodes + arraySize
	idRangeOffsets := idDeltas + arraySize
	for n := 0; n < arraySize && table.OK(); n += 2 {
		first, last := table.Uint16(startCodes+n), table.Uint16(endCodes+n)
		if first == terminator {
			continue // its other fields are often nonsense
		}
		delta, offset := table.Uint16(idDeltas+n), table.Uint16(idRangeOffsets+n)
		m.addRange(first, last, func(i int) int {
			if offset == 0 {
				return (first + i + delta) & 0xFFFF
			}
			glyph := table.Uint16(idRangeOffsets + n + offset + 2*i)
			if glyph == 0 {
				return 0
			}
			return (glyph + delta) & 0xFFFF
		})
	}
}

// readGroups reads runs of characters, in which the glyph goes up by step.
func (m *cmapReader) readGroups(at, step int) {
	const groupSize = 12
	table := m.table
	count := table.Uint32(at + 12)
	for n := 0; n < count && table.OK(); n++ {
		group := at + 16 + n*groupSize
		first, last, glyph := table.Uint32(group), table.Uint32(group+4), table.Uint32(group+8)
		if !m.accept(first, last) {
			return
		}
		if glyph == 0 && step == 1 {
			first++
			glyph++
		}
		if step == 1 {
			last = min(last, first+m.glyphs-1-glyph)
		}
		if first <= last && glyph != 0 && glyph < m.glyphs {
			m.characters = m.characters.with(Run{Range{rune(first), rune(last)}, uint16(glyph), step == 0})
		}
	}
}

// accept refuses ranges that overlap or are out of order: programs disagree on
// what they mean, and they could be repeated without end.
func (m *cmapReader) accept(first, last int) bool {
	if first < m.next || last < first-1 || last > unicode.MaxRune {
		m.table.Refuse()
		return false
	}
	m.next = last + 1
	return true
}

func (m *cmapReader) addRange(first, last int, glyphAt func(i int) int) {
	if !m.accept(first, last) {
		return
	}
	for code := first; code <= last && m.table.OK(); code++ {
		if glyph := glyphAt(code - first); glyph != 0 && glyph < m.glyphs {
			m.characters = m.characters.with(single(rune(code), uint16(glyph)))
		}
	}
}

func (m *cmapReader) fromMacRoman() {
	var decoded CharacterMap
	for code, glyph := range m.characters.All() {
		if code > 255 {
			m.table.Refuse()
			return
		}
		decoded = append(decoded, single(charmap.Macintosh.DecodeByte(byte(code)), glyph))
	}
	slices.SortFunc(decoded, func(a, b Run) int { return cmp.Compare(a.First, b.First) })
	m.characters = decoded
}
