package compare

import (
	"math"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// tolerance is how far apart two outlines may lie and still be the same drawing.
type tolerance struct {
	units float32

	// exact says that neither outline was converted or interpolated. A point that has
	// moved by a unit then counts, however little its curve has followed.
	exact bool
}

// shapeComparer tells whether two outlines draw the same. It keeps its memory from one
// glyph to the next.
type shapeComparer struct {
	old, new shape
}

// steps is the work done so far, in tests of one segment or edge.
func (c *shapeComparer) steps() int { return c.old.steps + c.new.steps }

// isExhausted reports whether some answer was given for lack of time.
func (c *shapeComparer) isExhausted() bool { return c.old.isExhausted() || c.new.isExhausted() }

// alike reports whether two outlines put ink in the same places. The order of contours,
// their starting points and directions, and overlaps make no difference of themselves.
// It gives up, and says no, once it has taken so many steps in all.
func (c *shapeComparer) alike(old, new outline.Path, within tolerance, maxSteps int) bool {
	if samePoints(old, new, within.units) {
		return true
	}
	c.old.set(old, maxSteps/2)
	c.new.set(new, maxSteps/2)
	if c.old.area*c.new.area < 0 {
		c.new.reverse()
	}
	distance := within.units
	if within.exact && slices.Equal(c.old.contourSizes, c.new.contourSizes) {
		distance = hair
	}
	// A segment that both have winds round every point alike, so only the others can make a
	// difference to the ink.
	for i := range c.old.segments {
		if !c.new.takeTwin(&c.old.segments[i], within.units) && !c.old.liesAlong(i, &c.new, distance) {
			return false
		}
	}
	for i := range c.new.segments {
		if !c.new.segments[i].hasTwin && !c.new.liesAlong(i, &c.old, distance) {
			return false
		}
	}
	return true
}

// hair is a distance that allows for nothing but the error of arithmetic.
const hair = 0.01

func samePoints(old, new outline.Path, distance float32) bool {
	if len(old) != len(new) {
		return false
	}
	for i := range old {
		if old[i].Op != new[i].Op {
			return false
		}
		for n, p := range old[i].ArgsSlice() {
			if !point(p).isNear(point(new[i].Args[n]), distance) {
				return false
			}
		}
	}
	return true
}

// takeTwin finds a segment with the same points as one of another shape, which no other has taken.
func (s *shape) takeTwin(wanted *segment, distance float32) (found bool) {
	for n := 0; n < len(s.segments) && !found && !s.isExhausted(); n++ {
		candidate := &s.segments[s.nextTwin]
		found = !candidate.hasTwin && candidate.isNear(wanted, distance)
		candidate.hasTwin = candidate.hasTwin || found
		s.steps++
		s.nextTwin++
		if s.nextTwin == len(s.segments) {
			s.nextTwin = 0
		}
	}
	return found
}

// liesAlong reports whether a segment runs along the other shape's outline, or else through
// what both fill alike, as the inner edges of an overlap do.
func (s *shape) liesAlong(index int, other *shape, distance float32) bool {
	const maxSamples, sampleSpacing = 16, 20 // on one edge; in units
	for _, e := range s.edgesOf(index) {
		samples := min(int(e.length()/sampleSpacing)+1, maxSamples)
		direction := e.direction()
		for n := range samples {
			sample := e.from.towards(e.to, float32(n)/float32(samples))
			if s.isExhausted() || other.isExhausted() || !s.agreesAt(other, sample, direction, distance) {
				return false
			}
		}
	}
	return true
}

// agreesAt reports whether two shapes have the same ink round a point of the first
// one's outline, which runs in some direction there.
func (s *shape) agreesAt(other *shape, sample, direction point, distance float32) bool {
	const nudge = 0.05 // along the edge, to be clear of a corner
	nearby, isNear := other.edgeNear(sample, distance)
	if !isNear {
		inside := sample.plus(direction, nudge)
		filled := other.fills(inside)
		return s.fills(inside.plus(direction.left(), hair)) == filled &&
			s.fills(inside.plus(direction.left(), -hair)) == filled
	}
	const opposite = -0.5 // the cosine between two directions
	if nearby.direction().dot(direction) > opposite {
		return true
	}
	// A contour that was turned round may have filled a counter, or holed an overlap.
	for _, side := range []float32{-1, 1} {
		probe := sample.plus(direction.left(), side*(2*distance+1))
		if s.fills(probe) == other.fills(probe) {
			continue
		}
		_, nearOwn := s.edgeNear(probe, distance)
		_, nearOther := other.edgeNear(probe, distance)
		if !nearOwn && !nearOther {
			return false
		}
	}
	return true
}

// leftEdge returns the least x of an outline's points, or 0 if it has none.
func leftEdge(path outline.Path) float32 {
	if len(path) == 0 {
		return 0
	}
	left := float32(math.MaxFloat32)
	for i := range path {
		for _, p := range path[i].ArgsSlice() {
			if p.X < left {
				left = p.X
			}
		}
	}
	return left
}
