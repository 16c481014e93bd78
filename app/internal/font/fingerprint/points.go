package fingerprint

import (
	"errors"
	"fmt"
	"iter"
	"math"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// kind is a part of the definition: its values are hashed.
type kind uint8

const (
	onCurve kind = iota
	quadratic
	cubic
)

type point struct {
	x, y   float64
	kind   kind
	starts bool // it is the first of a contour
}

func contoursOf(points []point) iter.Seq[[]point] {
	return func(yield func([]point) bool) {
		start := 0
		for end := 1; end <= len(points); end++ {
			if end < len(points) && !points[end].starts {
				continue
			}
			if !yield(points[start:end]) {
				return
			}
			start = end
		}
	}
}

// appendPoints turns segments back into the points that a font stores. It leaves out
// those that TrueType only implies, so that they are not rounded.
func appendPoints(points []point, path outline.Path) []point {
	for len(path) > 0 {
		end := 1
		for end < len(path) && path[end].Op != opentype.SegmentOpMoveTo {
			end++
		}
		points = appendContour(points, path[:end])
		path = path[end:]
	}
	return points
}

func appendContour(points []point, contour outline.Path) []point {
	first := len(points)
	add := func(p opentype.SegmentPoint, k kind) {
		points = append(points, point{float64(p.X), float64(p.Y), k, len(points) == first})
	}
	start := contour[0].Args[0]
	if last := contour[len(contour)-1].ArgsSlice(); last[len(last)-1] != start {
		add(start, onCurve)
	}
	for i := 1; i < len(contour); i++ {
		to := &contour[i].Args
		switch contour[i].Op {
		case opentype.SegmentOpQuadTo:
			add(to[0], quadratic)
			next := &contour[1+i%(len(contour)-1)]
			if next.Op != opentype.SegmentOpQuadTo || !isMiddle(to[1], to[0], next.Args[0]) {
				add(to[1], onCurve)
			}
		case opentype.SegmentOpCubeTo:
			add(to[0], cubic)
			add(to[1], cubic)
			add(to[2], onCurve)
		default:
			add(to[0], onCurve)
		}
	}
	return points
}

func isMiddle(p, a, b opentype.SegmentPoint) bool { return p.X == (a.X+b.X)/2 && p.Y == (a.Y+b.Y)/2 }

// placed returns a glyph's points with its components in place. They are valid until the next call.
func (r *Reader) placed(id gotext.GID) (_ []point, err error) {
	if r.stored != nil && !r.isMoved() {
		var ok bool
		r.points, ok = r.stored.points(r.points, int(id))
		if ok {
			return r.points, nil
		}
	}
	outlines, err := r.Outlines()
	if err != nil {
		return nil, err
	}
	r.path, err = outlines.GlyphOver(id, r.path)
	if err != nil {
		return nil, err
	}
	r.points, err = r.appendGlyph(r.points[:0], id, r.path)
	return r.points, err
}

// appendGlyph appends the points of a glyph whose path is given. A program that cuts an
// instance rounds each glyph and each component's offset by itself, so this does too.
func (r *Reader) appendGlyph(points []point, id gotext.GID, path outline.Path) ([]point, error) {
	if !r.isMoved() {
		return appendPoints(points, path), nil
	}
	components := r.outlines.Components(id)
	if len(components) == 0 {
		first := len(points)
		points = appendPoints(points, path)
		for i := first; i < len(points); i++ {
			points[i].x = round(points[i].x)
			points[i].y = round(points[i].y)
		}
		return points, nil
	}
	for _, component := range components {
		inner, err := r.part(component.Glyph)
		if err != nil {
			return nil, err
		}
		if inner.segments > len(path) {
			return nil, fmt.Errorf("%w: %w", outline.ErrUnreadable, errLostComponent)
		}
		if inner.segments > 0 {
			points = inner.appendAt(points, component.Matrix, path[0].Args[0])
			path = path[inner.segments:]
		}
	}
	return points, nil
}

var errLostComponent = errors.New("a component is missing from its glyph")

// part is a glyph that serves as a component.
type part struct {
	points   []point
	segments int
	start    opentype.SegmentPoint // of its path, not rounded
}

func (r *Reader) part(id gotext.GID) (part, error) {
	if known, found := r.parts[id]; found {
		return known, nil
	}
	path, err := r.outlines.Glyph(id)
	if err != nil || len(path) == 0 {
		return part{}, err
	}
	points, err := r.appendGlyph(nil, id, path)
	if err != nil {
		return part{}, err
	}
	r.parts[id] = part{points, len(path), path[0].Args[0]}
	return r.parts[id], nil
}

// appendAt appends the part as a component. go-text keeps a component's offset to
// itself, so that is found from where the component starts in the composite's path.
func (p part) appendAt(points []point, matrix outline.Matrix, start opentype.SegmentPoint) []point {
	const steps = 1 << 14 // in a unit. A location has as many, and anything finer is float32's noise
	offset := func(difference float64) float64 { return round(math.Round(difference*steps) / steps) }
	matrix.DX, matrix.DY = 0, 0
	x, y := matrix.Apply(float64(p.start.X), float64(p.start.Y))
	matrix.DX = offset(float64(start.X) - x)
	matrix.DY = offset(float64(start.Y) - y)
	for _, moved := range p.points {
		moved.x, moved.y = matrix.Apply(moved.x, moved.y)
		points = append(points, moved)
	}
	return points
}
