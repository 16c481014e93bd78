package source

import (
	"encoding/binary"
	"slices"
)

// Away from a Mac's own drives, a file's resource fork is kept in an AppleDouble
// file beside it (RFC 1740). For a suitcase or a PostScript font that is the whole
// font, and the file itself is empty.

var appleDouble = startsWith("\x00\x05\x16\x07")

// fontResources are TrueType, PostScript, bitmap and family resources.
var fontResources = []string{"sfnt", "POST", "NFNT", "FONT", "FOND"}

// hasFontInFork reports whether a file is an AppleDouble whose resource fork holds a font.
func hasFontInFork(content []byte) bool {
	const mapOffsetAt, typeListAt, typeSize = 4, 24, 8
	fork := resourceFork(content)
	if len(fork) < mapOffsetAt+4 {
		return false
	}
	resources := from(fork, binary.BigEndian.Uint32(fork[mapOffsetAt:]))
	if len(resources) < typeListAt+2 {
		return false
	}
	types := from(resources, uint32(binary.BigEndian.Uint16(resources[typeListAt:])))
	if len(types) < 2 {
		return false
	}
	count := int(binary.BigEndian.Uint16(types) + 1) // it is stored less one, so that 0xFFFF is none
	for entry := range slices.Chunk(types[2:min(len(types), 2+count*typeSize)], typeSize) {
		if len(entry) == typeSize && slices.Contains(fontResources, string(entry[:4])) {
			return true
		}
	}
	return false
}

// resourceFork returns an AppleDouble file from its fork on, or nil if it has none.
func resourceFork(content []byte) []byte {
	const countAt, entriesAt, entrySize, forkID = 24, 26, 12, 2
	be := binary.BigEndian
	if len(content) < entriesAt || !appleDouble(content) {
		return nil
	}
	end := min(len(content), entriesAt+entrySize*int(be.Uint16(content[countAt:])))
	for entry := range slices.Chunk(content[entriesAt:end], entrySize) {
		if len(entry) == entrySize && be.Uint32(entry) == forkID && be.Uint32(entry[8:]) > 0 {
			return from(content, be.Uint32(entry[4:]))
		}
	}
	return nil
}

// from returns nothing for an offset past the end.
func from(data []byte, offset uint32) []byte { return data[min(int64(offset), int64(len(data))):] }
