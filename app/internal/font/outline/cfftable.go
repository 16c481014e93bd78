package outline

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	ps "github.com/go-text/typesetting/font/cff/interpreter"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// The keys of the DICTs that lead to outlines.
var (
	charStringsKey    = plain(17)
	privateKey        = plain(18)
	subrsKey          = plain(19)
	vsindexKey        = plain(22)
	variationStoreKey = plain(24)
	fontMatrixKey     = escaped(7)
	fdArrayKey        = escaped(36)
	fdSelectKey       = escaped(37)
)

// cffTable holds the parts of a CFF or CFF2 table that go-text keeps to itself.
//
// It is read under catch, which reports an offset that leads outside the table.
type cffTable struct {
	countSize int // of an INDEX, in bytes

	charstrings [][]byte
	globalSubrs [][]byte
	privates    []privateDict
	fdSelect    []uint16 // each glyph's index in privates
	variations  tables.ItemVarStore
	fontMatrix  []float64 // the top DICT's, if it has one
}

type privateDict struct {
	size       int // in memory, with its subroutines
	subrs      [][]byte
	vsindex    int
	fontMatrix []float64 // that of the font DICT which leads here, if it has one
}

func parseCFF2(data []byte) (*cffTable, error) {
	headerSize := int(data[2])
	topEnd := headerSize + int(binary.BigEndian.Uint16(data[3:]))
	top, err := parseDict(data[headerSize:topEnd])
	if err != nil {
		return nil, err
	}
	if top[charStringsKey] == nil || top[fdArrayKey] == nil {
		return nil, errors.New("the CFF2 table has no charstrings or no font DICT")
	}
	table := &cffTable{countSize: 4, fontMatrix: top[fontMatrixKey]}
	table.charstrings = ended(table.parseIndex(data[int(top[charStringsKey][0]):]), endchar)
	table.globalSubrs = ended(table.parseIndex(data[topEnd:]), subrReturn)
	if err := table.parseFontDicts(data, top); err != nil {
		return nil, err
	}
	if offset := top[variationStoreKey]; offset != nil {
		const lengthField = 2
		table.variations, _, err = tables.ParseItemVarStore(data[int(offset[0])+lengthField:])
	}
	return table, err
}

// parseCFF reads what go-text keeps to itself of a CFF table.
func parseCFF(data []byte) (*cffTable, error) {
	table := &cffTable{countSize: 2}
	names := data[data[2]:]
	tops := table.afterIndex(names)
	strings := table.afterIndex(tops)
	table.globalSubrs = ended(table.parseIndex(table.afterIndex(strings)), subrReturn)
	topDict := table.parseIndex(tops)[0]
	top, err := parseDict(topDict)
	if err != nil {
		return nil, err
	}
	table.charstrings = table.parseIndex(data[int(top[charStringsKey][0]):])
	if isCIDKeyed := top[fdArrayKey] != nil; isCIDKeyed {
		table.fontMatrix = top[fontMatrixKey]
		return table, table.parseFontDicts(data, top)
	}
	private, err := table.parsePrivateDict(data, topDict)
	table.privates = []privateDict{private}
	table.fdSelect = make([]uint16, len(table.charstrings))
	return table, err
}

func (t *cffTable) parseFontDicts(data []byte, top dict) error {
	read := 0
	for _, fontDict := range t.parseIndex(data[int(top[fdArrayKey][0]):]) {
		private, err := t.parsePrivateDict(data, fontDict)
		if err != nil {
			return err
		}
		t.privates = append(t.privates, private)
		read += private.size
		if read > baseWork+loadingPerByte*len(data) {
			return errors.New("its font DICTs repeat their subroutines far more than a real font's do")
		}
	}
	t.fdSelect = make([]uint16, len(t.charstrings))
	if len(t.privates) > 1 {
		return fillFDSelect(t.fdSelect, data[int(top[fdSelectKey][0]):])
	}
	return nil
}

func (t *cffTable) parsePrivateDict(data, fontDict []byte) (privateDict, error) {
	var private privateDict
	entries, err := parseDict(fontDict)
	private.fontMatrix = entries[fontMatrixKey]
	if err != nil || entries[privateKey] == nil {
		return private, err
	}
	size := int(entries[privateKey][0])
	start := data[int(entries[privateKey][1]):]
	private.size = size
	entries, err = parseDict(start[:size])
	if offset := entries[subrsKey]; offset != nil {
		private.subrs = ended(t.parseIndex(start[int(offset[0]):]), subrReturn)
	}
	for _, subr := range private.subrs {
		const sliceHeader = 24
		private.size += sliceHeader + len(subr)
	}
	if vsindex := entries[vsindexKey]; vsindex != nil {
		private.vsindex = int(vsindex[0])
	}
	return private, err
}

// dict holds each key's operands.
type dict map[ps.Operator][]float64

func parseDict(data []byte) (dict, error) {
	entries := dict{}
	record := func(machine *ps.Machine, key ps.Operator) error {
		entries[key] = append(entries[key], machine.ArgStack.Vals[:machine.ArgStack.Top]...)
		machine.ArgStack.Clear()
		return nil
	}
	var machine ps.Machine
	err := machine.Run(data, nil, nil, handler{ps.TopDict, record})
	return entries, err
}

// parseIndex returns the items of the INDEX with which data starts.
func (t *cffTable) parseIndex(data []byte) [][]byte {
	items, _ := t.splitIndex(data)
	return items
}

// afterIndex returns what follows the INDEX with which data starts.
func (t *cffTable) afterIndex(data []byte) []byte {
	_, rest := t.splitIndex(data)
	return rest
}

func (t *cffTable) splitIndex(data []byte) (items [][]byte, rest []byte) {
	count := readUint(data, t.countSize)
	data = data[t.countSize:]
	if count == 0 {
		return nil, data
	}
	offsetSize, offsets := int(data[0]), data[1:]
	content := offsets[(count+1)*offsetSize:]
	start := readUint(offsets, offsetSize) - 1 // offsets count from 1
	for i := range count {
		end := readUint(offsets[(i+1)*offsetSize:], offsetSize) - 1
		items = append(items, content[start:end])
		start = end
	}
	return items, content[start:]
}

// ended replaces each charstring by a copy with one more operator at its end.
func ended(charstrings [][]byte, last ps.Operator) [][]byte {
	for i, charstring := range charstrings {
		charstrings[i] = append(slices.Clip(charstring), last.Operator)
	}
	return charstrings
}

func fillFDSelect(byGlyph []uint16, data []byte) error {
	switch format := data[0]; format {
	case 0:
		for glyph := range byGlyph {
			byGlyph[glyph] = uint16(data[1+glyph])
		}
	case 3:
		fillRanges(byGlyph, data[1:], 2, 1)
	case 4:
		fillRanges(byGlyph, data[1:], 4, 2)
	default:
		return fmt.Errorf("FDSelect has the unknown format %d", format)
	}
	return nil
}

// fillRanges reads a count, and then as many pairs of a first glyph and a font
// DICT's index. One more glyph ends the last range.
func fillRanges(byGlyph []uint16, data []byte, glyphSize, indexSize int) {
	count := readUint(data, glyphSize)
	data = data[glyphSize:]
	for range count {
		first := readUint(data, glyphSize)
		index := readUint(data[glyphSize:], indexSize)
		data = data[glyphSize+indexSize:]
		for glyph := first; glyph < readUint(data, glyphSize); glyph++ {
			byGlyph[glyph] = uint16(index)
		}
	}
}

func readUint(data []byte, size int) int {
	value := 0
	for i := range size {
		value = value<<8 | int(data[i])
	}
	return value
}
