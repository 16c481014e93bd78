package compare

import (
	"slices"

	face "github.com/fontseal/fontseal/app/internal/font"
)

// readAxes returns a variable font's axes, and none for a static font.
func readAxes(tables face.Tables) ([]Axis, error) {
	if !tables.Has("fvar") {
		return nil, nil
	}
	const maxAxes = 256 // the most in a real font is about 100
	fvar := tables.Read("fvar")
	fixed := func(at int) float64 { return float64(fvar.Int32(at)) / (1 << 16) }
	first, count, size := fvar.Uint16(4), fvar.Uint16(8), fvar.Uint16(10)
	if count > maxAxes {
		fvar.Refuse()
	}
	var axes []Axis
	for i := 0; i < count && fvar.OK(); i++ {
		at := first + i*size
		axes = append(axes, Axis{string(fvar.Bytes(at, 4)), fixed(at + 4), fixed(at + 8), fixed(at + 12)})
	}
	if !fvar.OK() {
		return nil, fvar.Err()
	}
	return axes, nil
}

// designSpace is a font's axes, each with whether the other font has it too. The two
// fonts are compared where both can go: the other axes stay at their defaults.
type designSpace []sharedAxis

type sharedAxis struct {
	tag    string
	shared bool
}

func sharedSpace(own, other []Axis) (space designSpace) {
	for _, axis := range own {
		shared := slices.ContainsFunc(other, func(a Axis) bool { return a.Tag == axis.Tag })
		space = append(space, sharedAxis{axis.Tag, shared})
	}
	return space
}

func (s designSpace) varies() bool {
	return slices.ContainsFunc(s, func(axis sharedAxis) bool { return axis.shared })
}

// tent is how far a master's influence reaches along one axis.
type tent struct{ start, peak, end int }

// region returns a mark for the part of the design space in which some deltas
// apply, whatever the order of the axes. It is 0 for a part that only one font has.
func (s designSpace) region(tentAt func(axis int) tent) mark {
	region := mark(1)
	for i, axis := range s {
		t := tentAt(i)
		if t.peak == 0 {
			continue
		}
		if !axis.shared {
			return 0
		}
		region += markOfBytes([]byte(axis.tag)).with(t.start, t.peak, t.end)
	}
	return region
}

// variationStore is the specification's item variation store, inside some table.
type variationStore struct {
	table   *face.Reader
	at      int
	regions []mark
}

func readVariationStore(table *face.Reader, at int, space designSpace) variationStore {
	const tentSize = 6
	store := variationStore{table: table, at: at}
	list := at + table.Uint32(at+2)
	count := table.Uint16(list + 2)
	if count > 0 && table.Uint16(list) != len(space) {
		table.Refuse()
	}
	for i := 0; i < count && table.OK(); i++ {
		store.regions = append(store.regions, space.region(func(axis int) tent {
			at := list + 4 + (i*len(space)+axis)*tentSize
			return tent{table.Int16(at), table.Int16(at + 2), table.Int16(at + 4)}
		}))
	}
	return store
}

// deltas returns a mark of one value's deltas.
func (s variationStore) deltas(outer, inner int) (sum mark) {
	const noVariation, longWords = 0xFFFF, 0x8000
	table := s.table
	if outer == noVariation && inner == noVariation {
		return 0
	}
	data := s.at + table.Uint32(s.at+8+4*outer)
	if outer >= table.Uint16(s.at+6) || inner >= table.Uint16(data) {
		table.Refuse()
		return 0
	}
	wide, columns, narrowSize := table.Uint16(data+2), table.Uint16(data+4), 1
	if wide&longWords != 0 {
		wide &^= longWords
		narrowSize = 2
	}
	rowSize := (columns + wide) * narrowSize
	at := data + 6 + 2*columns + inner*rowSize
	for column := 0; column < columns && table.OK(); column++ {
		size := narrowSize
		if column < wide {
			size *= 2
		}
		region := table.Uint16(data + 6 + 2*column)
		if region >= len(s.regions) {
			table.Refuse()
			break
		}
		sum += markOfDelta(s.regions[region], signed(table, at, size))
		at += size
	}
	return sum
}

// markOfDelta is 0 for a delta that does nothing. Marks of deltas are added up, since
// their order does not matter.
func markOfDelta(region mark, delta int) mark {
	if region == 0 || delta == 0 {
		return 0
	}
	return region.with(delta)
}

// signed reads a number of 0, 1, 2 or 4 bytes.
func signed(table *face.Reader, at, size int) int {
	switch size {
	case 0:
		return 0
	case 1:
		return int(int8(table.Uint8(at)))
	case 2:
		return table.Int16(at)
	}
	return table.Int32(at)
}

// addWidthDeltas marks how each glyph's advance varies, by the HVAR table.
func addWidthDeltas(glyphs []glyphMarks, tables face.Tables, space designSpace) error {
	hvar := tables.Read("HVAR")
	store := readVariationStore(hvar, hvar.Uint32(4), space)
	mapping := hvar.Uint32(8)
	for glyph := 0; glyph < len(glyphs) && hvar.OK(); glyph++ {
		outer, inner := 0, glyph
		if mapping != 0 {
			outer, inner = deltaSetIndex(hvar, mapping, glyph)
		}
		glyphs[glyph].widthDeltas = store.deltas(outer, inner)
	}
	return hvar.Err()
}

// deltaSetIndex looks an item up in a DeltaSetIndexMap, whose last entry stands for
// all that follow.
func deltaSetIndex(table *face.Reader, at, item int) (outer, inner int) {
	entryFormat := table.Uint8(at + 1)
	entrySize, innerBits := entryFormat>>4&3+1, entryFormat&0xF+1
	count, entries := table.Uint16(at+2), at+4
	if table.Uint8(at) == 1 {
		count, entries = table.Uint32(at+2), at+6
	}
	if count == 0 {
		return 0, item
	}
	entry := 0
	for _, b := range table.Bytes(entries+min(item, count-1)*entrySize, entrySize) {
		entry = entry<<8 | int(b)
	}
	return entry >> innerBits, entry & (1<<innerBits - 1)
}
