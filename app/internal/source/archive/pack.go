package archive

import (
	"bytes"
	"hash/crc32"
	"io"
	"sync"

	"github.com/fontseal/fontseal/internal/deflate"
)

// An Entry is a file's content, ready to go into a zip. The zero Entry is an
// empty file.
type Entry struct {
	from       io.ReaderAt // holds the packed bytes
	start, end int64

	method, size int64
	crc          uint32
}

// PackedSize returns the bytes that the content takes, in memory and in a zip.
func (e Entry) PackedSize() int64 { return e.end - e.start }

// A SpoolFile holds entries that would take too much memory.
type SpoolFile interface {
	io.ReaderAt
	io.WriterAt
}

// Spool writes the content's PackedSize bytes at an offset in a file, and returns
// an Entry that is read from there.
func (e Entry) Spool(file SpoolFile, offset int64) (Entry, error) {
	if _, err := io.Copy(io.NewOffsetWriter(file, offset), io.NewSectionReader(e.from, e.start, e.PackedSize())); err != nil {
		return Entry{}, err
	}
	e.from = file
	e.end = offset + e.PackedSize()
	e.start = offset
	return e, nil
}

// These are the fastest levels of Deflate that keep fonts within 5% of the size that
// "zip -r" gives them. At the usual level, CFF outlines come out up to 9% larger.
const (
	usualLevel = 6
	cffLevel   = 7
)

var (
	usualDeflaters = sync.Pool{New: func() any { return deflate.NewWriter(usualLevel) }}
	cffDeflaters   = sync.Pool{New: func() any { return deflate.NewWriter(cffLevel) }}
)

// deflatersFor looks for the version of a font with CFF outlines, which in a collection
// comes after a short header.
func deflatersFor(data []byte) *sync.Pool {
	const cffVersion, within = "OTTO", 256
	start := data[:min(len(data), within)]
	isCollection := bytes.HasPrefix(start, []byte("ttcf"))
	if bytes.HasPrefix(start, []byte(cffVersion)) || isCollection && bytes.Contains(start, []byte(cffVersion)) {
		return &cffDeflaters
	}
	return &usualDeflaters
}

// Pack compresses a file's content for [Zip.Rewrite] or a [Writer], and keeps no
// hold on data. It may be called from many goroutines at once.
func Pack(data []byte) (Entry, error) {
	if int64(len(data)) > MaxUnpacked {
		return Entry{}, errSize
	}
	packed := &room{make([]byte, 0, len(data))}
	deflaters := deflatersFor(data)
	w := deflaters.Get().(*deflate.Writer)
	defer deflaters.Put(w)
	w.Reset(packed)
	defer w.Reset(nil)
	e := Entry{method: deflated, size: int64(len(data)), crc: crc32.ChecksumIEEE(data)}
	if _, err := w.Write(data); err != nil || w.Close() != nil { // no smaller, as with a web font
		packed.filled = append(packed.filled[:0], data...)
		e.method = stored
	}
	e.from = bytes.NewReader(packed.filled)
	e.end = int64(len(packed.filled))
	return e, nil
}

// room is a buffer that fails before it is full, and so never grows.
type room struct{ filled []byte }

func (r *room) Write(p []byte) (int, error) {
	if len(r.filled)+len(p) >= cap(r.filled) {
		return 0, io.ErrShortWrite
	}
	r.filled = append(r.filled, p...)
	return len(p), nil
}

// describe puts the content's method and CRC in a header, and its sizes where
// that header keeps them.
func (e Entry) describe(h header, size, packed field) {
	h.version().set(max(h.version().get(), deflateVersion))
	h.flags().set(h.flags().get() &^ (flagDescriptor | flagsLevel))
	h.method().set(e.method)
	h.crc().set(int64(e.crc))
	size.set(e.size)
	packed.set(e.PackedSize())
}
