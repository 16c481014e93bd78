package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
	"math"
	"time"

	"github.com/fontseal/fontseal/internal/text"
)

var le = binary.LittleEndian

// The signatures that start a zip's parts.
const (
	localMark      = "PK\x03\x04"
	descriptorMark = "PK\x07\x08" // also starts a zip that might have been split
	unsplitMark    = "PK00"       // starts one that turned out not to be
	centralMark    = "PK\x01\x02"
	end64Mark      = "PK\x06\x06"
	locatorMark    = "PK\x06\x07"
	endMark        = "PK\x05\x06"
)

// The lengths of those parts, without names, extra fields and comments.
const (
	markLength    = 4
	localLength   = 30
	centralLength = 46
	end64Length   = 56
	locatorLength = 20
	endLength     = 22
)

// Compression methods.
const (
	stored   = 0
	deflated = 8
)

// deflateVersion is the edition of the format, 2.0, that Deflate needs.
const deflateVersion = 20

// General purpose flags.
const (
	flagsEncrypted = 1<<0 | 1<<6 | 1<<13
	flagsLevel     = 1<<1 | 1<<2
	flagDescriptor = 1 << 3 // the CRC and the sizes follow the data
	flagPatch      = 1 << 5
	flagUTF8       = 1 << 11
)

// Extra fields.
const (
	extraZip64       = 0x0001
	extraTimes       = 0x5455
	extraLibarchive  = 0x6c78
	extraUnicodePath = 0x7075
	extraASi         = 0x756e
	extraAES         = 0x9901
)

// A header is the 26 bytes that a local header and a directory record share.
type header []byte

func localHeader(local []byte) header     { return local[4:localLength] }
func centralHeader(central []byte) header { return central[6:32] }

func (h header) version() field     { return field(h[0:1]) } // needed to extract
func (h header) system() field      { return field(h[1:2]) }
func (h header) flags() field       { return field(h[2:4]) }
func (h header) method() field      { return field(h[4:6]) }
func (h header) time() field        { return field(h[6:8]) }
func (h header) date() field        { return field(h[8:10]) }
func (h header) crc() field         { return field(h[10:14]) }
func (h header) packed() field      { return field(h[14:18]) }
func (h header) size() field        { return field(h[18:22]) }
func (h header) nameLength() field  { return field(h[22:24]) }
func (h header) extraLength() field { return field(h[24:26]) }

func (h header) hasDescriptor() bool { return h.flags().get()&flagDescriptor != 0 }

// split returns the name and the extra fields that start rest.
func (h header) split(rest []byte) (name, extra []byte) {
	n := h.nameLength().get()
	return rest[:n], rest[n : n+h.extraLength().get()]
}

// A field is a little-endian number where it lies, so that it can be changed.
type field []byte

// get returns the number. One too large for any file is cut down, so that a
// few can be added without overflow.
func (f field) get() int64 {
	var wide [8]byte
	copy(wide[:], f)
	return int64(min(le.Uint64(wide[:]), math.MaxInt64/8))
}

func (f field) set(n int64) { copy(f, le.AppendUint64(nil, uint64(n))) }

// full reports whether every bit of a 16- or 32-bit field is set, which says
// that zip64 has the number.
func (f field) full() bool { return len(f) < 8 && f.get() == 1<<(8*len(f))-1 }

// extras yields the ID and the data of each whole extra field. What follows the
// last one is padding.
func extras(extra []byte) iter.Seq2[uint16, []byte] {
	return func(yield func(uint16, []byte) bool) {
		for len(extra) >= 4 {
			end := 4 + int(le.Uint16(extra[2:]))
			if end > len(extra) || !yield(le.Uint16(extra), extra[4:end]) {
				return
			}
			extra = extra[end:]
		}
	}
}

// wellFormed reports whether bsdtar and Python can read some extra fields. Where
// they can't, they unpack only a part of the zip, or nothing.
func wellFormed(extra []byte) bool {
	const shortestAES = 6
	used := 0
	for id, data := range extras(extra) {
		if id == extraTimes && len(data) == 0 || id == extraAES && len(data) < shortestAES {
			return false
		}
		used += 4 + len(data)
	}
	padding := extra[used:]
	return len(padding) < 4 && (used > 0 || len(bytes.Trim(padding, "\x00")) == 0)
}

func hasExtra(extra []byte, wanted uint16) bool {
	for id := range extras(extra) {
		if id == wanted {
			return true
		}
	}
	return false
}

func appendExtra(extra []byte, id uint16, data []byte) []byte {
	return append(le.AppendUint16(le.AppendUint16(extra, id), uint16(len(data))), data...)
}

// widen points each full field at its number in the zip64 extra field, and
// reports whether there is just one way to do so.
func widen(extra []byte, fields ...*field) bool {
	var wide []byte
	for id, data := range extras(extra) {
		if id == extraZip64 {
			if wide != nil {
				return false
			}
			wide = data
		}
	}
	for _, f := range fields {
		if f.full() {
			if len(wide) < 8 {
				return false
			}
			*f, wide = wide[:8], wide[8:]
		}
	}
	return true
}

// dosTime returns a time as a header holds it.
func dosTime(t time.Time) (date, clock uint16) {
	date = uint16(max(0, t.Year()-1980)<<9 | int(t.Month())<<5 | t.Day())
	clock = uint16(t.Hour()<<11 | t.Minute()<<5 | t.Second()/2)
	return date, clock
}

var (
	errCutOff  = errors.New("the zip is cut off, as by a download that did not finish")
	errSplit   = errors.New("the zip is split into several files; zip it as one")
	errEntries = fmt.Errorf("the zip has more than %d files and folders", MaxEntries)
	errDepth   = fmt.Errorf("the zip has a file more than %d folders deep", MaxDepth)
	errPaths   = fmt.Errorf("the paths in the zip come to more than %d MiB", MaxDirectory>>20)
	errSize    = fmt.Errorf("the zip unpacks to more than %d GB", MaxUnpacked/1_000_000_000)
)

func damaged(format string, names ...string) error {
	return fault("the zip is damaged: "+format, names...)
}

// ambiguous is the error for a zip that two programs might unpack differently.
func ambiguous(format string, names ...string) error {
	return fault("the zip may unpack to other files than it lists: "+format, names...)
}

// fault makes an error with entries' names, which are untrusted, in it.
func fault(format string, names ...string) error {
	quoted := make([]any, len(names))
	for i, name := range names {
		quoted[i] = quote(name)
	}
	return fmt.Errorf(format, quoted...)
}

func quote(name string) string { return "“" + text.Visible(name) + "”" }
