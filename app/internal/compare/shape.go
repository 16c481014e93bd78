package compare

import (
	"math"
	"slices"

	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

type point opentype.SegmentPoint

func (p point) towards(q point, t float32) point { return point{p.X + (q.X-p.X)*t, p.Y + (q.Y-p.Y)*t} }

func (p point) plus(q point, times float32) point { return point{p.X + q.X*times, p.Y + q.Y*times} }

func (p point) dot(q point) float32 { return p.X*q.X + p.Y*q.Y }

// left is a direction turned by a right angle.
func (p point) left() point { return point{-p.Y, p.X} }

// isNear measures each coordinate by itself, as rounding treats it.
func (p point) isNear(q point, distance float32) bool {
	return p.X-q.X <= distance && q.X-p.X <= distance && p.Y-q.Y <= distance && q.Y-p.Y <= distance
}

// edge is a straight piece of a segment. It has some length.
type edge struct{ from, to point }

func (e edge) span() point { return e.to.plus(e.from, -1) }

func (e edge) length() float32 { return float32(math.Sqrt(float64(e.span().dot(e.span())))) }

func (e edge) direction() point { return point{}.plus(e.span(), 1/e.length()) }

func (e edge) isNear(p point, distance float32) bool {
	isClearOf := func(at, from, to float32) bool {
		return at-from > distance && at-to > distance || from-at > distance && to-at > distance
	}
	if isClearOf(p.X, e.from.X, e.to.X) || isClearOf(p.Y, e.from.Y, e.to.Y) {
		return false
	}
	t := p.plus(e.from, -1).dot(e.span()) / e.span().dot(e.span())
	gap := p.plus(e.from.towards(e.to, max(0, min(t, 1))), -1)
	return gap.dot(gap) <= distance*distance
}

// segment is a line or a curve.
type segment struct {
	points    [4]point
	count     int   // of its points, both ends included
	low, high point // the corners of a box round it
	edges     []edge
	hasTwin   bool // see takeTwin
}

func (s *segment) isNear(other *segment, distance float32) bool {
	for i := range s.count {
		if !s.points[i].isNear(other.points[i], distance) {
			return false
		}
	}
	return s.count == other.count
}

// pieces is how many straight ones keep within a tenth of a unit of the segment, by Wang's formula.
func (s *segment) pieces() int {
	const flatness, maxPieces = 0.1, 64
	bend := float32(0)
	for i := 2; i < s.count; i++ {
		bend = max(bend, edge{to: s.points[i].plus(s.points[i-1], -2).plus(s.points[i-2], 1)}.length())
	}
	degree := s.count - 1
	return min(int(math.Sqrt(float64(degree*(degree-1))*float64(bend)/(8*flatness)))+1, maxPieces)
}

func (s *segment) at(t float32) point {
	p := s.points
	for n := s.count - 1; n > 0; n-- {
		for i := range n {
			p[i] = p[i].towards(p[i+1], t)
		}
	}
	return p[0]
}

// shape is an outline as loose segments, for asking where its ink is.
type shape struct {
	segments     []segment
	contourSizes []int   // in segments, sorted
	area         float32 // roughly; its sign tells which way round the outline runs

	edges    []edge // of those segments that were asked for theirs
	lastNear int    // the segment that edgeNear found last
	lastEdge int    // and the edge in it
	nextTwin int    // where takeTwin looks first, since twins mostly follow one another

	steps, maxSteps int
}

func (s *shape) isExhausted() bool { return s.steps > s.maxSteps }

func (s *shape) set(path outline.Path, maxSteps int) {
	*s = shape{segments: s.segments[:0], contourSizes: s.contourSizes[:0], edges: s.edges[:0], steps: s.steps}
	s.maxSteps = maxSteps
	var at point
	startsContour := true
	for i := range path {
		if path[i].Op == opentype.SegmentOpMoveTo {
			at = point(path[i].Args[0])
			startsContour = true
			continue
		}
		next := segment{points: [4]point{at}, count: 1, low: at, high: at}
		for _, p := range path[i].ArgsSlice() {
			s.area += at.left().dot(point(p))
			at = point(p)
			next.points[next.count] = at
			next.count++
			next.low = point{min(next.low.X, p.X), min(next.low.Y, p.Y)}
			next.high = point{max(next.high.X, p.X), max(next.high.Y, p.Y)}
		}
		if next.low == next.high {
			continue
		}
		if startsContour {
			s.contourSizes = append(s.contourSizes, 0)
			startsContour = false
		}
		s.contourSizes[len(s.contourSizes)-1]++
		s.segments = append(s.segments, next)
	}
	slices.Sort(s.contourSizes)
}

// reverse turns every contour round, which changes no ink.
func (s *shape) reverse() {
	slices.Reverse(s.segments)
	for i := range s.segments {
		slices.Reverse(s.segments[i].points[:s.segments[i].count])
	}
}

// edgesOf returns a segment as straight pieces.
func (s *shape) edgesOf(index int) []edge {
	own := &s.segments[index]
	if own.edges == nil {
		pieces := own.pieces()
		first := len(s.edges)
		from := own.points[0]
		for i := 1; i <= pieces; i++ {
			to := own.points[own.count-1]
			if i < pieces {
				to = own.at(float32(i) / float32(pieces))
			}
			if to != from {
				s.edges = append(s.edges, edge{from, to})
			}
			from = to
		}
		own.edges = s.edges[first:]
	}
	s.steps += len(own.edges)
	return own.edges
}

// edgeNear finds an edge within a distance of a point.
func (s *shape) edgeNear(p point, distance float32) (_ edge, found bool) {
	index := s.lastNear
	for range s.segments {
		s.steps++
		low, high := s.segments[index].low, s.segments[index].high
		if low.X-distance <= p.X && p.X <= high.X+distance && low.Y-distance <= p.Y && p.Y <= high.Y+distance {
			edges := s.edgesOf(index)
			for n := range edges {
				at := s.lastEdge + n
				for at >= len(edges) { // a remainder would take as long as the test
					at -= len(edges)
				}
				if edges[at].isNear(p, distance) {
					s.lastNear, s.lastEdge = index, at
					return edges[at], true
				}
			}
		}
		index++
		if index == len(s.segments) {
			index = 0
		}
	}
	return edge{}, false
}

// fills goes by the non-zero winding rule.
func (s *shape) fills(p point) bool {
	winding := 0
	s.steps += len(s.segments)
	for i := range s.segments {
		if own := &s.segments[i]; p.Y < own.low.Y || p.Y > own.high.Y || p.X > own.high.X {
			continue
		}
		for _, e := range s.edgesOf(i) {
			side := e.span().left().dot(p.plus(e.from, -1))
			switch {
			case e.from.Y <= p.Y && p.Y < e.to.Y && side > 0:
				winding++
			case e.to.Y <= p.Y && p.Y < e.from.Y && side < 0:
				winding--
			}
		}
	}
	return winding != 0
}
