package secrets

import (
	"bytes"
	"compress/bzip2"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"path"
	"strconv"
	"strings"
	"sync"

	"github.com/dsnet/compress/brotli"
	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"

	"github.com/fontseal/fontseal/app/internal/source"
)

// Archives are read from their start, by the header before each member. That needs
// no seeking, and finds the entries that a zip's directory leaves out as well.

// errOther says that a mark was met by chance. Nothing has been read.
var errOther = errors.New("it is no archive")

// openByStart opens a file that is an archive from its first byte, or by its name.
func (v *visit) openByStart(name string, in *stream) {
	switch start := in.ahead(); {
	case v.openArchives(in, true):
		v.found.Archive = v.found.Archive || len(v.members) == 0
	case isZlib(start): // as git keeps its newest files
		v.look(in, start) // two bytes are no proof
		_ = v.zlib(in)
	case source.HasExtension(name, ".br"): // Brotli has no mark
		v.look(in, start)
		unpacked, _ := brotli.NewReader(in.Reader, nil) // never fails
		_ = v.unpack("", unpacked)                      // the name may mean something else, as in README.pt.br
	case isUnknownArchive(name, start):
		v.report(Unsearched, "an archive of a kind that FontSeal can't open")
	}
}

// openArchives searches the members that come next in a stream, and reports whether
// there were any. Damage counts only where a mark can't be there by chance: at a
// file's start, or after another member.
func (v *visit) openArchives(in *stream, atStart bool) (opened bool) {
	for !v.stopped() {
		if v.tarMember(in) {
			opened = true
			continue
		}
		f := formatOf(in.ahead(), atStart && !opened)
		if f == nil {
			break
		}
		err := v.openAs(f, in)
		if errors.Is(err, errOther) {
			break
		}
		if err != nil && (atStart || opened) && !v.inBase64 {
			v.report(Unsearched, f.what+" that is damaged")
		}
		opened = true
	}
	return opened
}

// openAs reads at least a byte, unless it returns errOther.
func (v *visit) openAs(f *format, in *stream) error {
	switch f.opener {
	case asZip:
		return v.zipEntry(in)
	case asGzip:
		return v.gzip(in)
	case asBzip2:
		return v.bzip2(in)
	case asAttachment:
		return v.attachment(in)
	case asBase64:
		return v.base64(in)
	}
	v.report(Unsearched, f.what)
	return errOther
}

// unpack searches what a decompressor gives.
func (v *visit) unpack(name string, unpacked io.Reader) error {
	return v.member(name, metered{v, unpacked})
}

// pass searches so many bytes that belong to no member, such as a header.
func (v *visit) pass(in *stream, size int) {
	data, _ := in.Peek(size) // the stream keeps the error
	v.look(in, data)
	in.skip(len(data))
}

var inflaters = sync.Pool{New: func() any { return flate.NewReader(nil) }}

func (v *visit) inflate(name string, in *stream) error {
	inflater := inflaters.Get().(io.Reader)
	defer inflaters.Put(inflater)
	if err := inflater.(flate.Resetter).Reset(in.Reader, nil); err != nil {
		return err
	}
	return v.unpack(name, inflater)
}

// tarMember reports whether a tar header came next. A long name or an extended
// header is a member too, and is searched as one.
func (v *visit) tarMember(in *stream) bool {
	const block, sizeAt, sizeEnd, markAt, prefixAt = 512, 124, 136, 257, 345
	header := in.ahead()
	if len(header) < block || !startsWith(header[markAt:], "ustar") {
		return false
	}
	size, err := strconv.ParseUint(strings.Trim(string(header[sizeAt:sizeEnd]), " \x00"), 8, 63)
	if err != nil {
		return false
	}
	name, _, _ := bytes.Cut(header[:100], []byte{0})
	prefix, _, _ := bytes.Cut(header[prefixAt:block], []byte{0})
	whole := path.Join(string(prefix), string(name))

	v.pass(in, block)
	_ = v.member(whole, io.LimitReader(in, int64(size))) // the stream keeps the error
	v.pass(in, int(-size%block))
	return true
}

