package fingerprint

import (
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
	return &stored{t.Glyf(), metrics, min(workPerByte*len(t["glyf"]), 1<<30), 1}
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
	defer func() { _ = recover() }() // go-text trusts some counts; ok is then false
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
	glyph, _, err := tables.ParseGlyph(data)
	shift = int(s.metrics[id].LeftSideBearing) - int(glyph.XMin)
	if err != nil {
		return points, 0, false
	}
	if simple, isSimple := glyph.Data.(tables.SimpleGlyph); isSimple {
		s.work -= len(simple.Points)
		points, ok = s.appendSimple(points, simple)
		return points, shift, ok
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

func (s *stored) appendSimple(points []point, glyph tables.SimpleGlyph) (_ []point, ok bool) {
	const onCurveFlag = 0x01
	start := 0
	for _, end := range glyph.EndPtsOfContours {
		if int(end) < start || int(end) >= len(glyph.Points) {
			return points, false
		}
		for i, p := range glyph.Points[start : int(end)+1] {
			k := quadratic
			if p.Flag&onCurveFlag != 0 {
				k = onCurve
			}
			points = append(points, point{s.snap(float64(p.X)), s.snap(float64(p.Y)), k, i == 0})
		}
		start = int(end) + 1
	}
	return points, true
}
