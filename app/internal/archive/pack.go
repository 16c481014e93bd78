package archive

import (
	"bytes"
	"compress/flate"
	"hash/crc32"
	"io"
	"sync"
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
	e.from, e.start, e.end = file, offset, offset+e.PackedSize()
	return e, nil
}

var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.DefaultCompression) // fails only for an unknown level
	return w
}}

// Pack compresses a file's content for [Zip.Rewrite], and keeps no hold on
// data. It may be called from many goroutines at once.
func Pack(data []byte) (Entry, error) {
	if int64(len(data)) > MaxUnpacked {
		return Entry{}, errSize
	}
	var packed bytes.Buffer
	w := deflaters.Get().(*flate.Writer)
	defer deflaters.Put(w)
	w.Reset(&packed)
	defer w.Reset(nil)
	if _, err := w.Write(data); err != nil {
		return Entry{}, err
	}
	if err := w.Close(); err != nil {
		return Entry{}, err
	}
	e := Entry{method: stored, size: int64(len(data)), crc: crc32.ChecksumIEEE(data)}
	if packed.Len() < len(data) { // a web font is compressed already
		data, e.method = packed.Bytes(), deflated
	}
	e.from, e.end = bytes.NewReader(bytes.Clone(data)), int64(len(data))
	return e, nil
}

// describe puts the content's method and CRC in a header, and its sizes where
// that header keeps them.
func (e Entry) describe(h header, size, packed field) {
	const deflateVersion = 20
	h.version().set(max(h.version().get(), deflateVersion))
	h.flags().set(h.flags().get() &^ (flagDescriptor | flagsLevel))
	h.method().set(e.method)
	h.crc().set(int64(e.crc))
	size.set(e.size)
	packed.set(e.PackedSize())
}
