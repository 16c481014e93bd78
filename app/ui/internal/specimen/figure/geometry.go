package figure

import (
	"image"
	"math"

	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

func translation(x, y float64) outline.Matrix { return outline.Matrix{XX: 1, YY: 1, DX: x, DY: y} }
func scaling(x, y float64) outline.Matrix     { return outline.Matrix{XX: x, YY: y} }

// rotation is anticlockwise.
func rotation(radians float64) outline.Matrix {
	sin, cos := math.Sincos(radians)
	return outline.Matrix{XX: cos, YX: sin, XY: -sin, YY: cos}
}

// skewing turns each axis anticlockwise.
func skewing(xRadians, yRadians float64) outline.Matrix {
	return outline.Matrix{XX: 1, YX: math.Tan(yRadians), XY: -math.Tan(xRadians), YY: 1}
}

// around makes a transform leave a centre in place, and not the origin.
func around(x, y int16, m outline.Matrix) outline.Matrix {
	toOrigin := translation(-float64(x), -float64(y))
	back := translation(float64(x), float64(y))
	return chain(chain(toOrigin, m), back)
}

// chain returns the transform that does first, and then second.
func chain(first, second outline.Matrix) outline.Matrix {
	dx, dy := second.Apply(first.DX, first.DY)
	return outline.Matrix{
		XX: second.XX*first.XX + second.XY*first.YX,
		YX: second.YX*first.XX + second.YY*first.YX,
		XY: second.XX*first.XY + second.XY*first.YY,
		YY: second.YX*first.XY + second.YY*first.YY,
		DX: dx,
		DY: dy,
	}
}

// inverse fails for a transform that flattens the plane to a line.
func inverse(m outline.Matrix) (outline.Matrix, bool) {
	determinant := m.XX*m.YY - m.XY*m.YX
	if determinant == 0 {
		return m, false
	}
	linear := outline.Matrix{XX: m.YY / determinant, YX: -m.YX / determinant, XY: -m.XY / determinant, YY: m.XX / determinant}
	return chain(translation(-m.DX, -m.DY), linear), true
}

func rectangle(r image.Rectangle) outline.Path {
	corner := func(op opentype.SegmentOp, x, y int) opentype.Segment {
		return opentype.Segment{Op: op, Args: [3]opentype.SegmentPoint{{X: float32(x), Y: float32(y)}}}
	}
	return outline.Path{
		corner(opentype.SegmentOpMoveTo, r.Min.X, r.Min.Y),
		corner(opentype.SegmentOpLineTo, r.Max.X, r.Min.Y),
		corner(opentype.SegmentOpLineTo, r.Max.X, r.Max.Y),
		corner(opentype.SegmentOpLineTo, r.Min.X, r.Max.Y),
	}
}
