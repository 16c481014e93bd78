package font

import (
	"cmp"
	"errors"
	"slices"
	"unicode"

	"golang.org/x/text/encoding/charmap"
)

// Character is one entry of the character map.
type Character struct {
	Code  rune
	Glyph uint16
}

type encoding struct{ platform, id int }

var macRoman = encoding{1, 0}

// encodings are the maps that can be read, the fullest first. The last two are
// all that symbol fonts and old Mac fonts have.
var encodings = []encoding{{3, 10}, {0, 6}, {0, 4}, {3, 1}, {0, 3}, {0, 2}, {0, 1}, {0, 0}, {3, 0}, macRoman}

// Characters returns the characters that have a glyph, in order.
func (t Tables) Characters() ([]Character, error) {
	const headerSize, recordSize = 4, 8
	table := t.Read("cmap")
	offsets := map[encoding]int{}
	for i := range table.Uint16(2) {
		record := headerSize + i*recordSize
		offsets[encoding{table.Uint16(record), table.Uint16(record + 2)}] = table.Uint32(record + 4)
	}
	if !table.OK() {
		return nil, table.Err()
	}
	for _, e := range encodings {
		at, found := offsets[e]
		if !found {
			continue
		}
		m := characterMap{table: table, glyphs: t.GlyphCount()}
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

// characterMap reads one subtable of cmap.
type characterMap struct {
	table      *Reader
	glyphs     int
	next       int // the lowest code that may still come
	characters []Character
}

func (m *characterMap) read(at int) {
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

func (m *characterMap) readSegments(at int) {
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
func (m *characterMap) readGroups(at, step int) {
	const groupSize = 12
	table := m.table
	count := table.Uint32(at + 12)
	for n := 0; n < count && table.OK(); n++ {
		group := at + 16 + n*groupSize
		glyph := table.Uint32(group + 8)
		m.addRange(table.Uint32(group), table.Uint32(group+4), func(i int) int { return glyph + i*step })
	}
}

// addRange refuses ranges that overlap or are out of order: programs disagree on
// what they mean, and they could be repeated without end.
func (m *characterMap) addRange(first, last int, glyphAt func(i int) int) {
	if first < m.next || last < first-1 || last > unicode.MaxRune {
		m.table.Refuse()
		return
	}
	m.next = last + 1
	for code := first; code <= last; code++ {
		if glyph := glyphAt(code - first); glyph != 0 && glyph < m.glyphs {
			m.characters = append(m.characters, Character{rune(code), uint16(glyph)})
		}
	}
}

func (m *characterMap) fromMacRoman() {
	for i, c := range m.characters {
		if c.Code > 255 {
			m.table.Refuse()
		}
		m.characters[i].Code = charmap.Macintosh.DecodeByte(byte(c.Code))
	}
	slices.SortFunc(m.characters, func(a, b Character) int { return cmp.Compare(a.Code, b.Code) })
}
