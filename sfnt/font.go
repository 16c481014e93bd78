// Package sfnt reads and rewrites the container of an OpenType font: the table
// directory of a single font, a collection, a WOFF or a WOFF2 file. It reads
// the font inside an EOT file, and never writes one.
//
// Most callers need [Parse] and then [Font.Findings], which holds the failures
// of the ten checks that the DSIG specification asks for before signing.
// [Font.Repair] mends them and [Font.WithDSIG] swaps the signature table. The
// package knows no cryptography; package dsig makes and judges signatures.
//
// Exported names keep working in every later release. The wording of errors
// and findings may change.
package sfnt

import (
	"encoding/binary"
	"fmt"
)

// Sizes and places from the OpenType specification, "The OpenType Font File"
// and "head".
const (
	directoryHeaderSize = 12
	recordSize          = 16
	ttcHeaderSize       = 12
	ttcDSIGFieldsSize   = 12

	headAdjustment = 8  // offset of checksumAdjustment in head
	headMagicAt    = 12 // offset of magicNumber in head
	headMinSize    = 16 // enough of head to hold both
	headMagic      = 0x5F0F3CF5
	fileChecksum   = 0xB1B0AFBA

	tagDSIG       = "DSIG"
	tagHead       = "head"
	tagCollection = "ttcf"
	tagWOFF       = "wOFF"
	tagWOFF2      = "wOF2"
)

var be, le = binary.BigEndian, binary.LittleEndian

// Format is the kind of file that holds a font.
type Format string

// The formats that Parse reads.
const (
	Single     Format = "sfnt"
	Collection Format = "collection"
	WOFF       Format = "woff"
	WOFF2      Format = "woff2"
	EOT        Format = "eot"
)

// Table is one table record. In a WOFF or an EOT it describes the font inside. A WOFF2
// states only Tag and Length.
type Table struct {
	Tag      string // four bytes from the file, which need not be printable
	Offset   uint32
	Length   uint32
	Checksum uint32 // as the directory states it
	Computed uint32 // as the table's bytes add up
	CutOff   bool   // the table reaches past the end of the file
}

// Intact reports whether the table is all there and matches its checksum.
func (t Table) Intact() bool { return !t.CutOff && t.Checksum == t.Computed }

func (t Table) span() span { return span{int64(t.Offset), int64(t.Length)} }

// Member is one font in a file. Only a collection has more than one.
type Member struct {
	Tables []Table // in the directory's order

	offset  int64
	version uint32
	search  searchFields
}

func (m Member) directory() span {
	return span{m.offset, directorySize(len(m.Tables))}
}

func (m Member) find(tag string) (Table, bool) {
	for _, t := range m.Tables {
		if t.Tag == tag {
			return t, true
		}
	}
	return Table{}, false
}

// Font is a parsed font file. It never changes, so it is safe for concurrent
// use; the methods that edit return a new Font.
type Font struct {
	format   Format
	data     []byte // for a WOFF or an EOT, the font inside
	members  []Member
	header   ttcHeader
	woff     *woffFile
	eot      []byte // the whole file
	sums     checksums
	findings []Finding
	damage   error
}

// Parse reads a font, telling its format from its content. The Font refers to
// data, which must not change while the Font is in use.
//
// A font that fails checks is no error; see [Font.Findings]. Parse fails when
// not even the directory can be read, and the error names what the file is
// where that can be told.
func Parse(data []byte) (*Font, error) {
	if len(data) > MaxFileSize {
		return nil, fmt.Errorf("the file is larger than the limit of %d MB", MaxFileSize>>20)
	}
	magic := string(data[:min(4, len(data))])
	switch {
	case magic == tagWOFF:
		return parseWOFF(data)
	case magic == tagWOFF2:
		return parseWOFF2(data)
	case magic == tagCollection || isSFNTVersion(magic):
		return parseSFNT(data)
	case isEOT(data):
		return parseEOT(data)
	}
	return nil, notAFont(data)
}

// Format returns the kind of file that was parsed.
func (f *Font) Format() Format { return f.format }

// Members returns the fonts in the file. The caller must not change them.
func (f *Font) Members() []Member { return f.members }

// Bytes returns the font as a file of its own format.
func (f *Font) Bytes() []byte {
	switch f.format {
	case WOFF:
		return f.woff.pack(f)
	case EOT:
		return f.eot
	default:
		return f.data
	}
}

// Unpacked returns the font inside a WOFF or an EOT, and otherwise Bytes.
func (f *Font) Unpacked() []byte { return f.data }

// Data returns a table's bytes, or nil if it is cut off or the font is a WOFF2.
func (f *Font) Data(t Table) []byte {
	if f.format == WOFF2 {
		return nil
	}
	return t.span().in(f.data)
}

// DSIG returns the record of the table that signs the whole file: the one in
// the directory, or for a collection the one in the header. A DSIG inside a
// member of a collection does not sign the file and is not returned.
func (f *Font) DSIG() (Table, bool) {
	switch f.format {
	case WOFF2:
		return Table{}, false
	case Collection:
		return f.header.dsig, f.header.dsig.Tag == tagDSIG
	default:
		return f.members[0].find(tagDSIG)
	}
}

// SignedUnderVersion1 reports whether the font is a collection that has a DSIG
// though its header is version 1, as two of Windows 8.1's are reported to be.
func (f *Font) SignedUnderVersion1() bool {
	return f.header.version == ttcVersion1 && f.header.dsig.Tag == tagDSIG
}

// span is a range of bytes. It counts in int64, which the sum of two 32-bit
// fields cannot overflow.
type span struct{ start, length int64 }

func (s span) end() int64 { return s.start + s.length }

// in returns the span's bytes, or nil if data ends before the span does. Every
// range that a file states is sliced here.
func (s span) in(data []byte) []byte {
	if s.end() > int64(len(data)) {
		return nil
	}
	return data[s.start:s.end():s.end()]
}

// padded rounds n up to the four-byte boundary on which tables start.
func padded(n int64) int64 { return (n + 3) &^ 3 }
