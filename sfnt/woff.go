package sfnt

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/internal/deflate"
)

// Sizes and places from "WOFF File Format 1.0", sections 3 and 4.
const (
	woffHeaderSize = 44
	woffEntrySize  = 20

	woffFlavor         = 4
	woffLength         = 8
	woffNumTables      = 12
	woffReserved       = 14
	woffTotalSfntSize  = 16
	woffMetaOffset     = 24
	woffMetaLength     = 28
	woffMetaOrigLength = 32
	woffPrivOffset     = 36
	woffPrivLength     = 40
)

// woffFile is what a WOFF holds besides its font, kept for packing it again.
type woffFile struct {
	file     []byte
	unpacked []byte
	entries  map[string]woffEntry
	metadata []byte // still compressed
	private  []byte
}

type woffEntry struct {
	stored span
	table  Table
}

func parseWOFF(data []byte) (*Font, error) {
	entries, err := readWOFFDirectory(data)
	if err != nil {
		return nil, err
	}
	// Tables are laid out in the order of their data, which is the order they
	// had in the font that was signed.
	byOffset := make([]*woffEntry, len(entries))
	for i := range entries {
		byOffset[i] = &entries[i]
	}
	slices.SortStableFunc(byOffset, func(a, b *woffEntry) int {
		return cmp.Or(cmp.Compare(a.stored.start, b.stored.start), cmp.Compare(a.stored.length, b.stored.length))
	})
	size := directorySize(len(entries))
	var blocks []span
	for _, e := range byOffset {
		e.table.Offset = uint32(size)
		size += padded(int64(e.table.Length))
		if size > maxUnpacked {
			return nil, fmt.Errorf("the WOFF would unpack to more than the limit of %d MB", maxUnpacked>>20)
		}
		blocks = append(blocks, e.stored)
	}
	metadata := span{int64(be.Uint32(data[woffMetaOffset:])), int64(be.Uint32(data[woffMetaLength:]))}
	private := span{int64(be.Uint32(data[woffPrivOffset:])), int64(be.Uint32(data[woffPrivLength:]))}
	if err := checkWOFFLayout(data, woffDirectoryEnd(len(entries)), append(blocks, metadata, private)); err != nil {
		return nil, err
	}
	if stated := be.Uint32(data[woffTotalSfntSize:]); int64(stated) != size {
		return nil, fmt.Errorf("the WOFF's header gives the font's size as %d, but its tables make %d", stated, size)
	}

	w := &woffFile{data, make([]byte, size), map[string]woffEntry{}, metadata.in(data), private.in(data)}
	tables := make([]Table, len(entries))
	for i, e := range entries {
		if err := inflate(e.table.span().in(w.unpacked), e.stored.in(data)); err != nil {
			return nil, fmt.Errorf("the WOFF's %s does not unpack: %w", tableName(e.table.Tag), err)
		}
		tables[i], w.entries[e.table.Tag] = e.table, e
	}
	appendDirectory(w.unpacked[:0], be.Uint32(data[woffFlavor:]), tables)
	font, err := parseSFNT(w.unpacked)
	if err == nil {
		font.format, font.woff = WOFF, w
	}
	return font, err
}

func woffDirectoryEnd(numTables int) int64 { return woffHeaderSize + woffEntrySize*int64(numTables) }

// checkWebHeader checks the fields that WOFF and WOFF2 have in common, and
// returns the number of tables.
func checkWebHeader(data []byte, name string, headerSize int) (int, error) {
	if len(data) < headerSize {
		return 0, fmt.Errorf("the file is cut off inside the %s header", name)
	}
	stated := int64(be.Uint32(data[woffLength:]))
	switch {
	case stated > int64(len(data)):
		return 0, fmt.Errorf("the %s is %s shorter than its header says; a download or copy was probably cut short", name, byteCount(stated-int64(len(data))))
	case stated < int64(len(data)):
		return 0, fmt.Errorf("the %s is %s longer than its header says", name, byteCount(int64(len(data))-stated))
	}
	count := int(be.Uint16(data[woffNumTables:]))
	return count, checkTableCount(count)
}

func readWOFFDirectory(data []byte) ([]woffEntry, error) {
	count, err := checkWebHeader(data, "WOFF", woffHeaderSize)
	switch {
	case err != nil:
		return nil, err
	case !isSFNTVersion(string(data[woffFlavor:woffLength])):
		return nil, errors.New("the WOFF does not hold an OpenType font")
	case be.Uint16(data[woffReserved:]) != 0:
		return nil, errors.New("the WOFF's reserved field is not zero")
	case woffDirectoryEnd(count) > int64(len(data)):
		return nil, errors.New("the file ends before the WOFF's table directory does")
	}
	entries := make([]woffEntry, count)
	for i := range entries {
		b := data[woffDirectoryEnd(i):]
		e := woffEntry{
			stored: span{int64(be.Uint32(b[4:])), int64(be.Uint32(b[8:]))},
			table:  Table{Tag: string(b[:4]), Length: be.Uint32(b[12:]), Checksum: be.Uint32(b[16:])},
		}
		if length := int64(e.table.Length); e.stored.length > length || length > e.stored.length*maxInflation {
			return nil, fmt.Errorf("the WOFF's %s cannot unpack from %d to %d bytes", tableName(e.table.Tag), e.stored.length, length)
		}
		entries[i] = e
	}
	return entries, nil
}

