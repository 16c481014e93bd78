package compare

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"

	"github.com/fontseal/fontseal/app/internal/font"
)

// maxSVGText bounds what a font's SVG documents may unpack to. The largest real
// emoji fonts have about 60 MB.
const maxSVGText = 128 << 20

// svgDocument is one record of the SVG table.
type svgDocument struct {
	first, last int // glyph IDs
	data        []byte
}

func svgDocuments(table *font.Reader) (documents []svgDocument) {
	const recordSize = 12
	list := table.Uint32(2)
	for i := 0; i < table.Uint16(list) && table.OK(); i++ {
		record := list + 2 + i*recordSize
		data := table.Bytes(list+table.Uint32(record+4), table.Uint32(record+8))
		documents = append(documents, svgDocument{table.Uint16(record), table.Uint16(record + 2), data})
	}
	return documents
}

// sharesSVGDocuments reports whether some SVG document draws several glyphs. Only an
// SVG renderer could tell which of those a change touches.
func sharesSVGDocuments(tables font.Tables) bool {
	for _, document := range svgDocuments(tables.Read("SVG ")) {
		if document.first != document.last {
			return true
		}
	}
	return false
}

// addSVG adds its text to the digest of each glyph that has a document of its own.
func addSVG(glyphs []digest, tables font.Tables) error {
	if !tables.Has("SVG ") {
		return nil
	}
	table, room := tables.Read("SVG "), maxSVGText
	for _, document := range svgDocuments(table) {
		text, err := unpackSVG(document.data, room)
		room -= len(text)
		if err != nil || room <= 0 || document.last >= len(glyphs) {
			table.Refuse()
			break
		}
		if document.first == document.last {
			withoutNumber := bytes.Replace(text, fmt.Appendf(nil, "glyph%d", document.first), nil, 1)
			glyphs[document.first] = glyphs[document.first].and(digestOf(withoutNumber))
		}
	}
	return table.Err()
}

func unpackSVG(data []byte, limit int) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte("\x1F\x8B")) {
		return data, nil
	}
	text, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(text, int64(limit)))
}
