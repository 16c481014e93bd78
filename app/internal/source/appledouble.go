package source

import (
	"encoding/binary"
	"io"
	"io/fs"
	"slices"
)

// Away from a Mac's own drives, a file's resource fork is kept in an AppleDouble
// file beside it (RFC 1740). For a suitcase or a PostScript font that is the whole
// font, and the file itself is empty.

const appleDoubleMark = "\x00\x05\x16\x07"

// fontResources are TrueType, PostScript, bitmap and family resources.
var fontResources = []string{"sfnt", "POST", "NFNT", "FONT", "FOND"}

// hasFontInFork reports whether a file is an AppleDouble whose resource fork holds a font.
func hasFontInFork(files fs.FS, name string, start []byte) bool {
	const mapOffsetAt, typeListAt, typeSize, longestMap = 4, 24, 8, 64 << 10
	be := binary.BigEndian
	fork, found := resourceFork(start)
	if !found {
		return false
	}
	header := readPart(files, name, fork, mapOffsetAt+4)
	if len(header) < mapOffsetAt+4 {
		return false
	}
	resources := readPart(files, name, fork+int64(be.Uint32(header[mapOffsetAt:])), longestMap)
	if len(resources) < typeListAt+2 {
		return false
	}
	types := resources[min(len(resources), int(be.Uint16(resources[typeListAt:]))):]
	if len(types) < 2 {
		return false
	}
	count := int(be.Uint16(types) + 1) // it is stored less one, so that 0xFFFF is none
	for entry := range slices.Chunk(types[2:min(len(types), 2+count*typeSize)], typeSize) {
		if len(entry) == typeSize && slices.Contains(fontResources, string(entry[:4])) {
			return true
		}
	}
	return false
}

// resourceFork returns where an AppleDouble file's fork starts, unless that is empty.
func resourceFork(start []byte) (offset int64, found bool) {
	const countAt, entriesAt, entrySize, forkID = 24, 26, 12, 2
	be := binary.BigEndian
	if len(start) < entriesAt || string(start[:len(appleDoubleMark)]) != appleDoubleMark {
		return 0, false
	}
	end := min(len(start), entriesAt+entrySize*int(be.Uint16(start[countAt:])))
	for entry := range slices.Chunk(start[entriesAt:end], entrySize) {
		if len(entry) == entrySize && be.Uint32(entry) == forkID && be.Uint32(entry[8:]) > 0 {
			return int64(be.Uint32(entry[4:])), true
		}
	}
	return 0, false
}

// readPart returns as much of some bytes of a file as can be read. It does not
// seek, since a zip's entry can't.
func readPart(files fs.FS, name string, offset, length int64) []byte {
	file, err := files.Open(name)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	if _, err := io.CopyN(io.Discard, file, offset); err != nil {
		return nil
	}
	part, _ := io.ReadAll(io.LimitReader(file, length))
	return part
}
