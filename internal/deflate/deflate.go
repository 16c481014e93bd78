//go:build !js

// Package deflate is Deflate from the library that suits the platform. On a
// computer that is klauspost/compress, which is two to three times as fast as Go's
// own. In a browser it is Go's own, which keeps the check page's download small.
package deflate

import (
	"io"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zlib"
)

// Writer compresses.
type Writer = flate.Writer

// NewWriter returns a writer for Reset, at a level from 1 to 9.
func NewWriter(level int) *Writer {
	w, _ := flate.NewWriter(nil, level) // fails only for an unknown level
	return w
}

// NewReader is flate.NewReader. Its result is a flate.Resetter.
func NewReader(packed io.Reader) io.Reader { return flate.NewReader(packed) }

// NewZlibReader is zlib.NewReader. Its result is a zlib.Resetter.
func NewZlibReader(packed io.Reader) (io.Reader, error) { return zlib.NewReader(packed) }
