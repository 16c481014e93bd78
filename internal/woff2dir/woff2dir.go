// Package woff2dir reads what a WOFF2 file says of itself before its compressed
// data, as "WOFF File Format 2.0" lays it out in sections 3.1, 4.1 and 4.2.
package woff2dir

import (
	"encoding/binary"
	"errors"
	"math"
)

// HeaderSize is the size of the header, which the directory follows.
const HeaderSize = 48

const (
	flavorAt         = 4
	numTablesAt      = 12
	compressedSizeAt = 20

	ownTag = 0x3F // in place of an index into tags: the tag follows
	tags   = "cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDT" +
		"EBLCgasphdmxkernLTSHPCLTVDMXvheavmtxBASEGDEFGPOSGSUBEBSCJSTFMATH" +
		"CBDTCBLCCOLRCPALSVG sbixacntavarbdatblocbslncvarfdscfeatfmtxfvar" +
		"gvarhstyjustlcarmortmorxopbdproptrakZapfSilfGlatGlocFeatSill"

	// maxRecords bounds the tables of all a collection's fonts together.
	maxRecords = 1 << 18
)

var (
	be           = binary.BigEndian
	errDirectory = errors.New("the WOFF2's table directory is cut off or unreadable")
)

// Directory is the layout of a WOFF2 file.
type Directory struct {
	Collection        bool
	CollectionVersion uint32

	Tables []Table // in the order of their data
	Fonts  []Font  // one, unless the file is a collection

	Compressed []byte // all tables, as one Brotli stream
	Trailer    []byte // padding, metadata and private data
}

// Table is an entry of the table directory.
type Table struct {
	Tag          string
	Length       uint32 // in the original font
	StoredLength uint32 // in the decompressed stream
	Version      byte   // of the transformation
}

// Transformed reports whether the table is stored in another form than a font's.
// Version 0 means that it is not, except for the outlines, where 3 does.
func (t Table) Transformed() bool {
	if t.Tag == "glyf" || t.Tag == "loca" {
		return t.Version != 3
	}
	return t.Version != 0
}

// Font is one font in the file.
type Font struct {
	Flavor string // its sfnt version
	Tables []int  // indexes into Directory.Tables
}

// Read reads the directory of a file that is at least HeaderSize long.
func Read(data []byte) (d Directory, err error) {
	flavor := string(data[flavorAt : flavorAt+4])
	rest := data[HeaderSize:]
	whole := Font{Flavor: flavor}
	for i := range int(be.Uint16(data[numTablesAt:])) {
		var t Table
		t, rest, err = readTable(rest)
		if err != nil {
			return d, err
		}
		d.Tables = append(d.Tables, t)
		whole.Tables = append(whole.Tables, i)
	}
	d.Fonts = []Font{whole}
	d.Collection = flavor == "ttcf"
	if d.Collection {
		const versionSize = 4
		if len(rest) < versionSize {
			return d, errDirectory
		}
		d.CollectionVersion = be.Uint32(rest)
		d.Fonts, rest, err = readFonts(rest[versionSize:], len(d.Tables))
		if err != nil {
			return d, err
		}
	}
	size := be.Uint32(data[compressedSizeAt:])
	if int64(size) > int64(len(rest)) {
		return d, errors.New("the WOFF2's compressed data reaches past the end of the file")
	}
	d.Compressed, d.Trailer = rest[:size], rest[size:]
	return d, nil
}

func readTable(b []byte) (t Table, rest []byte, err error) {
	if len(b) == 0 {
		return t, nil, errDirectory
	}
	index := int(b[0] & ownTag)
	t.Version = b[0] >> 6
	b = b[1:]
	switch {
	case index != ownTag:
		t.Tag = tags[4*index : 4*index+4]
	case len(b) >= 4:
		t.Tag = string(b[:4])
		b = b[4:]
	default:
		return t, nil, errDirectory
	}
	t.Length, b, err = readBase128(b)
	if err != nil {
		return t, nil, err
	}
	t.StoredLength = t.Length
	if t.Transformed() {
		t.StoredLength, b, err = readBase128(b)
	}
	return t, b, err
}

func readFonts(b []byte, tables int) (fonts []Font, rest []byte, err error) {
	const flavorSize = 4
	count, b, ok := Read255(b)
	if !ok || count == 0 {
		return nil, nil, errDirectory
	}
	records := 0
	for range count {
		var n, index int
		n, b, ok = Read255(b)
		if !ok || n == 0 || n > tables || len(b) < flavorSize {
			return nil, nil, errDirectory
		}
		records += n
		if records > maxRecords {
			return nil, nil, errors.New("the WOFF2's fonts list more tables than the limit")
		}
		font := Font{Flavor: string(b[:flavorSize])}
		for b = b[flavorSize:]; n > 0; n-- {
			index, b, ok = Read255(b)
			if !ok || index >= tables {
				return nil, nil, errDirectory
			}
			font.Tables = append(font.Tables, index)
		}
		fonts = append(fonts, font)
	}
	return fonts, b, nil
}

// Read255 reads the specification's 255UInt16, and reports whether it was whole.
func Read255(b []byte) (value int, rest []byte, ok bool) {
	const word, plus506, plus253 = 253, 254, 255
	switch {
	case len(b) >= 1 && b[0] < word:
		return int(b[0]), b[1:], true
	case len(b) >= 2 && b[0] == plus253:
		return int(b[1]) + 253, b[2:], true
	case len(b) >= 2 && b[0] == plus506:
		return int(b[1]) + 506, b[2:], true
	case len(b) >= 3 && b[0] == word:
		return int(be.Uint16(b[1:])), b[3:], true
	}
	return 0, nil, false
}

func readBase128(b []byte) (uint32, []byte, error) {
	var value uint64
	for i, c := range b[:min(5, len(b))] {
		value = value<<7 | uint64(c&0x7F)
		if value > math.MaxUint32 || i == 0 && c == 0x80 {
			break
		}
		if c < 0x80 {
			return uint32(value), b[i+1:], nil
		}
	}
	return 0, nil, errDirectory
}
