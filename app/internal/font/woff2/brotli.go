//go:build !js

package woff2

import (
	"bytes"
	"io"

	"github.com/andybalholm/brotli"
)

// newBrotliReader unpacks a Brotli stream, and ignores what follows its end, as browsers
// do. This library takes two thirds of the time of the one that the check page has.
func newBrotliReader(packed []byte) io.Reader {
	return brotliReader{brotli.NewReader(bytes.NewReader(packed))}
}

type brotliReader struct{ from *brotli.Reader }

func (r brotliReader) Read(p []byte) (int, error) {
	const bytesAfterTheEnd = "brotli: excessive input" // the library does not export this error
	n, err := r.from.Read(p)
	if err != nil && err.Error() == bytesAfterTheEnd {
		err = io.EOF
	}
	return n, err
}
