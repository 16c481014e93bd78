package figure

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// gradient is colours that change from place to place, everywhere.
type gradient struct {
	offsetAt geometry
	stops    []stop // at least one, in order
	extend   tables.Extend
}

// geometry gives a point's offset on a gradient's line of colours, or NaN where
// nothing is painted.
type geometry func(x, y float64) float64

type stop struct {
	offset float64
	color  color.NRGBA
}

func (gradient) Bounds(outline.Matrix) image.Rectangle { return Everywhere }

func (g gradient) Paint(canvas *image.RGBA, toPixels outline.Matrix) {
	toUnits, ok := inverse(toPixels)
	if !ok {
		return
	}
	area := canvas.Rect
	fill := image.NewNRGBA(area)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			offset := g.extended(g.offsetAt(toUnits.Apply(float64(x)+0.5, float64(y)+0.5)))
			if !math.IsNaN(offset) {
				fill.SetNRGBA(x, y, g.colorAt(offset))
			}
		}
	}
	draw.Draw(canvas, area, fill, area.Min, draw.Over)
}

// extended brings an offset beyond the stops back among them, if they repeat.
func (g gradient) extended(offset float64) float64 {
	first := g.stops[0].offset
	length := g.stops[len(g.stops)-1].offset - first
	turns := (offset - first) / length
	switch g.extend {
	case tables.ExtendRepeat:
		return first + length*(turns-math.Floor(turns))
	case tables.ExtendReflect:
		return first + length*math.Abs(math.Remainder(turns, 2))
	}
	return offset
}

func (g gradient) colorAt(offset float64) color.NRGBA {
	before := g.stops[0]
	if offset < before.offset {
		return before.color
	}
	for _, after := range g.stops[1:] {
		if offset < after.offset {
			return mix(before.color, after.color, (offset-before.offset)/(after.offset-before.offset))
		}
		before = after
	}
	return before.color
}

func mix(a, b color.NRGBA, share float64) color.NRGBA {
	between := func(a, b uint8) uint8 { return uint8(math.Round(float64(a)*(1-share) + float64(b)*share)) }
	return color.NRGBA{R: between(a.R, b.R), G: between(a.G, b.G), B: between(a.B, b.B), A: between(a.A, b.A)}
}

// linear runs from point 0 to point 1, and is constant along the line from point
// 0 to point 2.
func linear(p tables.PaintLinearGradient) geometry {
	x0, y0 := float64(p.X0), float64(p.Y0)
	across := func(x, y float64) float64 {
		return (x-x0)*(float64(p.Y2)-y0) - (y-y0)*(float64(p.X2)-x0)
	}
	whole := across(float64(p.X1), float64(p.Y1))
	return func(x, y float64) float64 {
		if whole == 0 {
			return math.NaN()
		}
		return across(x, y) / whole
	}
}

// radial turns circle 0 into circle 1. A point has the offset of the last circle
// that passes through it, which is a root of a·t² − 2b·t + c.
func radial(p tables.PaintRadialGradient) geometry {
	radius := float64(p.Radius0)
	dx := float64(p.X1) - float64(p.X0)
	dy := float64(p.Y1) - float64(p.Y0)
	growth := float64(p.Radius1) - radius
	a := dx*dx + dy*dy - growth*growth
	return func(x, y float64) float64 {
		x -= float64(p.X0)
		y -= float64(p.Y0)
		b := x*dx + y*dy + radius*growth
		c := x*x + y*y - radius*radius
		spread := math.Sqrt(b*b - a*c)
		roots := [2]float64{(b + spread) / a, (b - spread) / a}
		if a == 0 {
			roots = [2]float64{c / (2 * b), math.NaN()}
		}
		for _, t := range [...]float64{max(roots[0], roots[1]), roots[0], roots[1]} {
			if !math.IsInf(t, 0) && radius+t*growth >= 0 {
				return t
			}
		}
		return math.NaN()
	}
}

// sweep goes round a centre, anticlockwise from the x axis.
func sweep(p tables.PaintSweepGradient) geometry {
	start := radians(p.StartAngle) + math.Pi // these two are stored less half a turn
	end := radians(p.EndAngle) + math.Pi
	return func(x, y float64) float64 {
		angle := math.Atan2(y-float64(p.CenterY), x-float64(p.CenterX))
		if angle < 0 {
			angle += 2 * math.Pi
		}
		return (angle - start) / (end - start)
	}
}
