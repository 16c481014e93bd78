package woff2

import (
	"math"

	"github.com/fontseal/fontseal/internal/woff2dir"
)

// stream reads part of a transformed table. Past its end it gives zeros, and
// marks the table as cut off.
type stream struct {
	data   []byte
	cutOff *bool
}

func (s *stream) take(n int64) []byte {
	if n > int64(len(s.data)) {
		*s.cutOff, s.data = true, nil
		return make([]byte, min(n, 8))
	}
	taken := s.data[:n]
	s.data = s.data[n:]
	return taken
}

func (s *stream) uint16() int { return int(be.Uint16(s.take(2))) }

func (s *stream) variable() int {
	value, rest, ok := woff2dir.Read255(s.data)
	s.data = rest
	*s.cutOff = *s.cutOff || !ok
	return value
}

// glyphs is the restored outlines.
type glyphs struct {
	glyf, loca []byte
	xMins      [][2]byte
}

// glyphStreams are the parts of a transformed glyf table (section 5.1).
type glyphStreams struct {
	contours, points, flags, glyphs, composites, boxes, instructions stream

	cutOff bool

	// The memory in which each simple glyph's points are put together.
	spareFlags, spareXs, spareYs []byte
}

func bitSet(bitmap []byte, i int) bool { return i/8 < len(bitmap) && bitmap[i/8]&(0x80>>(i%8)) != 0 }

func restoreGlyphs(table []byte) (g glyphs, whole bool) {
	const (
		hasOverlapBitmap = 1
		boxSize          = 8
		composite        = -1 // in place of the number of contours
	)
	var s glyphStreams
	all := stream{table, &s.cutOff}
	all.uint16() // reserved
	options := all.uint16()
	count := all.uint16()
	longOffsets := all.uint16() != 0
	parts := []*stream{&s.contours, &s.points, &s.flags, &s.glyphs, &s.composites, &s.boxes, &s.instructions}
	sizes := stream{all.take(4 * int64(len(parts))), &s.cutOff}
	for _, part := range parts {
		*part = stream{all.take(int64(be.Uint32(sizes.take(4)))), &s.cutOff}
	}
	var overlaps []byte
	if options&hasOverlapBitmap != 0 {
		overlaps = all.take(int64(count+7) / 8)
	}
	boxed := s.boxes.take(int64(count+31) / 32 * 4)

	// Short offsets are halved, and reach only as far as the tightest padding.
	mark := func() {
		if longOffsets {
			g.glyf = append(g.glyf, make([]byte, -len(g.glyf)&3)...)
			g.loca = be.AppendUint32(g.loca, uint32(len(g.glyf)))
		} else {
			g.glyf = append(g.glyf, make([]byte, len(g.glyf)&1)...)
			g.loca = be.AppendUint16(g.loca, uint16(len(g.glyf)/2))
		}
	}
	g.xMins = make([][2]byte, count)
	g.glyf = make([]byte, 0, len(table)+len(table)/4) // enough for most fonts
	for i := 0; i < count && !s.cutOff; i++ {
		mark()
		start := len(g.glyf)
		contours := int16(s.contours.uint16())
		// An empty glyph can have no box, and a composite's is always given.
		if contours == 0 && bitSet(boxed, i) || contours == composite && !bitSet(boxed, i) || contours < composite {
			return g, false
		}
		if contours == 0 {
			continue
		}
		g.glyf = append(be.AppendUint16(g.glyf, uint16(contours)), make([]byte, boxSize)...)
		if contours == composite {
			g.glyf = s.appendComposite(g.glyf)
		} else {
			g.glyf, whole = s.appendSimple(g.glyf, int(contours), bitSet(overlaps, i))
			if !whole {
				return g, false
			}
		}
		if bitSet(boxed, i) {
			copy(g.glyf[start+2:], s.boxes.take(boxSize))
		}
		g.xMins[i] = [2]byte(g.glyf[start+2:])
	}
	mark()
	return g, !s.cutOff && (longOffsets || len(g.glyf)/2 <= math.MaxUint16)
}

func (s *glyphStreams) appendInstructions(out []byte) []byte {
	n := s.glyphs.variable()
	return append(be.AppendUint16(out, uint16(n)), s.instructions.take(int64(n))...)
}

func (s *glyphStreams) appendComposite(out []byte) []byte {
	const (
		wordArguments = 0x1
		scale         = 0x8
		more          = 0x20
		twoScales     = 0x40
		matrix        = 0x80
		instructed    = 0x100
	)
	var seen int
	for flags := more; flags&more != 0; seen |= flags {
		flags = s.composites.uint16()
		size := int64(4 + 2*(flags&wordArguments)) // the glyph and two arguments
		switch {
		case flags&scale != 0:
			size += 2
		case flags&twoScales != 0:
			size += 4
		case flags&matrix != 0:
			size += 8
		}
		out = append(be.AppendUint16(out, uint16(flags)), s.composites.take(size)...)
	}
	if seen&instructed != 0 {
		return s.appendInstructions(out)
	}
	return out
}