// checkWOFFLayout requires the blocks to fill the file, as browsers do. No
// signature covers what lies between them, so there must be no room there.
func checkWOFFLayout(data []byte, end int64, blocks []span) error {
	onlyPadding := func(next int64) bool {
		return next >= end && next <= padded(end) && allZero(span{end, next - end}.in(data))
	}
	for _, b := range blocks {
		if b.in(data) == nil {
			return errors.New("a block of the WOFF reaches past the end of the file")
		}
		if b.length == 0 {
			continue
		}
		if !onlyPadding(b.start) {
			return fmt.Errorf("the WOFF has a gap or an overlap at offset %d", min(end, b.start))
		}
		end = b.end()
	}
	if !onlyPadding(int64(len(data))) {
		return fmt.Errorf("the WOFF has stray bytes from offset %d", end)
	}
	return nil
}

// inflate fills table from its stored form, which must give exactly that much.
func inflate(table, stored []byte) error {
	if len(stored) == len(table) {
		copy(table, stored)
		return nil
	}
	return decompress(table, stored)
}

// decompress fills table from a zlib stream, which must give exactly that much.
func decompress(table, stored []byte) error {
	source := bytes.NewReader(stored)
	r, err := startInflating(source)
	if err != nil {
		return err
	}
	defer inflaters.Put(r)
	if _, err := io.ReadFull(r, table); err != nil {
		return err
	}
	n, err := io.Copy(io.Discard, io.LimitReader(r, 1)) // reaching the end checks zlib's own sum
	if rest := stored[len(stored)-source.Len():]; err == nil && (n > 0 || !allZero(rest)) {
		return errors.New("it holds more data than its entry says")
	}
	return err
}

// inflaters are kept, since making one takes longer than reading most tables.
var inflaters sync.Pool

func startInflating(stored io.Reader) (io.Reader, error) {
	if r, kept := inflaters.Get().(io.Reader); kept {
		return r, r.(zlib.Resetter).Reset(stored, nil)
	}
	return deflate.NewZlibReader(stored)
}

// pack wraps f, which is the WOFF's font or an edit of it.
func (w *woffFile) pack(f *Font) []byte {
	if bytes.Equal(f.data, w.unpacked) {
		return w.file
	}
	tables := f.members[0].Tables
	order := make([]int, len(tables))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return compareRegions(region{span: tables[a].span()}, region{span: tables[b].span()})
	})

	out := make([]byte, woffDirectoryEnd(len(tables)), len(w.file))
	copy(out, w.file[:woffHeaderSize])
	align := func() { out = append(out, make([]byte, padded(int64(len(out)))-int64(len(out)))...) }
	for _, i := range order {
		t := tables[i]
		stored := w.stored(t.Tag, f.Data(t))
		entry := append(out[woffDirectoryEnd(i):woffDirectoryEnd(i)], t.Tag...)
		for _, field := range []uint32{uint32(len(out)), uint32(len(stored)), t.Length, t.Checksum} {
			entry = be.AppendUint32(entry, field)
		}
		out = append(out, stored...)
		align()
	}
	for _, block := range []struct {
		offsetField int
		data        []byte
	}{{woffMetaOffset, w.metadata}, {woffPrivOffset, w.private}} {
		be.PutUint32(out[block.offsetField:], 0)
		if len(block.data) > 0 {
			align()
			be.PutUint32(out[block.offsetField:], uint32(len(out)))
			out = append(out, block.data...)
		}
	}
	be.PutUint32(out[woffLength:], uint32(len(out)))
	be.PutUint16(out[woffNumTables:], uint16(len(tables)))
	be.PutUint32(out[woffTotalSfntSize:], uint32(len(f.data)))
	return out
}

// stored returns a table's form in the file. An unchanged table keeps the one
// it had, which a better compressor than ours may have made.
func (w *woffFile) stored(tag string, table []byte) []byte {
	if old, ok := w.entries[tag]; ok && bytes.Equal(old.table.span().in(w.unpacked), table) {
		return old.stored.in(w.file)
	}
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	_, _ = z.Write(table) // a bytes.Buffer takes every write
	_ = z.Close()
	if packed.Len() >= len(table) {
		return table
	}
	return packed.Bytes()
}
