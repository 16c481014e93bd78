package compare

import (
	"errors"

	face "github.com/fontseal/fontseal/app/internal/font"
)

// Real glyphs have a few thousand points and a few dozen components, which could
// otherwise double at each depth.
const (
	maxPoints     = 1 << 17
	maxComponents = 1 << 12
)

// pointMarker marks TrueType glyphs by their points, with components put in place.
// That is several times as fast as having their curves drawn.
type pointMarker struct {
	glyf    glyfTable
	metrics []face.Metric

	// Of the glyph in hand.
	points     []placedPoint
	components int

	// Kept for their memory.
	parsed [maxNesting]trueTypeGlyph // by depth
	buffer coordinates
}

type placedPoint struct {
	x, y float32
	kind byte // onCurve, isCubicHandle and endsContour
}

const endsContour = 0x02

func (m *pointMarker) markGlyph(id int, glyph *glyphMarks) error {
	m.points = m.points[:0]
	m.components = 0
	shift, err := m.place(id, 0)
	glyph.stored = m.mark(0)
	glyph.placed = glyph.stored
	if shift != 0 {
		glyph.placed = m.mark(float32(shift))
	}
	return err
}

func (m *pointMarker) mark(shift float32) mark {
	m.buffer = m.buffer[:0]
	for _, p := range m.points {
		m.buffer = m.buffer.add(p.kind, p.x+shift, p.y)
	}
	return markOfBytes(m.buffer)
}

// place appends a glyph's points. shift is how far it is drawn to the right of them,
// which is where its left side bearing in hmtx is not its xMin.
func (m *pointMarker) place(id, depth int) (shift int, err error) {
	m.components++
	switch {
	case id >= len(m.metrics):
		return 0, errors.New("a component is missing")
	case depth >= maxNesting || m.components > maxComponents || len(m.points) > maxPoints:
		return 0, errors.New("its components have no end")
	}
	glyph := &m.parsed[depth]
	if !glyph.parse(m.glyf.bytes(id)) || !m.glyf.ok() {
		return 0, errors.New("its data is cut off or garbled")
	}
	shift = int(m.metrics[id].LeftSideBearing) - glyph.xMin
	first := len(m.points)
	x, y := 0, 0
	for _, p := range glyph.points {
		x += int(p.dx)
		y += int(p.dy)
		m.points = append(m.points, placedPoint{float32(x), float32(y), p.flags & (onCurve | isCubicHandle)})
	}
	for _, end := range glyph.ends {
		m.points[first+end].kind |= endsContour
	}
	for _, c := range glyph.components {
		start := len(m.points)
		itsShift, err := m.place(c.glyph, depth+1)
		if err != nil {
			return 0, err
		}
		if c.flags&useMyMetrics != 0 {
			shift = itsShift
		}
		if err := c.move(m.points[start:], m.points[first:start]); err != nil {
			return 0, err
		}
	}
	return shift, nil
}

// move puts a component's points in place, given those of the components before it.
func (c component) move(points, earlier []placedPoint) error {
	transform := func(x, y float32) (float32, float32) { return c.xx*x + c.yx*y, c.xy*x + c.yy*y }
	for i, p := range points {
		points[i].x, points[i].y = transform(p.x, p.y)
	}
	dx, dy := float32(c.x), float32(c.y)
	switch {
	case c.flags&argumentsAreOffset == 0:
		if c.x >= len(earlier) || c.y >= len(points) {
			return errors.New("a component is attached to a point that is missing")
		}
		dx = earlier[c.x].x - points[c.y].x
		dy = earlier[c.x].y - points[c.y].y
	case c.flags&scaledOffset != 0:
		dx, dy = transform(dx, dy)
	}
	for i := range points {
		points[i].x += dx
		points[i].y += dy
	}
	return nil
}
