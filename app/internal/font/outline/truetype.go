package outline

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"
)

const (
	// maxNesting is how deep go-text follows components before it drops them.
	maxNesting = 20
	// maxComponents bounds one glyph's components at all depths, which could
	// otherwise double at each.
	maxComponents = 4096

	glyphDataFormatOffset = 52 // in head
	glyphHeaderSize       = 10
)

// glyf is the table of TrueType outlines, with each glyph's offset.
type glyf struct {
	data []byte
	loca []uint32
}

func (f *Font) trueTypeReader() (glyphReader, error) {
	headData := f.Table("head")
	head, _, err := tables.ParseHead(headData)
	if err != nil {
		return nil, unreadable(err)
	}
	if binary.BigEndian.Uint16(headData[glyphDataFormatOffset:]) == 1 {
		return nil, unsupported("cubic curves in TrueType outlines")
	}
	loca, err := tables.ParseLoca(f.Table("loca"), f.numGlyphs, head.IndexToLocFormat == 1)
	if err != nil {
		return nil, unreadable(err)
	}
	table := glyf{data: f.Table("glyf"), loca: loca}
	return func(id font.GID, _ Path) (Path, error) {
		seen := 0
		if err := table.checkComponents(id, 0, &seen); err != nil {
			return nil, unreadable(err)
		}
		glyph, ok := f.Face.GlyphDataOutline(id)
		if !ok {
			return nil, unreadable(errors.New("the glyf table is damaged"))
		}
		return glyph.Segments, nil
	}, nil
}

// checkComponents finds the components that go-text would silently leave out:
// those that don't exist, and those that contain themselves.
func (g glyf) checkComponents(id font.GID, depth int, seen *int) error {
	*seen++
	if depth > maxNesting || *seen > maxComponents {
		return errors.New("a glyph's components have no end")
	}
	if int(id)+1 >= len(g.loca) {
		return fmt.Errorf("a component is glyph %d, which does not exist", id)
	}
	data := g.data[g.loca[id]:g.loca[id+1]]
	isComposite := len(data) >= glyphHeaderSize && int16(binary.BigEndian.Uint16(data)) < 0
	if !isComposite {
		return nil
	}
	composite, _, err := tables.ParseCompositeGlyph(data[glyphHeaderSize:])
	if err != nil {
		return err
	}
	for _, component := range composite.Glyphs {
		if err := g.checkComponents(font.GID(component.GlyphIndex), depth+1, seen); err != nil {
			return err
		}
	}
	return nil
}
