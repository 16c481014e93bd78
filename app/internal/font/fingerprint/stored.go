package fingerprint

import (
	"encoding/binary"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// stored gives the points of ordinary TrueType glyphs at the default location. That takes
// half as long as having them drawn, and spares go-text's loading of the whole font. It
// leaves every odd, damaged or costly glyph to package outline.
type stored struct {
	glyf    font.Glyf
	metrics []font.Metric
	work    int     // how many more points and components it will read
	scale   float64 // see snap
	flags   []byte  // kept for its memory
}

const (
	ordinaryNesting = 5
	workPerByte     = 16
)

// storedOf returns nil for a font that has no such glyphs.
func storedOf(t font.Tables) *stored {
	if t.OutlineTable() != "glyf" || t.Has("VARC") || t.HasCubicGlyf() {
		return nil
	}
	metrics, err := t.Metrics()
	if err != nil {
		return nil
	}
	return &stored{glyf: t.Glyf(), metrics: metrics, work: min(workPerByte*len(t["glyf"]), 1<<30), scale: 1}
}

// snap moves a length to the nearest whole unit of the em that the font is being scaled to.
// A tool that scales a font rounds each point, each component's offset and each side bearing
// by itself. Undoing those one by one keeps their errors from adding up.
func (s *stored) snap(length float64) float64 {
	if s.scale == 1 {
		return length
	}
	return round(length*s.scale) / s.scale
}

// points returns a glyph's points, where its left side bearing puts them. It uses the
// memory of some that are spent.
func (s *stored) points(spent []point, id int) (_ []point, ok bool) {
	defer func() { _ = recover() }() // a glyph may be cut off; ok is then false
	points, shift, ok := s.appendGlyph(spent[:0], id, 0)
	for i := 0; i < len(points) && shift != 0; i++ {
		points[i].x += s.snap(float64(shift))
	}
	return points, ok && s.glyf.Err() == nil
}

func (s *stored) appendGlyph(points []point, id, depth int) (_ []point, shift int, ok bool) {
	const mostPoints = 1 << 14
	s.work--
	if id >= len(s.metrics) || depth > ordinaryNesting || s.work < 0 || len(points) > mostPoints {
		return points, 0, false
	}
	data := s.glyf.Glyph(id)
	if len(data) == 0 {
		return points, int(s.metrics[id].LeftSideBearing), true
	}
	const numberOfContours, xMin = 0, 2
	shift = int(s.metrics[id].LeftSideBearing) - int(int16(binary.BigEndian.Uint16(data[xMin:])))
	if contours := int16(binary.BigEndian.Uint16(data[numberOfContours:])); contours > 0 {
		points, ok = s.appendSimple(points, data, int(contours))
		return points, shift, ok
	}
	glyph, _, err := tables.ParseGlyph(data)
	if err != nil {
		return points, 0, false
	}
	if _, hasNoContours := glyph.Data.(tables.SimpleGlyph); hasNoContours {
		return points, shift, true
	}
	composite, ok := glyph.Data.(tables.CompositeGlyph)
	for _, part := range composite.Glyphs {
		first := len(points)
		var itsShift int
		points, itsShift, ok = s.appendGlyph(points, int(part.GlyphIndex), depth+1)
		if !ok || part.IsAnchored() || part.IsScaledOffsets() {
			return points, 0, false
		}
		if part.HasUseMyMetrics() {
			shift = itsShift
		}
		matrix := outline.MatrixOf(part)
		matrix.DX = s.snap(matrix.DX)
		matrix.DY = s.snap(matrix.DY)
		for i := first; i < len(points); i++ {
			points[i].x, points[i].y = matrix.Apply(points[i].x, points[i].y)
		}
	}
	return points, shift, ok
}

// The flags of a simple glyph's points. Those for y are the next bit up from those for x.
const (
	onCurvePoint      = 0x01
	xShortVector      = 0x02
	repeatFlag        = 0x08
	xIsSameOrPositive = 0x10
)

// appendSimple reads a simple glyph in a third of the time that go-text takes, which
// allocates for each. It panics if the glyph is cut off.
func (s *stored) appendSimple(points []point, glyph []byte, contours int) (_ []point, ok bool) {
	const headerSize = 10
	uint16At := func(at int) int { return int(binary.BigEndian.Uint16(glyph[at:])) }
	endsEnd := headerSize + 2*contours
	count := uint16At(endsEnd-2) + 1
	data := glyph[endsEnd+2+uint16At(endsEnd):] // after the instructions
	s.work -= count

	s.flags = s.flags[:0]
	for len(s.flags) < count {
		flag, times := data[0], 1
		data = data[1:]
		if flag&repeatFlag != 0 {
			times += int(data[0])
			data = data[1:]
		}
		for range times {
			s.flags = append(s.flags, flag)
		}
	}
	if len(s.flags) > count {
		return points, false
	}

	first := len(points)
	var x, y, delta int16
	for _, flag := range s.flags {
		delta, data = readDelta(flag, data)
		x += delta
		p := point{x: s.snap(float64(x)), kind: quadratic}
		if flag&onCurvePoint != 0 {
			p.kind = onCurve
		}
		points = append(points, p)
	}
	for i, flag := range s.flags {
		delta, data = readDelta(flag>>1, data)
		y += delta
		points[first+i].y = s.snap(float64(y))
	}

	start := 0
	for at := headerSize; at < endsEnd; at += 2 {
		end := uint16At(at)
		if end < start || end >= count {
			return points, false
		}
		points[first+start].starts = true
		start = end + 1
	}
	return points, true
}

// readDelta reads the step from one coordinate to the next.
func readDelta(flag byte, data []byte) (delta int16, rest []byte) {
	switch flag & (xShortVector | xIsSameOrPositive) {
	case xIsSameOrPositive:
		return 0, data
	case xShortVector | xIsSameOrPositive:
		return int16(data[0]), data[1:]
	case xShortVector:
		return -int16(data[0]), data[1:]
	}
	return int16(binary.BigEndian.Uint16(data)), data[2:]
}
