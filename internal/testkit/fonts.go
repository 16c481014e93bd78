package testkit

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
)

var be = binary.BigEndian

// Table is a table to put in a font.
type Table struct {
	Tag  string
	Data []byte
}

// Head returns a font header.
func Head() Table {
	data := make([]byte, 54)
	be.PutUint32(data[12:], 0x5F0F3CF5)
	return Table{"head", data}
}

// Tables returns a header and a few small tables of uneven lengths.
func Tables() []Table {
	return []Table{Head(), {"maxp", []byte("profile")}, {"cmap", []byte("the characters")}, {"glyf", bytes.Repeat([]byte("outline "), 20)}, {"post", []byte("names")}}
}

// RandomTables returns a header and other tables, some empty, in any order.
func RandomTables(r *rand.Rand) []Table {
	tables := []Table{Head()}
	for i := range 1 + r.IntN(8) {
		data := make([]byte, r.IntN(3)*r.IntN(1500))
		for n := range data {
			data[n] = byte(r.Uint32())
		}
		tables = append(tables, Table{fmt.Sprintf("%c%03d", 'A'+r.IntN(50), i), data})
	}
	r.Shuffle(len(tables), func(a, b int) { tables[a], tables[b] = tables[b], tables[a] })
	return tables
}

func pad(b []byte) []byte { return append(slices.Clone(b), make([]byte, -len(b)&3)...) }

// Checksum is the specification's, word by word.
func Checksum(data []byte) (sum uint32) {
	for word := range slices.Chunk(pad(data), 4) {
		sum += be.Uint32(word)
	}
	return sum
}

// directory lists tables that stand at the given offsets.
func directory(tables []Table, offsets []int) []byte {
	selector := 0
	for 2<<selector <= len(tables) {
		selector++
	}
	var records [][]byte
	for i, t := range tables {
		records = append(records, words([]byte(t.Tag), int(Checksum(t.Data)), offsets[i], len(t.Data)))
	}
	slices.SortStableFunc(records, func(a, b []byte) int { return bytes.Compare(a[:4], b[:4]) })
	header := words(nil, 0x10000, len(tables)<<16|16<<selector, selector<<16|(16*len(tables)-16<<selector))
	return append(header, slices.Concat(records...)...)
}

func words(out []byte, values ...int) []byte {
	for _, v := range values {
		out = be.AppendUint32(out, uint32(v))
	}
	return out
}

// Font returns a sound font with the tables in the given order.
func Font(tables ...Table) []byte {
	var body []byte
	var offsets []int
	for _, t := range tables {
		offsets = append(offsets, 12+16*len(tables)+len(body))
		body = append(body, pad(t.Data)...)
	}
	return Adjust(append(directory(tables, offsets), body...))
}

// Record returns a table's record in a single font, to read or to edit.
func Record(font []byte, tag string) []byte {
	for record := range slices.Chunk(font[12:][:16*int(be.Uint16(font[4:]))], 16) {
		if string(record[:4]) == tag {
			return record
		}
	}
	return nil
}

// Place returns where a table is in a single font.
func Place(font []byte, tag string) (offset, length int) {
	record := Record(font, tag)
	return int(be.Uint32(record[8:])), int(be.Uint32(record[12:]))
}

// Adjust sets a single font's checksumAdjustment right, in place.
func Adjust(font []byte) []byte {
	if Record(font, "head") != nil {
		head, _ := Place(font, "head")
		be.PutUint32(font[head+8:], 0)
		be.PutUint32(font[head+8:], 0xB1B0AFBA-Checksum(font))
	}
	return font
}

// Insert returns a single font with bytes put in at an offset, and the tables
// from there on moved to match.
func Insert(font []byte, at int, extra []byte) []byte {
	font = slices.Insert(slices.Clone(font), at, extra...)
	for record := range slices.Chunk(font[12:][:16*int(be.Uint16(font[4:]))], 16) {
		if offset := int(be.Uint32(record[8:])); offset >= at {
			be.PutUint32(record[8:], uint32(offset+len(extra)))
		}
	}
	return Adjust(font)
}

// Collection returns a version 1 collection whose members share equal tables.
func Collection(members ...[]Table) []byte {
	header, start := words([]byte("ttcf"), 0x10000, len(members)), 12+4*len(members)
	for _, tables := range members {
		header = words(header, start)
		start += 12 + 16*len(tables)
	}
	var body []byte
	placed := map[string]int{}
	for _, tables := range members {
		var offsets []int
		for _, t := range tables {
			key := t.Tag + string(t.Data)
			if _, ok := placed[key]; !ok {
				placed[key], body = start+len(body), append(body, pad(t.Data)...)
			}
			offsets = append(offsets, placed[key])
		}
		header = append(header, directory(tables, offsets)...)
	}
	return append(header, body...)
}

func deflate(data []byte) []byte {
	var out bytes.Buffer
	z := zlib.NewWriter(&out)
	Must(z.Write(data))
	Check(z.Close())
	return out.Bytes()
}

// WOFF wraps a sound single font, with metadata and private data unless empty.
func WOFF(font []byte, metadata, private string) []byte {
	records := slices.Collect(slices.Chunk(font[12:][:16*int(be.Uint16(font[4:]))], 16))
	start, entries := 44+20*len(records), map[string][]byte{}
	var body, listing []byte
	for _, record := range slices.SortedFunc(slices.Values(records), func(a, b []byte) int { return bytes.Compare(a[8:], b[8:]) }) {
		offset, length := Place(font, string(record[:4]))
		stored := font[offset:][:length]
		if packed := deflate(stored); len(packed) < length {
			stored = packed
		}
		entries[string(record[:4])] = append(words(slices.Clone(record[:4]), start+len(body), len(stored), length), record[4:8]...)
		body = append(body, pad(stored)...)
	}
	for _, record := range records {
		listing = append(listing, entries[string(record[:4])]...)
	}
	blocks := make([]int, 5)
	packed := deflate([]byte(metadata))
	if metadata != "" {
		blocks[0], blocks[1], blocks[2] = start+len(body), len(packed), len(metadata)
		body = append(body, packed...)
	}
	if private != "" {
		body = pad(body)
		blocks[3], blocks[4] = start+len(body), len(private)
		body = append(body, private...)
	}
	header := words(append([]byte("wOFF"), font[:4]...), start+len(body), len(records)<<16, len(font), 0)
	return slices.Concat(words(header, blocks...), listing, body)
}

// WOFF2 returns a small, sound WOFF2 file.
func WOFF2() []byte {
	return PackWOFF2(Head(), Table{"glyf", make([]byte, 256)}, Table{"loca", make([]byte, 16)}, Table{"Test", []byte("tests")})
}
