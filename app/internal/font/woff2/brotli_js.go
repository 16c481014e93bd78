package woff2

import (
	"bytes"
	"io"

	"github.com/dsnet/compress/brotli"
)

// newBrotliReader unpacks a Brotli stream, and ignores what follows its end. The faster
// library that a computer uses would add net/http to the check page's download.
func newBrotliReader(packed []byte) io.Reader {
	stream, _ := brotli.NewReader(bytes.NewReader(packed), nil) // never fails
	return stream
}