// zipEntry reads a local header and the data after it.
func (v *visit) zipEntry(in *stream) error {
	const (
		headerSize, newestVersion = 30, 63
		encrypted, hasDescriptor  = 1, 8
		stored, deflated, bzipped = 0, 8, 12
	)
	le := binary.LittleEndian
	header := in.ahead()
	if len(header) < headerSize {
		return errOther
	}
	flags := le.Uint16(header[6:])
	method := le.Uint16(header[8:])
	packed := le.Uint32(header[18:])
	size := le.Uint32(header[22:])
	nameEnd := headerSize + int(le.Uint16(header[26:]))
	extraSize := int(le.Uint16(header[28:]))
	if header[4] > newestVersion || method > math.MaxUint8 || nameEnd == headerSize || nameEnd > len(header) {
		return errOther
	}
	name := strings.ReplaceAll(string(header[headerSize:nameEnd]), `\`, "/")
	if strings.Contains(name, "\x00") {
		return errOther
	}
	v.pass(in, nameEnd+extraSize)

	sizeIsKnown := packed != math.MaxUint32 && (packed > 0 || flags&hasDescriptor == 0)
	var err error
	switch {
	case flags&encrypted != 0:
		v.report(Unsearched, "an encrypted zip")
	case sizeIsKnown && packed == 0: // some programs call an empty file deflated
		err = v.member(name, bytes.NewReader(nil))
	case method == deflated && size != math.MaxUint32 && int64(size) > v.budget-v.found.Unpacked:
		v.report(OverBudget, "")
	case method == deflated:
		err = v.inflate(name, in)
	case sizeIsKnown && (method == stored || method == bzipped): // bzip2 has a mark of its own
		err = v.member(name, io.LimitReader(in, int64(packed)))
	case method == stored:
		err = v.member(name, &untilDescriptor{in: in})
	default:
		v.report(Unsearched, "a zip that is compressed in a way that FontSeal can't read")
	}
	if flags&hasDescriptor != 0 {
		v.passDescriptor(in)
	}
	return err
}

const descriptorMark = "PK\x07\x08"

// passDescriptor goes on to the header that follows an entry's checksum and sizes.
func (v *visit) passDescriptor(in *stream) {
	data := in.ahead()
	for _, size := range []int{16, 24, 12, 20} { // with or without a mark, and in 32 or 64 bits
		if len(data) > size && startsWith(data[size:], "PK") {
			in.skip(size)
			return
		}
	}
}

// untilDescriptor reads a stored entry whose size is told only after it.
type untilDescriptor struct {
	in   *stream
	read int64
}

func (u *untilDescriptor) Read(p []byte) (int, error) {
	const sizeAt, sizeEnd = 8, 12
	data := u.in.ahead()
	atEnd := len(data) >= sizeEnd && startsWith(data, descriptorMark) &&
		binary.LittleEndian.Uint32(data[sizeAt:]) == uint32(u.read)
	if atEnd || len(data) == 0 {
		return 0, io.EOF
	}
	size := len(data)
	if !u.in.ended() {
		size -= len(descriptorMark) // the next may be cut in two
	}
	if next := bytes.Index(data[1:], []byte(descriptorMark)); next >= 0 {
		size = 1 + next
	}
	n := copy(p, data[:size])
	u.in.skip(n)
	u.read += int64(n)
	return n, nil
}

func (v *visit) gzip(in *stream) error {
	unpacked, err := gzip.NewReader(in.Reader)
	if err != nil {
		return err
	}
	return v.unpack("", gzipMembers{v, in, unpacked})
}

// gzipMembers joins the members of a gzip file, and reads nothing after the last.
type gzipMembers struct {
	visit  *visit
	in     *stream
	member *gzip.Reader
}

func (g gzipMembers) Read(p []byte) (int, error) {
	for {
		g.member.Multistream(false)
		n, err := g.member.Read(p)
		if !errors.Is(err, io.EOF) || !startsWith(g.in.ahead(), gzipMark) {
			return n, err
		}
		g.visit.spend(memberCost)
		err = g.member.Reset(g.in.Reader)
		if n > 0 || err != nil || g.visit.stopped() {
			return n, err
		}
	}
}

func (v *visit) bzip2(in *stream) error {
	const blockMarkAt, blockMark = 4, "1AY&SY"
	const setUp = 64 << 10 // it allocates its largest block at once
	if start := in.ahead(); len(start) < blockMarkAt || !startsWith(start[blockMarkAt:], blockMark) {
		return errOther
	}
	v.spend(setUp)
	if v.stopped() {
		return errStopped
	}
	return v.unpack("", bzip2.NewReader(in.Reader))
}

// isZlib knows the headers that go with zlib's usual window.
func isZlib(data []byte) bool {
	return len(data) > 2 && data[0] == 0x78 && strings.IndexByte("\x01\x5E\x9C\xDA", data[1]) >= 0
}

func (v *visit) zlib(in *stream) error {
	in.skip(2)
	return v.inflate("", in)
}

// attachment opens the compressed stream that follows a PDF's "/EmbeddedFile".
func (v *visit) attachment(in *stream) error {
	const longestDictionary = 1 << 10
	data := first(in.ahead(), longestDictionary)
	_, packed, _ := bytes.Cut(data, []byte("stream"))
	packed = bytes.TrimLeft(packed, "\r\n")
	if !isZlib(packed) {
		return errOther
	}
	v.pass(in, len(data)-len(packed))
	return v.zlib(in)
}

func (v *visit) base64(in *stream) error {
	if base64Text.find(first(in.ahead(), shortestRun)) != 0 {
		return errOther
	}
	outer := v.inBase64
	v.inBase64 = true
	defer func() { v.inBase64 = outer }()
	// A word on the next line may be taken for more base64, and leave a letter over.
	_ = v.member("", base64.NewDecoder(base64.RawStdEncoding, base64Lines{v, in}))
	return nil
}
