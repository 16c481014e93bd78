package archive

import (
	"bytes"
	"compress/flate"
	"hash/crc32"
	"sync"
)

// An Entry is a file's content, ready to go into a zip. The zero Entry is an
// empty file.
type Entry struct {
	packed []byte
	method int64
	size   int64
	crc    uint32
}

// PackedSize returns the bytes that the content takes, in memory and in a zip.
func (e Entry) PackedSize() int64 { return int64(len(e.packed)) }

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
	e := Entry{packed.Bytes(), deflated, int64(len(data)), crc32.ChecksumIEEE(data)}
	if packed.Len() >= len(data) { // as for a web font, which is compressed already
		e.packed, e.method = data, stored
	}
	e.packed = bytes.Clone(e.packed) // without the buffer's spare room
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
