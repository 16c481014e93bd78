package fingerprint

import (
	"iter"
	"math"
	"slices"
)

// Proportion is what is left of a letter when its curves are converted or rebuilt.
type Proportion struct {
	Code    rune
	Advance int32
	Box     [4]int32 // of its ink: left, bottom, right and top
}

// InEms returns the advance and then the edges of the box, in ems.
func (p Proportion) InEms(unitsPerEm int) (measures [5]float64) {
	for i, units := range [...]int32{p.Advance, p.Box[0], p.Box[1], p.Box[2], p.Box[3]} {
		measures[i] = float64(units) / float64(unitsPerEm)
	}
	return measures
}

// Distances returns, for each letter and digit that both prints have, the most by which
// its measures differ, in ems.
func (p Print) Distances(other Print) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for _, own := range p.Proportions {
			at := slices.IndexFunc(other.Proportions, func(o Proportion) bool { return o.Code == own.Code })
			if at < 0 {
				continue
			}
			a, b := own.InEms(p.UnitsPerEm), other.Proportions[at].InEms(other.UnitsPerEm)
			var farthest float64
			for i := range a {
				farthest = max(farthest, math.Abs(a[i]-b[i]))
			}
			if !yield(farthest) {
				return
			}
		}
	}
}

func isMeasured(code rune) bool {
	return '0' <= code && code <= '9' || 'A' <= code && code <= 'Z' || 'a' <= code && code <= 'z'
}

// box grows to hold points.
type box struct{ left, bottom, right, top float64 }

func (b *box) holds(p point) bool {
	return b.left <= p.x && p.x <= b.right && b.bottom <= p.y && p.y <= b.top
}

func (b *box) include(p point) {
	if !b.holds(p) {
		*b = box{min(b.left, p.x), min(b.bottom, p.y), max(b.right, p.x), max(b.top, p.y)}
	}
}

// inkBox bounds the curves themselves, and not their handles.
func inkBox(points []point, scale float64) [4]int32 {
	b := box{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for contour := range contoursOf(points) {
		if len(contour) >= fewestPoints {
			b.includeContour(contour)
		}
	}
	scaled := func(value float64) int32 { return int32(round(value * scale)) }
	return [4]int32{scaled(b.left), scaled(b.bottom), scaled(b.right), scaled(b.top)}
}

func (b *box) includeContour(contour []point) {
	at := func(i int) point { return contour[(i+len(contour))%len(contour)] }
	// end returns where a quadratic curve ends, on one side of its handle.
	end := func(handle, neighbour point) point {
		if neighbour.kind == onCurve {
			return neighbour
		}
		return point{x: (handle.x + neighbour.x) / 2, y: (handle.y + neighbour.y) / 2}
	}
	for _, p := range contour {
		if p.kind == onCurve {
			b.include(p)
		}
	}
	for i, p := range contour {
		switch {
		case p.kind == quadratic:
			b.includeCurve(end(p, at(i-1)), p, end(p, at(i+1)))
		case p.kind == cubic && at(i+1).kind == cubic:
			b.includeCurve(at(i-1), p, at(i+1), at(i+2))
		}
	}
}

// includeCurve walks a Bézier curve by de Casteljau's construction, in steps that are fine
// enough to come within a fraction of a unit. Most curves end at their extremes, and need none.
func (b *box) includeCurve(curve ...point) {
	const steps = 32
	last := len(curve) - 1
	b.include(curve[0])
	b.include(curve[last])
	if b.holds(curve[1]) && b.holds(curve[last-1]) {
		return
	}
	for step := 1; step < steps; step++ {
		var p [4]point
		t := float64(step) / steps
		for left := copy(p[:], curve) - 1; left > 0; left-- {
			for i := range left {
				p[i].x += t * (p[i+1].x - p[i].x)
				p[i].y += t * (p[i+1].y - p[i].y)
			}
		}
		b.include(p[0])
	}
}
