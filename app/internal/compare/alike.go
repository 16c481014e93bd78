package compare

import (
	"math"

	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// alike reports whether two outlines put ink in the same places, to within a distance.
// It is for a TrueType glyph and a CFF one, which have other points, run the other
// way round, and may keep or lose their overlaps.
func alike(old, new outline.Path, tolerance float64) bool {
	a, b := flatten(old, tolerance), flatten(new, tolerance)
	return a.liesAlong(b, tolerance) && b.liesAlong(a, tolerance)
}

type point struct{ x, y float64 }

func (p point) towards(q point, t float64) point { return point{p.x + (q.x-p.x)*t, p.y + (q.y-p.y)*t} }

func (p point) distance(q point) float64 { return math.Hypot(q.x-p.x, q.y-p.y) }

type edge struct{ from, to point }

// polygon is an outline as straight edges, none of them of no length.
type polygon []edge

func flatten(path outline.Path, tolerance float64) (edges polygon) {
	const maxPieces = 64
	var at point
	lineTo := func(to point) {
		if to != at {
			edges = append(edges, edge{at, to})
		}
		at = to
	}
	for _, segment := range path {
		controls, length := []point{at}, 0.0
		for i, p := range segment.ArgsSlice() {
			controls = append(controls, point{float64(p.X), float64(p.Y)})
			length += controls[i].distance(controls[i+1])
		}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			at = controls[1]
		case opentype.SegmentOpLineTo:
			lineTo(controls[1])
		default:
			// So many pieces keep within about a tenth of the tolerance.
			pieces := min(int(2*math.Sqrt(length/tolerance))+1, maxPieces)
			for i := range pieces {
				lineTo(onCurveAt(controls, float64(i+1)/float64(pieces)))
			}
		}
	}
	return edges
}

func onCurveAt(controls []point, t float64) point {
	var p [4]point
	for n := copy(p[:], controls) - 1; n > 0; n-- {
		for i := range n {
			p[i] = p[i].towards(p[i+1], t)
		}
	}
	return p[0]
}

// liesAlong reports whether each of p's edges runs along one of the other's, or else
// through what both fill alike, as the inner edges of an overlap do.
func (p polygon) liesAlong(other polygon, tolerance float64) bool {
	const maxSamples = 16 // on one edge
	last := 0
	for _, e := range p {
		length := e.from.distance(e.to)
		samples := min(int(length/(10*tolerance))+1, maxSamples)
		for i := range samples {
			sample := e.from.towards(e.to, float64(i)/float64(samples))
			if near, found := other.edgeNear(sample, tolerance, last); found {
				last = near
				continue
			}
			// Points just beside the edge, and a little along it to be clear of a corner.
			const nudge = 0.05
			along := point{(e.to.x - e.from.x) / length * nudge, (e.to.y - e.from.y) / length * nudge}
			left := point{sample.x + along.x - along.y/10, sample.y + along.y + along.x/10}
			right := point{sample.x + along.x + along.y/10, sample.y + along.y - along.x/10}
			filled := other.fills(sample)
			if p.fills(left) != filled || p.fills(right) != filled {
				return false
			}
		}
	}
	return true
}

// edgeNear finds an edge within a distance. It looks outwards from start, where the
// point before was found.
func (p polygon) edgeNear(q point, distance float64, start int) (index int, found bool) {
	for n := range len(p) {
		step := (n + 1) / 2
		if n%2 == 0 {
			step = len(p) - step
		}
		index = (start + step) % len(p)
		from, to := p[index].from, p[index].to
		dx, dy := to.x-from.x, to.y-from.y
		t := ((q.x-from.x)*dx + (q.y-from.y)*dy) / (dx*dx + dy*dy)
		nearest := from.towards(to, max(0, min(t, 1)))
		if x, y := q.x-nearest.x, q.y-nearest.y; x*x+y*y <= distance*distance {
			return index, true
		}
	}
	return 0, false
}

// fills goes by the non-zero winding rule.
func (p polygon) fills(q point) bool {
	winding := 0
	for _, e := range p {
		side := (e.to.x-e.from.x)*(q.y-e.from.y) - (e.to.y-e.from.y)*(q.x-e.from.x)
		switch {
		case e.from.y <= q.y && q.y < e.to.y && side > 0:
			winding++
		case e.to.y <= q.y && q.y < e.from.y && side < 0:
			winding--
		}
	}
	return winding != 0
}
