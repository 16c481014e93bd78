// Package woff2 unpacks WOFF2 files, for their names and their specimen and to
// find damage. It follows "WOFF File Format 2.0", and where that and the reference
// decoder in browsers differ, the decoder: it accepts a file that keeps a DSIG or
// leaves bit 11 of head's flags clear, and refuses one that lacks its last padding.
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

	"github.com/fontseal/fontseal/internal/woff2dir"
	"github.com/fontseal/fontseal/sfnt"
)

// MaxUnpacked bounds the font inside a file. A CJK font is about 30 MB.
const MaxUnpacked = 128 << 20

// ErrTooLarge is the one error here that need not mean damage.
var ErrTooLarge = fmt.Errorf("the WOFF2 would unpack to more than the limit of %d MB", MaxUnpacked>>20)

var be = binary.BigEndian

func damaged(how string) error { return errors.New("the WOFF2 is damaged: " + how) }

func garbled(tag string) error { return damaged(fmt.Sprintf("the table %q is garbled", tag)) }

// Check finds the damage that shows in a WOFF2 without unpacking it, which takes
// some milliseconds. That includes every way of being cut short and a directory
// that is past the limit, but not a changed byte in the compressed data.
func Check(packed *sfnt.Font) error {
	d, err := directory(packed)
	// A download that stops may leave zeros in the room that was set aside for it.
	if err == nil && bytes.HasSuffix(d.Compressed, make([]byte, 4)) {
		_, err = Unpack(packed)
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

// decompress returns each table as it is stored.
func decompress(d woff2dir.Directory) (tables [][]byte, err error) {
	size := storedSize(d)
	// Room is set aside for what a real font needs, and grows only with the data.
	data := bytes.NewBuffer(make([]byte, 0, min(size, 8*int64(len(d.Compressed)))+bytes.MinRead))
	_, err = data.ReadFrom(io.LimitReader(newBrotliReader(d.Compressed), size+1))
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

// restorer gives the transformed tables their form in a font. A collection's fonts
// may share them.
type restorer struct {
	directory woff2dir.Directory
	tables    [][]byte
	restored  map[int]bool   // by place in the directory
	outlines  map[int]glyphs // by the place of their glyf
	size      int64          // of all tables, as they now are
}

func restore(d woff2dir.Directory, tables [][]byte) error {
	r := restorer{d, tables, map[int]bool{}, map[int]glyphs{}, storedSize(d)}
	for _, font := range d.Fonts {
		if err := r.restoreFont(indexes(d, font)); err != nil {
			return err
		}
		if r.size > MaxUnpacked {
			return ErrTooLarge
		}
	}
	return nil
}

func (r *restorer) restoreFont(at map[string]int) error {
	const (
		headSize = 54
		magicAt  = 12
		magic    = 0x5F0F3CF5
	)
	head := r.tables[at["head"]]
	if len(head) < headSize || be.Uint32(head[magicAt:]) != magic {
		return garbled("head")
	}
	if glyf, pending := r.pending(at, "glyf"); pending {
		g, whole := restoreGlyphs(r.tables[glyf])
		if !whole {
			return garbled("glyf")
		}
		r.outlines[glyf] = g
		r.replace(glyf, g.glyf)
	}
	var g glyphs
	if glyf, found := at["glyf"]; found {
		g = r.outlines[glyf]
	}
	if loca, pending := r.pending(at, "loca"); pending {
		if len(g.loca) != int(r.directory.Tables[loca].Length) {
			return garbled("loca")
		}
		r.replace(loca, g.loca)
	}
	if hmtx, pending := r.pending(at, "hmtx"); pending {
		hhea, found := at["hhea"]
		metrics, whole := restoreMetrics(r.tables[hmtx], r.tables[hhea], g.xMins)
		if !found || !whole || padded(int64(len(metrics))) < int64(r.directory.Tables[hmtx].Length) {
			return garbled("hmtx")
		}
		r.replace(hmtx, metrics)
	}
	return nil
}

// pending returns the place of a font's table, and whether it is yet to be restored.
func (r *restorer) pending(at map[string]int, tag string) (int, bool) {
	i, found := at[tag]
	return i, found && r.directory.Tables[i].Transformed() && !r.restored[i]
}

func (r *restorer) replace(i int, table []byte) {
	r.size += int64(len(table) - len(r.tables[i]))
	r.tables[i] = table
	r.restored[i] = true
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
