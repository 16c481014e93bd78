package compare

import (
	"cmp"

	face "github.com/fontseal/fontseal/app/internal/font"
)

// The paint formats of COLR version 1 that need more than their size to be read.
// Most are followed by a variable twin, which has the next number.
const (
	paintLayers      = 1
	paintSolid       = 2
	paintLinear      = 4
	paintRadial      = 6
	paintSweep       = 8
	paintGlyph       = 10
	paintColourGlyph = 11
	paintTransform   = 12
	paintComposite   = 32
)

// paintArguments is the number of bytes that follow the offset in a gradient, or in
// a paint that moves, scales, rotates or skews another.
var paintArguments = map[int]int{
	paintLinear: 12, paintRadial: 12, paintSweep: 8,
	14: 4, 16: 4, 18: 8, 20: 2, 22: 6, 24: 2, 26: 6, 28: 4, 30: 8,
}

// colourReader marks the glyphs of a COLR table by their layers' outlines and their
// colours in the first palette, so that neither's numbering matters.
type colourReader struct {
	colr, cpal *face.Reader
	glyphs     []glyphMarks

	roots  map[int]int  // the offset of each glyph's paint
	layers int          // the offset of the LayerList
	known  map[int]mark // by a paint's offset, since paints are shared
}

func addColours(glyphs []glyphMarks, tables face.Tables) error {
	c := colourReader{colr: tables.Read("COLR"), cpal: tables.Read("CPAL"), glyphs: glyphs, roots: map[int]int{}, known: map[int]mark{}}
	c.readLayeredGlyphs()
	if c.colr.Uint16(0) > 0 {
		c.readPaintedGlyphs()
		c.readClips()
	}
	return cmp.Or(c.colr.Err(), c.cpal.Err())
}

// hasVariableColours reports whether COLR has a variation store, which is not read.
func hasVariableColours(tables face.Tables) bool {
	colr := tables.Read("COLR")
	return colr.Uint16(0) > 0 && colr.Uint32(30) != 0
}

func (c *colourReader) glyph(id int) *glyphMarks {
	if id >= len(c.glyphs) {
		c.colr.Refuse()
		return &glyphMarks{}
	}
	return &c.glyphs[id]
}

func (c *colourReader) outline(id int) mark {
	glyph := c.glyph(id)
	return glyph.placed.and(glyph.outlineDeltas)
}

func (c *colourReader) colour(index int) mark {
	const textColour = 0xFFFF
	if index == textColour {
		return 0
	}
	records, first := c.cpal.Uint32(8), c.cpal.Uint16(12)
	return markOfBytes(c.cpal.Bytes(records+4*(first+index), 4))
}

// readLayeredGlyphs reads what version 0 has.
func (c *colourReader) readLayeredGlyphs() {
	const maxLayers = 1 << 22 // of all glyphs together; emoji fonts have about 50,000
	colr := c.colr
	bases, layers, total := colr.Uint32(4), colr.Uint32(8), 0
	for i := 0; i < colr.Uint16(2) && colr.OK(); i++ {
		record := bases + 6*i
		first, count := colr.Uint16(record+2), colr.Uint16(record+4)
		var m mark
		for n := range count {
			layer := layers + 4*(first+n)
			m = m.and(c.outline(colr.Uint16(layer))).and(c.colour(colr.Uint16(layer + 2)))
		}
		c.glyph(colr.Uint16(record)).colours = m
		total += count
		if total > maxLayers {
			colr.Refuse()
		}
	}
}

func (c *colourReader) readPaintedGlyphs() {
	colr := c.colr
	list := colr.Uint32(14)
	c.layers = colr.Uint32(18)
	for i := 0; list != 0 && i < colr.Uint32(list) && colr.OK(); i++ {
		record := list + 4 + 6*i
		c.roots[colr.Uint16(record)] = list + colr.Uint32(record+2)
	}
	for id, root := range c.roots {
		glyph := c.glyph(id)
		glyph.colours = glyph.colours.and(c.paint(root, 0))
	}
}

func (c *colourReader) readClips() {
	const clipSize, boxSize = 7, 8
	colr := c.colr
	list, next := colr.Uint32(22), 0
	for i := 0; list != 0 && i < colr.Uint32(list+1) && colr.OK(); i++ {
		clip := list + 5 + i*clipSize
		first, last := colr.Uint16(clip), colr.Uint16(clip+2)
		if first < next {
			colr.Refuse()
		}
		next = max(next, last+1)
		box := markOfBytes(colr.Bytes(list+colr.Uint24(clip+4)+1, boxSize))
		for id := first; id <= last; id++ {
			glyph := c.glyph(id)
			glyph.colours = glyph.colours.and(box)
		}
	}
}

func (c *colourReader) paint(at, depth int) mark {
	if depth > maxNesting {
		c.colr.Refuse()
	}
	m, known := c.known[at]
	if known || !c.colr.OK() {
		return m
	}
	m = c.readPaint(at, depth)
	c.known[at] = m
	return m
}

func (c *colourReader) readPaint(at, depth int) mark {
	const matrixSize = 24
	colr := c.colr
	format := colr.Uint8(at)
	variable := format%2 == 1 && format != paintLayers && format != paintColourGlyph
	if variable {
		format--
	}
	target := func(field int) int { return at + colr.Uint24(at+field) }
	m := mark(format)
	switch format {
	case paintLayers:
		first := colr.Uint32(at + 2)
		for i := range colr.Uint8(at + 1) {
			m = m.and(c.paint(c.layers+colr.Uint32(c.layers+4+4*(first+i)), depth+1))
		}
		return m
	case paintSolid:
		return m.and(c.colour(colr.Uint16(at + 1))).with(colr.Uint16(at + 3))
	case paintLinear, paintRadial, paintSweep:
		return m.and(c.colourLine(target(1), variable)).and(markOfBytes(colr.Bytes(at+4, paintArguments[format])))
	case paintGlyph:
		return m.and(c.paint(target(1), depth+1)).and(c.outline(colr.Uint16(at + 4)))
	case paintColourGlyph:
		if root, found := c.roots[colr.Uint16(at+1)]; found {
			return m.and(c.paint(root, depth+1))
		}
		return m
	case paintTransform:
		return m.and(c.paint(target(1), depth+1)).and(markOfBytes(colr.Bytes(target(4), matrixSize)))
	case paintComposite:
		return m.and(c.paint(target(1), depth+1)).with(colr.Uint8(at + 4)).and(c.paint(target(5), depth+1))
	}
	size, known := paintArguments[format]
	if !known {
		colr.Refuse()
	}
	return m.and(c.paint(target(1), depth+1)).and(markOfBytes(colr.Bytes(at+4, size)))
}

func (c *colourReader) colourLine(at int, variable bool) mark {
	const maxStops = 1024 // real gradients have a few dozen
	colr := c.colr
	stopSize := 6
	if variable {
		stopSize = 10
	}
	m, stops := mark(colr.Uint8(at)), colr.Uint16(at+1)
	if stops > maxStops {
		colr.Refuse()
	}
	for i := 0; i < stops && colr.OK(); i++ {
		stop := at + 3 + i*stopSize
		m = m.with(colr.Uint16(stop), colr.Uint16(stop+4)).and(c.colour(colr.Uint16(stop + 2)))
	}
	return m
}
