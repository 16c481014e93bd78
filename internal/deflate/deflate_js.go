package deflate

import (
	"compress/flate"
	"compress/zlib"
	"io"
)

// Writer compresses.
type Writer = flate.Writer

// NewWriter returns a writer for Reset, at a level from 1 to 9.
func NewWriter(level int) *Writer {
	w, _ := flate.NewWriter(nil, level) // fails only for an unknown level
	return w
}

// NewReader is flate.NewReader.
func NewReader(packed io.Reader) io.Reader { return flate.NewReader(packed) }

// NewZlibReader is zlib.NewReader.
func NewZlibReader(packed io.Reader) (io.Reader, error) { return zlib.NewReader(packed) }
