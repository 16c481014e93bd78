package compare

import (
	"bytes"
	"slices"

	face "github.com/fontseal/fontseal/app/internal/font"
)

// glyfTable finds each glyph's bytes in a TrueType font.
type glyfTable struct {
	glyf, loca  *face.Reader
	longOffsets bool
}

func glyfOf(tables face.Tables) glyfTable {
	return glyfTable{tables.Read("glyf"), tables.Read("loca"), tables.Read("head").Uint16(indexToLocFormatAt) != 0}
}

func (t glyfTable) offset(glyph int) int {
	if t.longOffsets {
		return t.loca.Uint32(4 * glyph)
	}
	return 2 * t.loca.Uint16(2*glyph)
}

func (t glyfTable) bytes(glyph int) []byte {
	start := t.offset(glyph)
	return t.glyf.Bytes(start, t.offset(glyph+1)-start)
}

func (t glyfTable) ok() bool { return t.glyf.OK() && t.loca.OK() }

// sameTrueTypeGlyphs reports whether two fonts' glyf tables hold the same points,
// components and hints. WOFF2 keeps those, but not the bytes that they were
// written in.
func sameTrueTypeGlyphs(old, new face.Tables) bool {
	if !old.Has("glyf") || !new.Has("glyf") {
		return false
	}
	a, b := glyfOf(old), glyfOf(new)
	if a.longOffsets == b.longOffsets && sameBytes(old, new, "glyf", "loca") {
		return true
	}
	count := old.GlyphCount()
	if count == 0 || count != new.GlyphCount() {
		return false
	}
	var before, after trueTypeGlyph
	for glyph := range count {
		oldBytes, newBytes := a.bytes(glyph), b.bytes(glyph)
		if bytes.Equal(oldBytes, newBytes) {
			continue
		}
		if !before.parse(oldBytes) || !after.parse(newBytes) || !before.equal(&after) {
			return false
		}
	}
	return a.ok() && b.ok()
}

// trueTypeGlyph is one glyph of a glyf table, without its padding and without the
// choices that a compiler has in writing coordinates.
type trueTypeGlyph struct {
	// verbatim is the part that has one spelling: the box, the ends of the contours
	// or the components, and the hints.
	verbatim []byte

	xMin       int
	ends       []int // the last point of each contour
	points     []trueTypePoint
	components []component
}

type trueTypePoint struct {
	flags  byte
	dx, dy int16
}

const glyphHeaderSize = 10

// The flags of a point.
const (
	onCurve       = 0x01
	xIsByte       = 0x02
	yIsByte       = 0x04
	repeated      = 0x08
	xSameOrPlus   = 0x10
	ySameOrPlus   = 0x20
	isCubicHandle = 0x80
)

// equal passes over the flag for overlapping contours, which most WOFF2 encoders drop.
func (g *trueTypeGlyph) equal(other *trueTypeGlyph) bool {
	samePoint := func(a, b trueTypePoint) bool {
		return a.dx == b.dx && a.dy == b.dy && (a.flags^b.flags)&(onCurve|isCubicHandle) == 0
	}
	return bytes.Equal(g.verbatim, other.verbatim) && slices.EqualFunc(g.points, other.points, samePoint)
}

// parse reads a glyph into g, whose memory it uses again, and reports whether the
// glyph was whole.
func (g *trueTypeGlyph) parse(data []byte) bool {
	*g = trueTypeGlyph{ends: g.ends[:0], points: g.points[:0], components: g.components[:0]}
	if len(data) == 0 {
		return true
	}
	r := face.NewReader("glyf", data)
	g.xMin = r.Int16(2)
	switch contours := r.Int16(0); {
	case contours < 0:
		g.parseComposite(r)
	case contours > 0:
		g.parseSimple(r, contours)
	}
	return r.OK()
}

// component is a glyph inside another.
type component struct {
	flags, glyph   int
	x, y           int // an offset, or the numbers of two points that are to meet
	xx, xy, yx, yy float32
}

// The flags of a component.
const (
	wordArguments      = 0x0001
	argumentsAreOffset = 0x0002
	hasOneScale        = 0x0008
	moreComponents     = 0x0020
	hasTwoScales       = 0x0040
	hasMatrix          = 0x0080
	hasHints           = 0x0100
	useMyMetrics       = 0x0200
	scaledOffset       = 0x0800
)

func (g *trueTypeGlyph) parseComposite(r *face.Reader) {
	at, hinted := glyphHeaderSize, false
	next := func(size int, hasSign bool) int {
		value := signed(r, at, size)
		at += size
		if !hasSign {
			value &= 1<<(8*size) - 1
		}
		return value
	}
	scale := func() float32 { return float32(next(2, true)) / (1 << 14) }
	for more := true; more; {
		c := component{flags: next(2, false), glyph: next(2, false), xx: 1, yy: 1}
		size, isOffset := 1+c.flags&wordArguments, c.flags&argumentsAreOffset != 0
		c.x = next(size, isOffset)
		c.y = next(size, isOffset)
		switch {
		case c.flags&hasOneScale != 0:
			c.xx = scale()
			c.yy = c.xx
		case c.flags&hasTwoScales != 0:
			c.xx, c.yy = scale(), scale()
		case c.flags&hasMatrix != 0:
			c.xx, c.xy, c.yx, c.yy = scale(), scale(), scale(), scale()
		}
		g.components = append(g.components, c)
		hinted = hinted || c.flags&hasHints != 0
		more = c.flags&moreComponents != 0
	}
	if hinted {
		at += 2 + r.Uint16(at)
	}
	g.verbatim = r.Bytes(0, at)
}

func (g *trueTypeGlyph) parseSimple(r *face.Reader, contours int) {
	at := glyphHeaderSize + 2*contours
	count := r.Uint16(at-2) + 1
	at += 2 + r.Uint16(at)
	g.verbatim = r.Bytes(0, at)
	for n := 0; n < contours && r.OK(); n++ {
		g.ends = append(g.ends, r.Uint16(glyphHeaderSize+2*n))
	}
	if !slices.IsSorted(g.ends) {
		r.Refuse()
	}
	for len(g.points) < count && r.OK() {
		flags, times := r.Uint8(at), 1
		at++
		if flags&repeated != 0 {
			times += r.Uint8(at)
			at++
		}
		for range min(times, count-len(g.points)) {
			g.points = append(g.points, trueTypePoint{flags: byte(flags)})
		}
	}
	step := func(isByte, sameOrPlus bool) int16 {
		switch {
		case isByte && sameOrPlus:
			at++
			return int16(r.Uint8(at - 1))
		case isByte:
			at++
			return int16(-r.Uint8(at - 1))
		case sameOrPlus:
			return 0
		}
		at += 2
		return int16(r.Int16(at - 2))
	}
	for i, p := range g.points {
		g.points[i].dx = step(p.flags&xIsByte != 0, p.flags&xSameOrPlus != 0)
	}
	for i, p := range g.points {
		g.points[i].dy = step(p.flags&yIsByte != 0, p.flags&ySameOrPlus != 0)
	}
}
