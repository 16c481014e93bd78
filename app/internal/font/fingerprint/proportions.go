package fingerprint

import (
	"iter"
	"math"
	"slices"

	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/font/outline"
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

// inkBox bounds the curves themselves, and not their handles. It walks each in steps
// that are fine enough to come within a fraction of a unit.
func inkBox(path outline.Path, scale float64) [4]int32 {
	const steps = 32
	left, bottom, right, top := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	inside := func(p opentype.SegmentPoint) bool {
		x, y := float64(p.X), float64(p.Y)
		return left <= x && x <= right && bottom <= y && y <= top
	}
	include := func(p opentype.SegmentPoint) {
		if !inside(p) {
			left, right = min(left, float64(p.X)), max(right, float64(p.X))
			bottom, top = min(bottom, float64(p.Y)), max(top, float64(p.Y))
		}
	}
	for i := range path {
		if path[i].Op != opentype.SegmentOpMoveTo { // a lone point leaves no ink
			include(endOf(&path[i-min(i, 1)]))
			include(endOf(&path[i]))
		}
	}
	for i := 1; i < len(path); i++ {
		to := path[i].ArgsSlice()
		if len(to) == 1 || inside(to[0]) && inside(to[1]) {
			continue
		}
		for step := 1; step < steps; step++ {
			include(along(endOf(&path[i-1]), to, float32(step)/steps))
		}
	}
	scaled := func(value float64) int32 { return int32(round(value * scale)) }
	return [4]int32{scaled(left), scaled(bottom), scaled(right), scaled(top)}
}

func endOf(segment *opentype.Segment) opentype.SegmentPoint {
	to := segment.ArgsSlice()
	return to[len(to)-1]
}

// along returns a point of a Bézier curve, by de Casteljau's construction.
func along(from opentype.SegmentPoint, to []opentype.SegmentPoint, t float32) opentype.SegmentPoint {
	p := [4]opentype.SegmentPoint{from}
	for left := copy(p[1:], to); left > 0; left-- {
		for i := range left {
			p[i].X += t * (p[i+1].X - p[i].X)
			p[i].Y += t * (p[i+1].Y - p[i].Y)
		}
	}
	return p[0]
}
