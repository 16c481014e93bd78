package woff2

import (
	"fmt"

	"github.com/fontseal/fontseal/internal/woff2dir"
	"github.com/fontseal/fontseal/sfnt"
)

// maxRatio is how many times its own size a file may decompress to. The reference
// decoder, which is the one in browsers, refuses more.
const maxRatio = 100

// directory reads the file's layout, and refuses what the reference decoder does.
func directory(packed *sfnt.Font) (woff2dir.Directory, error) {
	data := packed.Bytes()
	d, err := woff2dir.Read(data)
	if err != nil {
		return d, err
	}
	if storedSize(d) > MaxUnpacked {
		return d, ErrTooLarge
	}
	if len(d.Compressed) == 0 {
		return d, damaged("it has no compressed data")
	}
	if storedSize(d) > maxRatio*int64(len(data)) {
		return d, damaged(fmt.Sprintf("it claims to unpack to over %d times its size, which browsers refuse", maxRatio))
	}
	if d.Collection && d.CollectionVersion != 0x00010000 && d.CollectionVersion != 0x00020000 {
		return d, damaged("its collection header has an unknown version")
	}
	if err := checkBlocks(data, int64(len(data)-len(d.Trailer))); err != nil {
		return d, err
	}
	for _, t := range d.Tables {
		if !knownTransform(t) {
			return d, damaged(fmt.Sprintf("the table %q is packed in an unknown way", t.Tag))
		}
	}
	for _, font := range d.Fonts {
		if err := checkFont(d, font); err != nil {
			return d, err
		}
	}
	return d, nil
}

// storedSize is what the compressed data must unpack to, to the byte.
func storedSize(d woff2dir.Directory) int64 {
	var size int64
	for _, t := range d.Tables {
		size += int64(t.StoredLength)
	}
	return size
}

func padded(n int64) int64 { return (n + 3) &^ 3 }

// checkBlocks requires the metadata and the private data, where there are any, to
// follow the compressed data on four-byte boundaries, and nothing else to.
func checkBlocks(data []byte, compressedEnd int64) error {
	const metaOffsetAt, privOffsetAt = 28, 40
	size := int64(len(data))
	next := padded(compressedEnd)
	if next > size {
		return damaged("its compressed data is not padded to four bytes, which browsers refuse")
	}
	for _, at := range []int{metaOffsetAt, privOffsetAt} {
		offset := int64(be.Uint32(data[at:]))
		length := int64(be.Uint32(data[at+4:]))
		if offset == 0 {
			continue
		}
		if offset != next || offset >= size || offset+length > size {
			return damaged("its metadata or private data is out of place")
		}
		next = padded(offset + length)
	}
	if next != padded(size) {
		return damaged("other data follows the font")
	}
	return nil
}

func knownTransform(t woff2dir.Table) bool {
	switch {
	case !t.Transformed():
		return true
	case t.Tag == "glyf" || t.Tag == "loca":
		return t.Version == 0
	}
	return t.Tag == "hmtx" && t.Version == 1
}

func checkFont(d woff2dir.Directory, font woff2dir.Font) error {
	at := indexes(d, font)
	_, hasHead := at["head"]
	hhea, hasHhea := at["hhea"]
	switch {
	case font.Flavor != "\x00\x01\x00\x00" && font.Flavor != "OTTO" && font.Flavor != "true":
		return damaged("it does not hold an OpenType font")
	case len(at) < len(font.Tables):
		return damaged("it lists a table twice")
	case !hasHead:
		return damaged(`the font header (table "head") is missing`)
	case hasHhea && d.Tables[hhea].Length < hheaSize:
		return garbled("hhea")
	case !outlinesArePaired(d, at):
		return damaged(`its outlines (table "glyf") and their index (table "loca") don't belong together`)
	}
	return nil
}

// outlinesArePaired reports whether a font has both glyf and loca, packed alike,
// or neither. In a collection, each loca must follow its glyf.
func outlinesArePaired(d woff2dir.Directory, at map[string]int) bool {
	glyf, hasGlyf := at["glyf"]
	loca, hasLoca := at["loca"]
	if !hasGlyf || !hasLoca {
		return hasGlyf == hasLoca
	}
	if d.Collection && loca != glyf+1 {
		return false
	}
	if d.Tables[loca].Transformed() && d.Tables[loca].StoredLength != 0 {
		return false
	}
	return d.Tables[glyf].Transformed() == d.Tables[loca].Transformed()
}

// indexes says where each of a font's tables is in the directory.
func indexes(d woff2dir.Directory, font woff2dir.Font) map[string]int {
	at := map[string]int{}
	for _, i := range font.Tables {
		at[d.Tables[i].Tag] = i
	}
	return at
}
