package compare

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	face "github.com/fontseal/fontseal/app/internal/font"
)

const (
	// phantomPoints follow a glyph's own in gvar. The first two are its left and
	// right side.
	phantomPoints = 4

	// maxNesting is far deeper than real components or colour paints go.
	maxNesting = 64
)

// addTrueTypeDeltas marks how each glyph varies by the gvar table, its components
// included.
func addTrueTypeDeltas(ctx context.Context, glyphs []glyphMarks, tables face.Tables, space designSpace) error {
	const offsetsAt, longOffsets = 20, 1
	table, glyf := tables.Read("gvar"), glyfOf(tables)
	if table.Uint16(4) != len(space) || table.Uint16(12) != len(glyphs) {
		table.Refuse()
	}
	offset := func(glyph int) int {
		if table.Uint16(14)&longOffsets != 0 {
			return table.Uint32(16) + table.Uint32(offsetsAt+4*glyph)
		}
		return table.Uint32(16) + 2*table.Uint16(offsetsAt+2*glyph)
	}
	gvar := gvarReader{table: table, space: space}
	components := map[int][]int{}
	stored := &gvar.stored
	for glyph := 0; glyph < len(glyphs) && table.OK() && ctx.Err() == nil; glyph++ {
		if !stored.parse(glyf.bytes(glyph)) || !glyf.ok() {
			return errors.New(`the table "glyf" is damaged`)
		}
		for _, c := range stored.components {
			components[glyph] = append(components[glyph], c.glyph)
		}
		if offset(glyph) != offset(glyph+1) {
			gvar.readGlyph(&glyphs[glyph], offset(glyph))
		}
	}
	for glyph := range components {
		if !inheritDeltas(glyphs, components, glyph, 0) {
			return errors.New("a glyph's components are missing or have no end")
		}
	}
	return cmp.Or(ctx.Err(), table.Err())
}

// inheritDeltas adds the deltas of a composite's components to its own, and strikes
// it from the map. It reports whether the components make sense.
func inheritDeltas(glyphs []glyphMarks, components map[int][]int, glyph, depth int) bool {
	if glyph >= len(glyphs) || depth > maxNesting {
		return false
	}
	for i, component := range components[glyph] {
		if !inheritDeltas(glyphs, components, component, depth+1) {
			return false
		}
		if deltas := glyphs[component].outlineDeltas; deltas != 0 {
			glyphs[glyph].outlineDeltas += deltas.with(i)
		}
	}
	delete(components, glyph)
	return true
}

// gvarReader reads one glyph's variations after another.
type gvarReader struct {
	table *face.Reader
	space designSpace

	stored    trueTypeGlyph // the glyph in hand
	positions [][2]float64  // of its points

	// Kept for their memory.
	sharedPoints, ownPoints, deltas []int
	moves                           []move
	buffer                          coordinates
}

// readGlyph reads the GlyphVariationData of the glyph in hand.
func (g *gvarReader) readGlyph(glyph *glyphMarks, at int) {
	const hasSharedPoints, hasOwnPoints, countMask = 0x8000, 0x2000, 0x0FFF
	table, points := g.table, len(g.stored.points)+len(g.stored.components)
	g.positions = g.positions[:0]
	var position [2]float64
	for _, p := range g.stored.points {
		position[0] += float64(p.dx)
		position[1] += float64(p.dy)
		g.positions = append(g.positions, position)
	}
	tuples, header, data := table.Uint16(at), at+4, at+table.Uint16(at+2)
	g.sharedPoints = g.sharedPoints[:0]
	if tuples&hasSharedPoints != 0 {
		g.sharedPoints, data = g.readPoints(g.sharedPoints, data, points)
	}
	for i := 0; i < tuples&countMask && table.OK(); i++ {
		size, flags := table.Uint16(header), table.Uint16(header+2)
		var region mark
		region, header = g.readRegion(header+4, flags)
		numbers, deltasAt := g.sharedPoints, data
		if flags&hasOwnPoints != 0 {
			g.ownPoints, deltasAt = g.readPoints(g.ownPoints[:0], data, points)
			numbers = g.ownPoints
		} else if tuples&hasSharedPoints == 0 {
			numbers = allPoints(g.sharedPoints, points)
		}
		data += size
		if region != 0 {
			g.readDeltas(deltasAt, 2*len(numbers))
			g.markTuple(glyph, region, numbers, points)
		}
	}
}

