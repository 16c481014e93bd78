// Package woff2 unpacks WOFF2 files, for their names and their specimen and to
// find damage. It follows "WOFF File Format 2.0", and like browsers it accepts a
// file that keeps a DSIG or leaves bit 11 of head's flags clear.
//
// github.com/tdewolff/font is not used: it decompresses without a bound, and
// reads no collections.
package woff2

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/dsnet/compress/brotli"

	"github.com/fontseal/fontseal/internal/woff2dir"
	"github.com/fontseal/fontseal/sfnt"
)

// MaxUnpacked bounds the font inside a file. A CJK font is about 30 MB.
const MaxUnpacked = 128 << 20

// ErrTooLarge is the one error here that does not mean damage.
var ErrTooLarge = fmt.Errorf("the WOFF2 unpacks to more than the limit of %d MB", MaxUnpacked>>20)

var be = binary.BigEndian

func damaged(how string) error { return errors.New("the WOFF2 is damaged: " + how) }

func garbled(tag string) error { return damaged(fmt.Sprintf("the table %q is garbled", tag)) }

// Check finds the damage that shows in a WOFF2 without unpacking it, which takes
// some milliseconds. That includes every way of being cut short, but not a changed
// byte in the compressed data.
func Check(packed *sfnt.Font) error {
	d, err := directory(packed)
	// A download that stops may leave zeros in the room that was set aside for it.
	if err == nil && bytes.HasSuffix(d.Compressed, make([]byte, 4)) {
		_, err = Unpack(packed)
	}
	if errors.Is(err, ErrTooLarge) {
		return nil
	}
	return err
}

// Unpack returns the font inside a WOFF2, with the same members. It is for reading
// and drawing: the format keeps no checksums, and none are made up. So a changed
// byte that leaves the data well formed goes unseen; that is what a label is for.
func Unpack(packed *sfnt.Font) (*sfnt.Font, error) {
	d, err := directory(packed)
	if err != nil {
		return nil, err
	}
	tables, err := decompress(d)
	if err != nil {
		return nil, err
	}
	if err := restore(d, tables); err != nil {
		return nil, err
	}
	return sfnt.Parse(assemble(d, tables))
}

