package fingerprint

import (
	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// Path returns what outline.Font.Glyph does, several times as fast for an ordinary TrueType
// glyph at the default location. It is valid until the reader's next call.
func (r *Reader) Path(id gotext.GID) (_ outline.Path, err error) {
	if r.stored != nil && !r.isMoved() {
		var ok bool
		r.points, ok = r.stored.points(r.points, int(id))
		if ok {
			r.path = r.path[:0]
			for contour := range contoursOf(r.points) {
				r.path = appendSegments(r.path, contour)
			}
			return r.path, nil
		}
	}
	outlines, err := r.Outlines()
	if err != nil {
		return nil, err
	}
	r.path, err = outlines.GlyphOver(id, r.path)
	return r.path, err
}

// appendSegments appends a TrueType contour, which has a point on the curve midway between
// any two that are off it.
func appendSegments(path outline.Path, contour []point) outline.Path {
	type args = [3]opentype.SegmentPoint
	at := func(i int) (_ opentype.SegmentPoint, isOnCurve bool) {
		for i >= len(contour) {
			i -= len(contour)
		}
		p := &contour[i]
		return opentype.SegmentPoint{X: float32(p.x), Y: float32(p.y)}, p.kind == onCurve
	}
	endOfCurve := func(control opentype.SegmentPoint, next int) (_ opentype.SegmentPoint, isStored bool) {
		end, isOnCurve := at(next)
		if !isOnCurve {
			end = opentype.SegmentPoint{X: (control.X + end.X) / 2, Y: (control.Y + end.Y) / 2}
		}
		return end, isOnCurve
	}
	first := 1 // the point after the start
	start, isOnCurve := at(0)
	if !isOnCurve {
		start, isOnCurve = endOfCurve(start, 1)
		if isOnCurve {
			first++
		}
	}
	path = append(path, opentype.Segment{Op: opentype.SegmentOpMoveTo, Args: args{start}})
	for i := first; i < first+len(contour); i++ {
		p, isOnCurve := at(i)
		if isOnCurve {
			path = append(path, opentype.Segment{Op: opentype.SegmentOpLineTo, Args: args{p}})
			continue
		}
		end, isStored := endOfCurve(p, i+1)
		if isStored {
			i++
		}
		path = append(path, opentype.Segment{Op: opentype.SegmentOpQuadTo, Args: args{p, end}})
	}
	return path
}
