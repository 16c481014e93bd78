package deflate

import (
	"compress/flate"
	"compress/zlib"
	"io"
)

// Writer compresses.
type Writer = flate.Writer

// NewWriter returns a writer for Reset.
func NewWriter() *Writer {
	w, _ := flate.NewWriter(nil, flate.DefaultCompression) // fails only for an unknown level
	return w
}

// NewReader is flate.NewReader.
func NewReader(packed io.Reader) io.Reader { return flate.NewReader(packed) }

// NewZlibReader is zlib.NewReader.
func NewZlibReader(packed io.Reader) (io.Reader, error) { return zlib.NewReader(packed) }
