package compare

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"

	face "github.com/fontseal/fontseal/app/internal/font"
)

// maxSVGText bounds what a font's SVG documents may unpack to. The largest real
// emoji fonts have about 60 MB.
const maxSVGText = 128 << 20

// svgDocument is one record of the SVG table.
type svgDocument struct {
	first, last int // glyph IDs
	data        []byte
}

func svgDocuments(table *face.Reader) (documents []svgDocument) {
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
func sharesSVGDocuments(tables face.Tables) bool {
	for _, document := range svgDocuments(tables.Read("SVG ")) {
		if document.first != document.last {
			return true
		}
	}
	return false
}

// addSVG marks each glyph that has a document of its own by that document's text.
func addSVG(glyphs []glyphMarks, tables face.Tables) error {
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
			glyph := &glyphs[document.first]
			glyph.colours = glyph.colours.and(markOfBytes(withoutNumber))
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
