package outline

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"sort"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
)

var seed = maphash.MakeSeed()

// pairKinds sorts the pairs of some glyphs by the records that the font has for them. The 9,000
// ASCII pairs of a real font are of a few hundred kinds, and one of each is enough to shape.
// Which records apply, and what they come to, is left to the shaper.
type pairKinds struct {
	glyphs  []tables.GlyphID
	records [][]uint64 // a hash of them at [first][second], or 0 where there are none

	// isOdd marks the glyphs that more than pairs and single adjustments bear on, such as marks
	// and those in a context. Each of their pairs is of its own kind.
	isOdd []bool

	gpos    *font.Reader
	isMoved bool
}

// kindsOf takes the glyph that stands between pairs as the last character's.
func (f *Font) kindsOf(characters []rune) *pairKinds {
	const ignoreBaseGlyphs, ignoreLigatures = 0x2, 0x4
	k := &pairKinds{gpos: f.Read("GPOS"), isMoved: f.IsMoved()}
	for _, code := range characters {
		glyph, _ := f.Face.NominalGlyph(code)
		k.glyphs = append(k.glyphs, tables.GlyphID(glyph))
		k.records = append(k.records, make([]uint64, len(characters)))
		k.isOdd = append(k.isOdd, f.isMark(tables.GlyphID(glyph)))
	}
	isPlain := k.addKern(f.Face.Kern)
	allOdd := !isPlain || f.Has("kerx")
	for i, lookup := range f.Face.GPOS.Lookups {
		hasPairs := k.addLookup(i, lookup)
		allOdd = allOdd || hasPairs && lookup.Flag&(ignoreBaseGlyphs|ignoreLigatures) != 0
	}
	if allOdd || k.isOdd[len(characters)-1] {
		k.isOdd = slices.Repeat([]bool{true}, len(characters))
	}
	return k
}

func (f *Font) isMark(glyph tables.GlyphID) bool {
	return f.Face.GDEF.GlyphClassDef != nil && f.Face.GDEF.GlyphProps(glyph)&tables.GPMark != 0
}

func (k *pairKinds) add(first, second int, source [3]int, value uint64) {
	all := [...]uint64{k.records[first][second], uint64(source[0]), uint64(source[1]), uint64(source[2]), value}
	k.records[first][second] = maphash.Comparable(seed, all)
}

// addLookup adds each pair's record from the first of a lookup's subtables that has one.
func (k *pairKinds) addLookup(index int, lookup gotext.GPOSLookup) (hasPairs bool) {
	found := make([]bool, len(k.glyphs))
	classes := make([][]int, len(lookup.Subtables))
	for first, glyph := range k.glyphs {
		clear(found)
		for n, subtable := range lookup.Subtables {
			coverageIndex, covered := subtable.Cov().Index(glyph)
			_, isSingle := subtable.(tables.SinglePos)
			pairs, isPairs := subtable.(tables.PairPos)
			if !covered || !isPairs {
				k.isOdd[first] = k.isOdd[first] || covered && !isSingle
				continue
			}
			hasPairs = true
			row := k.rowAt(subtableAt(k.gpos, index, n))
			if byClass, ok := pairs.Data.(tables.PairPosData2); ok {
				if classes[n] == nil {
					classes[n] = k.classesBy(byClass.ClassDef2)
				}
				class, _ := byClass.ClassDef1.Class(glyph)
				row.ofClass(k.gpos, int(class), classes[n])
			} else {
				row.ofGlyph(k.gpos, coverageIndex, k.glyphs)
			}
			k.addRow(index, first, row, found)
		}
	}
	return hasPairs
}

// classesBy returns each glyph's class, or -1. go-text takes a second glyph without one for no match.
func (k *pairKinds) classesBy(definition tables.ClassDef) (classes []int) {
	for _, glyph := range k.glyphs {
		class, has := definition.Class(glyph)
		if has {
			classes = append(classes, int(class))
		} else {
			classes = append(classes, -1)
		}
	}
	return classes
}

// subtableAt returns the offset of a subtable of GPOS, or of the one that it extends to.
func subtableAt(gpos *font.Reader, lookup, subtable int) int {
	const lookupListAt, extension = 8, 9
	list := gpos.Uint16(lookupListAt)
	lookupAt := list + gpos.Uint16(list+2+2*lookup)
	at := lookupAt + gpos.Uint16(lookupAt+6+2*subtable)
	if gpos.Uint16(lookupAt) == extension {
		at += gpos.Uint32(at + 4)
	}
	return at
}

// pairRow is one first glyph's value records in a subtable of pairs. They are read as bytes,
// which takes a tenth of the time that go-text takes to parse them.
type pairRow struct {
	parent        int // the offset from which the records' own offsets count
	formats, size int // of a pair's two records
	find          func(second int) (at int, found bool)
}

func (k *pairKinds) rowAt(subtable int) pairRow {
	formats := k.gpos.Uint32(subtable + 4)
	return pairRow{parent: subtable, formats: formats, size: 2 * bits.OnesCount(uint(formats))}
}

func (r *pairRow) ofClass(gpos *font.Reader, class int, secondClasses []int) {
	const class2CountAt, recordsAt = 14, 16
	size := r.size
	start := r.parent + recordsAt + class*gpos.Uint16(r.parent+class2CountAt)*size
	r.find = func(second int) (int, bool) { return start + secondClasses[second]*size, secondClasses[second] >= 0 }
}

func (r *pairRow) ofGlyph(gpos *font.Reader, coverageIndex int, glyphs []tables.GlyphID) {
	const pairSetsAt = 10
	r.parent += gpos.Uint16(r.parent + pairSetsAt + 2*coverageIndex)
	count, start, stride := gpos.Uint16(r.parent), r.parent+2, 2+r.size
	r.find = func(second int) (int, bool) {
		i, found := sort.Find(count, func(i int) int { return int(glyphs[second]) - gpos.Uint16(start+i*stride) })
		return start + i*stride + 2, found
	}
}

func (k *pairKinds) addRow(lookup, first int, row pairRow, found []bool) {
	const deviceOffsets = int(tables.Devices)<<16 | int(tables.Devices)
	source := [3]int{lookup, row.formats}
	if k.isMoved && row.formats&deviceOffsets != 0 {
		source[2] = row.parent
	}
	for second := range found {
		if found[second] {
			continue
		}
		var at int
		at, found[second] = row.find(second)
		record := k.gpos.Bytes(at, row.size)
		if found[second] && slices.ContainsFunc(record, func(b byte) bool { return b != 0 }) {
			k.add(first, second, source, maphash.Bytes(seed, record))
		}
	}
}

// addKern adds the pairs of a kern table, and reports whether it has nothing else.
func (k *pairKinds) addKern(table gotext.Kernx) (isPlain bool) {
	places := slices.Repeat([]int{-1}, int(slices.Max(k.glyphs))+1) // of each glyph in k.glyphs
	for i, glyph := range k.glyphs {
		if places[glyph] < 0 {
			places[glyph] = i
		} else {
			k.isOdd[i] = true // its glyph's pairs go to the first character that has it
		}
	}
	for i, subtable := range table {
		pairs, isList := subtable.Data.(gotext.Kern0)
		if !isList || subtable.IsCrossStream() {
			return false
		}
		for _, pair := range pairs {
			if int(max(pair.Left, pair.Right)) < len(places) && min(places[pair.Left], places[pair.Right]) >= 0 {
				k.add(places[pair.Left], places[pair.Right], [3]int{-1, i}, uint64(pair.Value))
			}
		}
	}
	return true
}