// directory reads the file's layout, and checks that it makes sense.
func directory(packed *sfnt.Font) (woff2dir.Directory, error) {
	data := packed.Bytes()
	d, err := woff2dir.Read(data)
	if err != nil {
		return d, err
	}
	const metaAt, privateAt, padding = 28, 40, 3
	end := int64(len(data) - len(d.Trailer))
	for _, at := range []int{metaAt, privateAt} {
		offset := int64(be.Uint32(data[at:]))
		length := int64(be.Uint32(data[at+4:]))
		if offset == 0 {
			continue
		}
		if offset < end || offset+length > int64(len(data)) {
			return d, damaged("its metadata or private data is out of place")
		}
		end = offset + length
	}
	switch {
	case len(d.Compressed) == 0:
		return d, damaged("it has no compressed data")
	case int64(len(data)) > end+padding:
		return d, damaged("other data follows the font")
	}
	for _, t := range d.Tables {
		outlines := t.Tag == "glyf" || t.Tag == "loca"
		if t.Transformed() && (!outlines || t.Version != 0) && (t.Tag != "hmtx" || t.Version != 1) {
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

func checkFont(d woff2dir.Directory, font woff2dir.Font) error {
	at := indexes(d, font)
	_, hasHead := at["head"]
	glyf, hasGlyf := at["glyf"]
	loca, hasLoca := at["loca"]
	switch {
	case font.Flavor != "\x00\x01\x00\x00" && font.Flavor != "OTTO" && font.Flavor != "true":
		return damaged("it does not hold an OpenType font")
	case len(at) < len(font.Tables):
		return damaged("it lists a table twice")
	case !hasHead:
		return damaged(`the font header (table "head") is missing`)
	case hasGlyf && hasLoca && d.Tables[glyf].Transformed() != d.Tables[loca].Transformed(),
		hasGlyf && !hasLoca && d.Tables[glyf].Transformed(),
		hasLoca && d.Tables[loca].Transformed() && (!hasGlyf || d.Tables[loca].StoredLength != 0):
		return damaged(`its outlines (table "glyf") and their index (table "loca") don't belong together`)
	}
	return nil
}

// indexes says where each of a font's tables is in the directory.
func indexes(d woff2dir.Directory, font woff2dir.Font) map[string]int {
	at := map[string]int{}
	for _, i := range font.Tables {
		at[d.Tables[i].Tag] = i
	}
	return at
}

// decompress returns each table as it is stored.
func decompress(d woff2dir.Directory) (tables [][]byte, err error) {
	var size int64
	for _, t := range d.Tables {
		size += int64(t.StoredLength)
	}
	if size > MaxUnpacked {
		return nil, ErrTooLarge
	}
	// Room is set aside for what a real font needs, and grows only with the data.
	data := bytes.NewBuffer(make([]byte, 0, min(size, 8*int64(len(d.Compressed)))+bytes.MinRead))
	stream, err := brotli.NewReader(bytes.NewReader(d.Compressed), nil)
	if err == nil {
		_, err = data.ReadFrom(io.LimitReader(stream, size+1))
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, damaged("its compressed data is cut off or garbled")
	case err != nil || int64(data.Len()) != size:
		return nil, damaged("its compressed data is garbled")
	}
	for _, t := range d.Tables {
		tables = append(tables, data.Next(int(t.StoredLength)))
	}
	return tables, nil
}

// restore gives the transformed tables their form in a font. A collection's fonts
// may share them.
func restore(d woff2dir.Directory, tables [][]byte) error {
	const headSize, magicAt, magic = 54, 12, 0x5F0F3CF5
	restored := map[int]bool{}
	outlines := map[int]glyphs{}
	size := 0
	for _, font := range d.Fonts {
		at := indexes(d, font)
		if head := tables[at["head"]]; len(head) < headSize || be.Uint32(head[magicAt:]) != magic {
			return garbled("head")
		}
		pending := func(tag string) (int, bool) {
			i, ok := at[tag]
			return i, ok && d.Tables[i].Transformed() && !restored[i]
		}
		if i, ok := pending("glyf"); ok {
			g, whole := restoreGlyphs(tables[i])
			if !whole {
				return garbled("glyf")
			}
			tables[i] = g.glyf
			outlines[i] = g
			restored[i] = true
			size += len(g.glyf)
		}
		var g glyphs
		if i, ok := at["glyf"]; ok {
			g = outlines[i]
		}
		if i, ok := pending("loca"); ok {
			if len(g.loca) != int(d.Tables[i].Length) {
				return garbled("loca")
			}
			tables[i] = g.loca
			restored[i] = true
			size += len(g.loca)
		}
		if i, ok := pending("hmtx"); ok {
			hhea, found := at["hhea"]
			tables[i], ok = restoreMetrics(tables[i], tables[hhea], g.xMins)
			if !ok || !found {
				return garbled("hmtx")
			}
			restored[i] = true
			size += len(tables[i])
		}
		if size > MaxUnpacked {
			return ErrTooLarge
		}
	}
	return nil
}

// assemble lays the tables out as a font or a collection.
func assemble(d woff2dir.Directory, tables [][]byte) []byte {
	const headerSize, recordSize = 12, 16
	var out []byte
	size := 0
	if d.Collection {
		out = be.AppendUint32([]byte("ttcf\x00\x01\x00\x00"), uint32(len(d.Fonts)))
		size = headerSize + 4*len(d.Fonts)
	}
	for _, font := range d.Fonts {
		if d.Collection {
			out = be.AppendUint32(out, uint32(size))
		}
		size += headerSize + recordSize*len(font.Tables)
	}
	offsets := make([]int, len(tables))
	for i, table := range tables {
		offsets[i] = size
		size += (len(table) + 3) &^ 3
	}
	out = append(make([]byte, 0, size), out...)
	for _, font := range d.Fonts {
		out = be.AppendUint16(append(out, font.Flavor...), uint16(len(font.Tables)))
		out = append(out, 0, 0, 0, 0, 0, 0) // the search fields
		for _, i := range font.Tables {
			out = append(append(out, d.Tables[i].Tag...), 0, 0, 0, 0) // and the checksum
			out = be.AppendUint32(be.AppendUint32(out, uint32(offsets[i])), uint32(len(tables[i])))
		}
	}
	out = out[:size]
	for i, table := range tables {
		copy(out[offsets[i]:], table)
	}
	return out
}