// appendSimple continues a glyph after its box, which it fills in from the points.
func (s *glyphStreams) appendSimple(out []byte, contours int, overlap bool) (_ []byte, whole bool) {
	const (
		onCurve       = 0x1
		xShort        = 0x2
		yShort        = 0x4
		repeat        = 0x8
		xSame         = 0x10
		ySame         = 0x20
		overlapSimple = 0x40
	)
	boxAt := len(out) - 8
	points := 0
	for range contours {
		points += s.points.variable()
		if points > math.MaxUint16+1 || s.cutOff {
			return out, false
		}
		out = be.AppendUint16(out, uint16(points-1))
	}
	flags, xs, ys := s.spareFlags[:0], s.spareXs[:0], s.spareYs[:0]
	var (
		x, y, repeats int
		box           [4]int
		previous      = -1
	)
	for i, stored := range s.flags.take(int64(points)) {
		dx, dy := s.readStep(int(stored & 0x7F))
		x += dx
		y += dy
		if i == 0 {
			box = [4]int{x, y, x, y}
		}
		box = [4]int{min(box[0], x), min(box[1], y), max(box[2], x), max(box[3], y)}
		var xFlag, yFlag byte
		xs, xFlag = appendDelta(xs, dx, xShort, xSame)
		ys, yFlag = appendDelta(ys, dy, yShort, ySame)
		flag := xFlag | yFlag
		if stored&0x80 == 0 {
			flag |= onCurve
		}
		if overlap && i == 0 {
			flag |= overlapSimple
		}
		switch {
		case int(flag) != previous || repeats == math.MaxUint8:
			flags = append(flags, flag)
			previous = int(flag)
			repeats = 0
		case repeats == 0:
			flags[len(flags)-1] |= repeat
			flags = append(flags, 1)
			repeats = 1
		default:
			repeats++
			flags[len(flags)-1]++
		}
	}
	s.spareFlags, s.spareXs, s.spareYs = flags, xs, ys
	for i, edge := range box {
		be.PutUint16(out[boxAt+2*i:], uint16(edge))
	}
	out = s.appendInstructions(out)
	out = append(out, flags...)
	out = append(out, xs...)
	return append(out, ys...), true
}

// readStep decodes the way to the next point, by the table in section 5.2.
func (s *glyphStreams) readStep(code int) (dx, dy int) {
	next := func() int { return int(s.glyphs.take(1)[0]) }
	signed := func(positive, value int) int { return value * (positive&1*2 - 1) }
	switch {
	case code < 10:
		return 0, signed(code, code/2<<8+next())
	case code < 20:
		return signed(code, (code-10)/2<<8+next()), 0
	case code < 84:
		row := (code - 20) / 4
		b := next()
		dx = 1 + row/4<<4 + b>>4
		dy = 1 + row%4<<4 + b&0xF
	case code < 120:
		row := (code - 84) / 4
		dx = 1 + row/3<<8 + next()
		dy = 1 + row%3<<8 + next()
	case code < 124:
		a := next()
		b := next()
		c := next()
		dx = a<<4 + b>>4
		dy = b&0xF<<8 + c
	default:
		dx = s.glyphs.uint16()
		dy = s.glyphs.uint16()
	}
	return signed(code, dx), signed(code>>1, dy)
}

// appendDelta appends a coordinate in its shortest form, and returns its flags.
// With short, same means positive.
func appendDelta(out []byte, delta int, short, same byte) ([]byte, byte) {
	switch {
	case delta == 0:
		return out, same
	case 0 < delta && delta <= math.MaxUint8:
		return append(out, byte(delta)), short | same
	case 0 < -delta && -delta <= math.MaxUint8:
		return append(out, byte(-delta)), short
	}
	return be.AppendUint16(out, uint16(delta)), 0
}

// hheaSize is the size of the table, which ends with numberOfHMetrics.
const hheaSize = 36

// restoreMetrics puts back the left side bearings that a transformed hmtx leaves
// out because they equal their glyphs' xMin (section 5.4).
func restoreMetrics(table, hhea []byte, xMins [][2]byte) (out []byte, whole bool) {
	const noProportional, noMonospaced = 1, 2
	var cutOff bool
	in := stream{table, &cutOff}
	header := stream{hhea, &cutOff}
	header.take(hheaSize - 2)
	count := header.uint16()
	leftOut := in.take(1)[0]
	if leftOut == 0 || leftOut > noProportional|noMonospaced {
		return nil, false
	}
	advances := stream{in.take(2 * int64(count)), &cutOff}
	for i, xMin := range xMins {
		kind := byte(noMonospaced)
		if i < count {
			out = append(out, advances.take(2)...)
			kind = noProportional
		}
		if leftOut&kind != 0 {
			out = append(out, xMin[:]...)
		} else {
			out = append(out, in.take(2)...)
		}
	}
	return out, !cutOff && 0 < count && count <= len(xMins)
}
