package outline

import (
	"image"
	"image/draw"
	"math"
	"slices"

	"github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/vector"
)

// Path is a glyph's closed contours. As Font.Glyph gives it, it is in font
// units, with y growing upwards.
type Path []opentype.Segment

// Matrix is an affine transform: x' = XX·x + XY·y + DX, and y' likewise.
type Matrix struct{ XX, YX, XY, YY, DX, DY float64 }

// ToPixels is the transform from font units to those of an image, in which the
// glyph's origin is at x, y.
func ToPixels(pixelsPerUnit, x, y float64) Matrix {
	return Matrix{XX: pixelsPerUnit, YY: -pixelsPerUnit, DX: x, DY: y}
}

// Apply transforms a point.
func (m Matrix) Apply(x, y float64) (float64, float64) {
	return m.XX*x + m.XY*y + m.DX, m.YX*x + m.YY*y + m.DY
}

// Transformed returns a transformed copy of the path.
func (p Path) Transformed(m Matrix) Path {
	moved := slices.Clone(p)
	moved.Transform(m)
	return moved
}

// Transform changes the path itself.
func (p Path) Transform(m Matrix) {
	for i := range p {
		for j, point := range p[i].ArgsSlice() {
			x, y := m.Apply(float64(point.X), float64(point.Y))
			p[i].Args[j] = opentype.SegmentPoint{X: float32(x), Y: float32(y)}
		}
	}
}

// Bounds is the smallest rectangle of whole units that holds every point, on
// the curve or off it.
func (p Path) Bounds() image.Rectangle {
	var bounds image.Rectangle
	for _, segment := range p {
		for _, point := range segment.ArgsSlice() {
			x := int(math.Floor(float64(point.X)))
			y := int(math.Floor(float64(point.Y)))
			bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	return bounds
}

// Mask fills a path that is in pixels, and returns the part within a rectangle.
func (p Path) Mask(within image.Rectangle) *image.Alpha {
	mask := image.NewAlpha(within)
	if within.Empty() {
		return mask
	}
	filler := vector.NewRasterizer(within.Dx(), within.Dy())
	filler.DrawOp = draw.Src
	toCorner := Matrix{XX: 1, YY: 1, DX: float64(-within.Min.X), DY: float64(-within.Min.Y)}
	for _, segment := range p.Transformed(toCorner) {
		to := segment.Args
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			filler.ClosePath()
			filler.MoveTo(to[0].X, to[0].Y)
		case opentype.SegmentOpLineTo:
			filler.LineTo(to[0].X, to[0].Y)
		case opentype.SegmentOpQuadTo:
			filler.QuadTo(to[0].X, to[0].Y, to[1].X, to[1].Y)
		case opentype.SegmentOpCubeTo:
			filler.CubeTo(to[0].X, to[0].Y, to[1].X, to[1].Y, to[2].X, to[2].Y)
		}
	}
	filler.ClosePath()
	filler.Draw(mask, within, image.Opaque, image.Point{})
	return mask
}
