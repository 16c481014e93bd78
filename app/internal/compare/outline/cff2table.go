package outline

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	ps "github.com/go-text/typesetting/font/cff/interpreter"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// The keys of CFF2's DICTs that lead to outlines.
var (
	charStringsKey    = plain(17)
	privateKey        = plain(18)
	subrsKey          = plain(19)
	vsindexKey        = plain(22)
	variationStoreKey = plain(24)
	fdArrayKey        = escaped(36)
	fdSelectKey       = escaped(37)
)

// cff2Table holds the parts of a CFF2 table that go-text keeps to itself.
//
// It is read under catch, which reports an offset that leads outside the table.
type cff2Table struct {
	charstrings [][]byte
	globalSubrs [][]byte
	privates    []privateDict
	fdSelect    []uint16 // each glyph's index in privates
	variations  tables.ItemVarStore
}

type privateDict struct {
	subrs   [][]byte
	vsindex int
}

func parseCFF2(data []byte) (*cff2Table, error) {
	headerSize := int(data[2])
	topEnd := headerSize + int(binary.BigEndian.Uint16(data[3:]))
	top, err := parseDict(data[headerSize:topEnd])
	if err != nil {
		return nil, err
	}
	if top[charStringsKey] == nil || top[fdArrayKey] == nil {
		return nil, errors.New("the CFF2 table has no charstrings or no font DICT")
	}
	table := &cff2Table{
		charstrings: parseIndex(data[top[charStringsKey][0]:], byte(endchar.Operator)),
		globalSubrs: parseIndex(data[topEnd:], byte(subrReturn.Operator)),
	}
	for _, fontDict := range parseIndex(data[top[fdArrayKey][0]:]) {
		private, err := parsePrivateDict(data, fontDict)
		if err != nil {
			return nil, err
		}
		table.privates = append(table.privates, private)
	}
	table.fdSelect = make([]uint16, len(table.charstrings))
	if len(table.privates) > 1 {
		if err := fillFDSelect(table.fdSelect, data[top[fdSelectKey][0]:]); err != nil {
			return nil, err
		}
	}
	if offset := top[variationStoreKey]; offset != nil {
		const lengthField = 2
		table.variations, _, err = tables.ParseItemVarStore(data[offset[0]+lengthField:])
	}
	return table, err
}

func parsePrivateDict(data, fontDict []byte) (privateDict, error) {
	var private privateDict
	entries, err := parseDict(fontDict)
	if err != nil || entries[privateKey] == nil {
		return private, err
	}
	size := entries[privateKey][0]
	start := data[entries[privateKey][1]:]
	entries, err = parseDict(start[:size])
	if offset := entries[subrsKey]; offset != nil {
		private.subrs = parseIndex(start[offset[0]:], byte(subrReturn.Operator))
	}
	if vsindex := entries[vsindexKey]; vsindex != nil {
		private.vsindex = vsindex[0]
	}
	return private, err
}

// parseDict returns each key's operands, as whole numbers.
func parseDict(data []byte) (map[ps.Operator][]int, error) {
	entries := map[ps.Operator][]int{}
	record := func(machine *ps.Machine, key ps.Operator) error {
		for _, operand := range machine.ArgStack.Vals[:machine.ArgStack.Top] {
			entries[key] = append(entries[key], int(operand))
		}
		machine.ArgStack.Clear()
		return nil
	}
	var machine ps.Machine
	err := machine.Run(data, nil, nil, handler{ps.TopDict, record})
	return entries, err
}

// parseIndex returns copies of the items of an INDEX, with ending added to each.
func parseIndex(data []byte, ending ...byte) [][]byte {
	count := int(binary.BigEndian.Uint32(data))
	if count == 0 {
		return nil
	}
	offsetSize := int(data[4])
	offsets := data[5:]
	content := offsets[(count+1)*offsetSize:]
	var items [][]byte
	for i := range count {
		start := readUint(offsets[i*offsetSize:], offsetSize) - 1 // offsets count from 1
		end := readUint(offsets[(i+1)*offsetSize:], offsetSize) - 1
		items = append(items, slices.Concat(content[start:end], ending))
	}
	return items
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