// readRegion reads the rest of a TupleVariationHeader, and returns where it ends.
func (g *gvarReader) readRegion(at, flags int) (region mark, end int) {
	const hasOwnPeak, isIntermediate, indexMask = 0x8000, 0x4000, 0x0FFF
	table, tupleSize := g.table, 2*len(g.space)
	peaks := table.Uint32(8) + flags&indexMask*tupleSize
	if flags&hasOwnPeak != 0 {
		peaks = at
		at += tupleSize
	}
	starts, ends := at, at+tupleSize
	if flags&isIntermediate != 0 {
		at += 2 * tupleSize
	}
	region = g.space.region(func(axis int) tent {
		peak := table.Int16(peaks + 2*axis)
		if flags&isIntermediate != 0 {
			return tent{table.Int16(starts + 2*axis), peak, table.Int16(ends + 2*axis)}
		}
		return tent{min(peak, 0), peak, max(peak, 0)}
	})
	return region, at
}

func allPoints(numbers []int, points int) []int {
	for number := range points + phantomPoints {
		numbers = append(numbers, number)
	}
	return numbers
}

// readPoints appends packed point numbers, and returns where they end.
func (g *gvarReader) readPoints(numbers []int, at, points int) (_ []int, end int) {
	const isWord, runMask = 0x80, 0x7F
	table := g.table
	count := table.Uint8(at)
	at++
	if count == 0 {
		return allPoints(numbers, points), at
	}
	if count&isWord != 0 {
		count = count&runMask<<8 | table.Uint8(at)
		at++
	}
	number := 0
	for len(numbers) < count && table.OK() {
		control := table.Uint8(at)
		at++
		for range min(control&runMask+1, count-len(numbers)) {
			if control&isWord != 0 {
				number += table.Uint16(at)
				at += 2
			} else {
				number += table.Uint8(at)
				at++
			}
			numbers = append(numbers, number)
		}
	}
	return numbers, at
}

// readDeltas fills g.deltas with so many packed deltas.
func (g *gvarReader) readDeltas(at, count int) {
	const runMask = 0x3F
	sizes := [4]int{1, 2, 0, 4} // by the top two bits of a run's first byte
	g.deltas = g.deltas[:0]
	for len(g.deltas) < count {
		control := g.table.Uint8(at)
		at++
		size := sizes[control>>6]
		for range min(control&runMask+1, count-len(g.deltas)) {
			g.deltas = append(g.deltas, signed(g.table, at, size))
			at += size
		}
	}
}

// markTuple adds g.deltas to a glyph's marks. Compilers differ in which deltas they
// leave to be inferred, so every point's is worked out.
func (g *gvarReader) markTuple(glyph *glyphMarks, region mark, numbers []int, points int) {
	const precision = 256 // steps in a unit
	g.moves = append(g.moves[:0], make([]move, points+phantomPoints)...)
	for i, number := range numbers {
		if number < len(g.moves) {
			m := &g.moves[number]
			m.by[0] += float64(g.deltas[i])
			m.by[1] += float64(g.deltas[len(numbers)+i])
			m.stated = true
		}
	}
	start := 0
	for _, end := range g.stored.ends {
		infer(g.moves[start:end+1], g.positions[start:end+1])
		start = end + 1
	}
	g.buffer = g.buffer[:0]
	anyMoves := false
	for _, m := range g.moves[:points] {
		g.buffer = g.buffer.add(0, float32(math.Round(m.by[0]*precision)), float32(math.Round(m.by[1]*precision)))
		anyMoves = anyMoves || m.by != [2]float64{}
	}
	if anyMoves {
		glyph.outlineDeltas += region.and(markOfBytes(g.buffer))
	}
	left, right := int(g.moves[points].by[0]), int(g.moves[points+1].by[0])
	glyph.outlineDeltas += markOfDelta(region, left)
	glyph.widthDeltas += markOfDelta(region, right-left)
}

// move is one point's delta, in x and y.
type move struct {
	by     [2]float64
	stated bool
}

// infer gives the points of a contour that have no stated delta one from their stated
// neighbours, by the specification's "Inferred deltas for un-referenced point numbers".
func infer(moves []move, positions [][2]float64) {
	first := slices.IndexFunc(moves, func(m move) bool { return m.stated })
	if first < 0 {
		return
	}
	next := func(i int) int { return (i + 1) % len(moves) }
	for before := first; ; {
		after := next(before)
		for !moves[after].stated {
			after = next(after)
		}
		for i := next(before); i != after; i = next(i) {
			for axis := range 2 {
				moves[i].by[axis] = between(positions[i][axis], positions[before][axis], positions[after][axis], moves[before].by[axis], moves[after].by[axis])
			}
		}
		if after == first {
			return
		}
		before = after
	}
}

// between returns the delta at a coordinate, given those at two others.
func between(at, a, b, deltaA, deltaB float64) float64 {
	switch {
	case deltaA == deltaB:
		return deltaA
	case a == b:
		return 0
	}
	return deltaA + (deltaB-deltaA)*max(0, min((at-a)/(b-a), 1))
}
