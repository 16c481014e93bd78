package font

import (
	"bytes"
	"compress/zlib"
	"io"

	"github.com/dsnet/compress/brotli"

	"github.com/fontseal/fontseal/sfnt"
)

// maxMetadata bounds what a web font's metadata may unpack to. Real ones have a few kilobytes.
const maxMetadata = 4 << 20

// WebBlocks returns the XML metadata and the private data that a WOFF or a WOFF2 carries
// beside its font. Metadata that can't be unpacked is returned as it is stored.
func WebBlocks(data []byte, format sfnt.Format) (metadata, private []byte) {
	const woffFieldsAt, woff2FieldsAt, privateFields = 24, 28, 12
	header := NewReader("header", data)
	block := func(at int) []byte { return header.Bytes(header.Uint32(at), header.Uint32(at+4)) }
	var stream io.Reader
	var err error
	switch format {
	case sfnt.WOFF:
		metadata, private = block(woffFieldsAt), block(woffFieldsAt+privateFields)
	case sfnt.WOFF2:
		metadata, private = block(woff2FieldsAt), block(woff2FieldsAt+privateFields)
	}
	switch {
	case len(metadata) == 0:
		return nil, private
	case format == sfnt.WOFF:
		stream, err = zlib.NewReader(bytes.NewReader(metadata))
	default:
		stream, err = brotli.NewReader(bytes.NewReader(metadata), nil)
	}
	if err != nil {
		return metadata, private
	}
	text, err := io.ReadAll(io.LimitReader(stream, maxMetadata))
	if err != nil || len(text) == maxMetadata {
		return metadata, private
	}
	return text, private
}
