// Package figure paints glyphs: outlines, COLR's layers and gradients, and
// bitmaps. What it can't paint as the designer drew it, it refuses.
package figure

import (
	"image"
	"image/color"
	"image/draw"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// Figure is something to paint, in font units. Both methods take the transform
// from those to pixels.
type Figure interface {
	// Bounds holds all the ink.
	Bounds(toPixels outline.Matrix) image.Rectangle
	// Paint paints over what the canvas has.
	Paint(canvas *image.RGBA, toPixels outline.Matrix)
}

// Everywhere is the bounds of a fill that nothing clips.
var Everywhere = image.Rect(-1<<28, -1<<28, 1<<28, 1<<28)

// Group is figures that are painted in turn, the last on top.
type Group []Figure

func (g Group) Bounds(toPixels outline.Matrix) image.Rectangle {
	var bounds image.Rectangle
	for _, figure := range g {
		bounds = bounds.Union(figure.Bounds(toPixels))
	}
	return bounds
}

func (g Group) Paint(canvas *image.RGBA, toPixels outline.Matrix) {
	for _, figure := range g {
		figure.Paint(canvas, toPixels)
	}
}

// Moved returns a figure with its origin at x, y.
func Moved(figure Figure, x, y float64) Figure {
	return transformed{figure, translation(x, y)}
}

type transformed struct {
	figure Figure
	by     outline.Matrix
}

func (t transformed) Bounds(toPixels outline.Matrix) image.Rectangle {
	return t.figure.Bounds(chain(t.by, toPixels))
}

func (t transformed) Paint(canvas *image.RGBA, toPixels outline.Matrix) {
	t.figure.Paint(canvas, chain(t.by, toPixels))
}

// solid is one colour, everywhere.
type solid color.NRGBA

func (solid) Bounds(outline.Matrix) image.Rectangle { return Everywhere }

func (s solid) Paint(canvas *image.RGBA, _ outline.Matrix) {
	draw.Draw(canvas, canvas.Rect, image.NewUniform(color.NRGBA(s)), image.Point{}, draw.Over)
}

// clipped is the part of a fill that lies inside a path.
type clipped struct {
	fill Figure
	path outline.Path
}

func (c clipped) Bounds(toPixels outline.Matrix) image.Rectangle {
	return c.path.Transformed(toPixels).Bounds().Intersect(c.fill.Bounds(toPixels))
}

func (c clipped) Paint(canvas *image.RGBA, toPixels outline.Matrix) {
	path := c.path.Transformed(toPixels)
	area := path.Bounds().Intersect(canvas.Rect)
	fill := image.NewRGBA(area)
	c.fill.Paint(fill, toPixels)
	draw.DrawMask(canvas, area, fill, area.Min, path.Mask(area), area.Min, draw.Over)
}

// bitmap is an image, with a pixel for a unit and y growing downwards.
type bitmap struct{ image image.Image }

func (b bitmap) Bounds(toPixels outline.Matrix) image.Rectangle {
	return rectangle(b.image.Bounds()).Transformed(toPixels).Bounds()
}

func (b bitmap) Paint(canvas *image.RGBA, m outline.Matrix) {
	toPixels := f64.Aff3{m.XX, m.XY, m.DX, m.YX, m.YY, m.DY}
	xdraw.CatmullRom.Transform(canvas, toPixels, b.image, b.image.Bounds(), draw.Over, nil)
}
