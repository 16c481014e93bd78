// Package nametable reads a font's name table, for sfnt and for the model of a font above it.
package nametable

import (
	"encoding/binary"
	"iter"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// The platforms of a record.
const (
	Unicode   = 0
	Macintosh = 1
	Windows   = 3
)

// AmericanEnglish is a language on the Windows platform.
const AmericanEnglish = 0x409

const (
	// maxRecords is far more than real fonts have. It bounds the work for each
	// member of a collection.
	maxRecords = 4096

	// maxLabelBytes bounds a text that is shown as a name.
	maxLabelBytes = 1024
)

// Record is one entry of the table. Many records can point at one long text, so
// it is decoded only when it is asked for.
type Record struct {
	ID, Platform, Encoding, Language int

	data []byte
}

// Records returns the entries that have a text which can be decoded, in the table's order.
func Records(table []byte) iter.Seq[Record] {
	const headerSize, recordSize = 6, 12
	field := func(at int) int { return int(binary.BigEndian.Uint16(table[at:])) }
	return func(yield func(Record) bool) {
		if len(table) < headerSize {
			return
		}
		for i := range min(field(2), maxRecords, (len(table)-headerSize)/recordSize) {
			at := headerSize + i*recordSize
			r := Record{Platform: field(at), Encoding: field(at + 2), Language: field(at + 4), ID: field(at + 6)}
			start := field(4) + field(at+10)
			end := start + field(at+8)
			if start == end || end > len(table) || r.rank() == 0 {
				continue
			}
			r.data = table[start:end]
			if !yield(r) {
				return
			}
		}
	}
}

// rank is highest for the record to show, and 0 for one that can't be decoded.
func (r Record) rank() int {
	switch {
	case r.Platform == Windows && r.Language == AmericanEnglish:
		return 3
	case r.Platform == Windows || r.Platform == Unicode:
		return 2
	case r.Platform == Macintosh && r.Encoding == 0:
		return 1
	}
	return 0
}

// Size is the length of the record's text as it is stored.
func (r Record) Size() int { return len(r.data) }

// Text returns the whole text, with a replacement character for what can't be read.
func (r Record) Text() string {
	encoding := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	if r.Platform == Macintosh {
		encoding = charmap.Macintosh
	}
	text, _ := encoding.NewDecoder().Bytes(r.data) // neither decoder fails
	return string(text)
}

// Label returns the text as a name: trimmed, and cut short if it is absurdly long.
func (r Record) Label() string {
	r.data = r.data[:min(len(r.data), maxLabelBytes)]
	return strings.TrimSpace(r.Text())
}

// Preferred returns one record for each ID up to lastID, in American English if there is a choice.
func Preferred(table []byte, lastID int) map[int]Record {
	best := map[int]Record{}
	for r := range Records(table) {
		if r.ID > lastID {
			continue
		}
		if earlier, found := best[r.ID]; !found || r.rank() > earlier.rank() {
			best[r.ID] = r
		}
	}
	return best
}
