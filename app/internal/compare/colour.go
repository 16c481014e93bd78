package compare

import (
	"cmp"

	"github.com/fontseal/fontseal/app/internal/font"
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

// maxNesting is far deeper than real paints go.
const maxNesting = 64

// recoloured returns those of some compared glyphs whose colours differ, or the layers that they fill.
func (d *drawings) recoloured(pairs []idPair) (map[idPair]bool, error) {
	hasColours := func(f *drawing) bool { return f.Has("COLR") || f.Has("SVG ") }
	if !hasColours(d.old) && !hasColours(d.new) {
		return nil, nil
	}
	counterpart := map[int]idPair{}
	for _, pair := range pairs {
		counterpart[pair.new] = pair
	}
	layer := func(f *drawing, id int) digest {
		glyph := f.fingerprint(id)
		return digest(glyph.Outline).with(int(glyph.Directions))
	}
	// A fingerprint knows nothing of rounding or of other masters, so the comparison comes first.
	newLayer := func(id int) digest {
		pair, compared := counterpart[id]
		own := layer(d.new, id)
		switch c := d.changes[pair]; {
		case compared && !c.redrawn && c.shift == 0:
			return layer(d.old, pair.old)
		case compared && own == layer(d.old, pair.old):
			return own.with(id)
		}
		return own
	}
	old, err := coloursOf(d.old.Tables, func(id int) digest { return layer(d.old, id) })
	d.old.fail(err)
	new, err := coloursOf(d.new.Tables, newLayer)
	d.new.fail(err)
	differing := map[idPair]bool{}
	for _, pair := range pairs {
		differing[pair] = old[pair.old] != new[pair.new]
	}
	return differing, d.err()
}

// coloursOf returns a digest of each glyph's colours, which is 0 for a glyph without any.
func coloursOf(tables font.Tables, layer func(id int) digest) ([]digest, error) {
	c := colourReader{
		colr: tables.Read("COLR"), cpal: tables.Read("CPAL"), layer: layer,
		glyphs: make([]digest, tables.GlyphCount()), roots: map[int]int{}, known: map[int]digest{},
	}
	if tables.Has("COLR") {
		c.readLayeredGlyphs()
	}
	if tables.Has("COLR") && c.colr.Uint16(0) > 0 {
		c.readPaintedGlyphs()
		c.readClips()
	}
	return c.glyphs, cmp.Or(c.colr.Err(), c.cpal.Err(), addSVG(c.glyphs, tables))
}

// colourReader digests the glyphs of a COLR table by their layers' outlines and their
// colours in the first palette, so that neither's numbering matters. go-text's reader would not
// do: it parses a shared paint again at each use, so a small table can take it for ever.
type colourReader struct {
	colr, cpal *font.Reader
	layer      func(id int) digest
	glyphs     []digest

	roots  map[int]int    // the offset of each glyph's paint
	layers int            // the offset of the LayerList
	known  map[int]digest // by a paint's offset, since paints are shared
}

// hasVariableColours reports whether COLR has a variation store, which is not read.
func hasVariableColours(tables font.Tables) bool {
	colr := tables.Read("COLR")
	return colr.Uint16(0) > 0 && colr.Uint32(30) != 0
}

// add makes something a part of a glyph's colours.
func (c *colourReader) add(id int, part digest) {
	if id >= len(c.glyphs) {
		c.colr.Refuse()
		return
	}
	c.glyphs[id] = c.glyphs[id].and(part)
}

func (c *colourReader) outline(id int) digest {
	if id >= len(c.glyphs) {
		c.colr.Refuse()
		return 0
	}
	return c.layer(id)
}

func (c *colourReader) colour(index int) digest {
	const textColour = 0xFFFF
	if index == textColour {
		return 0
	}
	records, first := c.cpal.Uint32(8), c.cpal.Uint16(12)
	return digestOf(c.cpal.Bytes(records+4*(first+index), 4))
}

// readLayeredGlyphs reads what version 0 has.
func (c *colourReader) readLayeredGlyphs() {
	const maxLayers = 1 << 22 // of all glyphs together; emoji fonts have about 50,000
	colr := c.colr
	bases, layers, total := colr.Uint32(4), colr.Uint32(8), 0
	for i := 0; i < colr.Uint16(2) && colr.OK(); i++ {
		record := bases + 6*i
		first, count := colr.Uint16(record+2), colr.Uint16(record+4)
		var d digest
		for n := range count {
			layer := layers + 4*(first+n)
			d = d.and(c.outline(colr.Uint16(layer))).and(c.colour(colr.Uint16(layer + 2)))
		}
		c.add(colr.Uint16(record), d)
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
		c.add(id, c.paint(root, 0))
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
		box := digestOf(colr.Bytes(list+colr.Uint24(clip+4)+1, boxSize))
		for id := first; id <= last; id++ {
			c.add(id, box)
		}
	}
}

func (c *colourReader) paint(at, depth int) digest {
	if depth > maxNesting {
		c.colr.Refuse()
	}
	d, known := c.known[at]
	if known || !c.colr.OK() {
		return d
	}
	d = c.readPaint(at, depth)
	c.known[at] = d
	return d
}

func (c *colourReader) readPaint(at, depth int) digest {
	const matrixSize = 24
	colr := c.colr
	format := colr.Uint8(at)
	variable := format%2 == 1 && format != paintLayers && format != paintColourGlyph
	if variable {
		format--
	}
	target := func(field int) int { return at + colr.Uint24(at+field) }
	d := digest(format)
	switch format {
	case paintLayers:
		first := colr.Uint32(at + 2)
		for i := range colr.Uint8(at + 1) {
			d = d.and(c.paint(c.layers+colr.Uint32(c.layers+4+4*(first+i)), depth+1))
		}
		return d
	case paintSolid:
		return d.and(c.colour(colr.Uint16(at + 1))).with(colr.Uint16(at + 3))
	case paintLinear, paintRadial, paintSweep:
		return d.and(c.colourLine(target(1), variable)).and(digestOf(colr.Bytes(at+4, paintArguments[format])))
	case paintGlyph:
		return d.and(c.paint(target(1), depth+1)).and(c.outline(colr.Uint16(at + 4)))
	case paintColourGlyph:
		if root, found := c.roots[colr.Uint16(at+1)]; found {
			return d.and(c.paint(root, depth+1))
		}
		return d
	case paintTransform:
		return d.and(c.paint(target(1), depth+1)).and(digestOf(colr.Bytes(target(4), matrixSize)))
	case paintComposite:
		return d.and(c.paint(target(1), depth+1)).with(colr.Uint8(at + 4)).and(c.paint(target(5), depth+1))
	}
	size, known := paintArguments[format]
	if !known {
		colr.Refuse()
	}
	return d.and(c.paint(target(1), depth+1)).and(digestOf(colr.Bytes(at+4, size)))
}

func (c *colourReader) colourLine(at int, variable bool) digest {
	const maxStops = 1024 // real gradients have a few dozen
	colr := c.colr
	stopSize := 6
	if variable {
		stopSize = 10
	}
	d, stops := digest(colr.Uint8(at)), colr.Uint16(at+1)
	if stops > maxStops {
		colr.Refuse()
	}
	for i := 0; i < stops && colr.OK(); i++ {
		stop := at + 3 + i*stopSize
		d = d.with(colr.Uint16(stop), colr.Uint16(stop+4)).and(c.colour(colr.Uint16(stop + 2)))
	}
	return d
}
