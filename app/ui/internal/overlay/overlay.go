// Package overlay draws what became of a glyph in one picture, with its baseline and side bearings.
package overlay

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/specimen/figure"
)

// Glyph is one font's glyph, in that font's units.
type Glyph struct {
	Figure              figure.Figure
	Advance, UnitsPerEm float64

	// IsPlain says that it has no colours of its own, and so that Path is all of it.
	IsPlain bool
	Path    outline.Path
}

// Style is the size and the colours of a picture.
type Style struct {
	Size           int     // of its square, in pixels
	PixelsPerPoint float64 // sizes the lines and the rings

	Ink            color.NRGBA // of a glyph that stands alone
	Old, New, Both color.NRGBA // of what only the old glyph covers, what only the new one does, and what both do
	Guides         color.NRGBA
}

// Moved points are ringed if they are few, and less than this share of the picture
// differs. Any other change is plain to see, and rings would hide it.
const (
	maxRinged = 3
	slight    = 0.005
)

// Draw returns a square picture with a transparent ground. Either glyph may be nil. Two plain
// glyphs lie over each other, and two in colour stand side by side.
func Draw(old, new *Glyph, style Style) *image.NRGBA {
	square := image.Rect(0, 0, style.Size, style.Size)
	canvas := image.NewRGBA(square)
	alone := func(g *Glyph, room image.Rectangle) {
		at := fit(room, g)
		at.drawGuides(canvas, room, g, style.Guides, style.PixelsPerPoint)
		g.Figure.Paint(canvas, at.toPixels(g))
	}
	switch {
	case old == nil:
		alone(new, square)
	case new == nil:
		alone(old, square)
	case old.IsPlain && new.IsPlain:
		at := fit(square, new, old)
		at.drawGuides(canvas, square, new, style.Guides, style.PixelsPerPoint)
		if old.Advance/old.UnitsPerEm != new.Advance/new.UnitsPerEm {
			drawSide(canvas, square, at.rightSide(old), style.Old, style.PixelsPerPoint)
			drawSide(canvas, square, at.rightSide(new), style.New, style.PixelsPerPoint)
		}
		overlay(canvas, old.Path.Transformed(at.toPixels(old)), new.Path.Transformed(at.toPixels(new)), style)
	default:
		half := image.Rect(0, style.Size/4, style.Size/2, 3*style.Size/4)
		alone(old, half)
		alone(new, half.Add(image.Pt(style.Size/2, 0)))
	}
	picture := image.NewNRGBA(square)
	draw.Draw(picture, square, canvas, image.Point{}, draw.Src)
	return picture
}

// placement is where a glyph's origin is in a picture, and how large its em, all in pixels.
type placement struct{ x, y, em float64 }

func (p placement) toPixels(g *Glyph) outline.Matrix {
	return outline.ToPixels(p.em/g.UnitsPerEm, p.x, p.y)
}

func (p placement) rightSide(g *Glyph) float64 { return p.x + p.em*g.Advance/g.UnitsPerEm }

// fit gives all glyphs one size and one baseline, but for those that would then leave their square.
func fit(room image.Rectangle, glyphs ...*Glyph) placement {
	const usualEm, baseline, filled = 0.66, 0.72, 0.92 // of the square
	const measuringEm = 1000
	measuring := placement{em: measuringEm}
	var bounds image.Rectangle
	for _, g := range glyphs {
		sides := image.Rect(0, -1, int(measuring.rightSide(g))+1, 0)
		bounds = bounds.Union(sides).Union(g.Figure.Bounds(measuring.toPixels(g)))
	}
	size := float64(room.Dx())
	margin := size * (1 - filled) / 2
	scale := size * min(usualEm/measuringEm, filled/float64(max(bounds.Dx(), bounds.Dy())))
	y := min(baseline*size, size-margin-scale*float64(bounds.Max.Y))
	y = max(y, margin-scale*float64(bounds.Min.Y))
	x := size/2 - scale*float64(bounds.Min.X+bounds.Max.X)/2
	return placement{float64(room.Min.X) + math.Round(x), float64(room.Min.Y) + math.Round(y), scale * measuringEm}
}

// drawGuides draws a glyph's baseline and its two sides.
func (p placement) drawGuides(canvas *image.RGBA, room image.Rectangle, g *Glyph, ink color.NRGBA, width float64) {
	fill(canvas, image.Rect(room.Min.X, int(p.y), room.Max.X, int(p.y+width)), ink)
	for _, x := range slices.Compact([]float64{p.x, p.rightSide(g)}) {
		drawSide(canvas, room, x, ink, width)
	}
}

func drawSide(canvas *image.RGBA, room image.Rectangle, x float64, ink color.NRGBA, width float64) {
	left := int(math.Round(x - width/2))
	fill(canvas, image.Rect(left, room.Min.Y, left+int(width), room.Max.Y), ink)
}

func fill(canvas *image.RGBA, area image.Rectangle, ink color.NRGBA) {
	draw.Draw(canvas, area, image.NewUniform(ink), image.Point{}, draw.Over)
}

// overlay paints two outlines that are in pixels. It rings the points that have moved, which may
// have done so by less than a pixel.
func overlay(canvas *image.RGBA, old, new outline.Path, style Style) {
	square, size, pixelsPerPoint := canvas.Rect, style.Size, style.PixelsPerPoint
	oldMask, newMask := old.Mask(square), new.Mask(square)

	both, onlyOld, onlyNew := image.NewAlpha(square), image.NewAlpha(square), image.NewAlpha(square)
	differing := 0.0 // in pixels
	for i := range both.Pix {
		both.Pix[i] = min(oldMask.Pix[i], newMask.Pix[i])
		differing += float64(max(oldMask.Pix[i], newMask.Pix[i])-both.Pix[i]) / math.MaxUint8
		onlyOld.Pix[i] = strengthened(oldMask.Pix[i] - both.Pix[i])
		onlyNew.Pix[i] = strengthened(newMask.Pix[i] - both.Pix[i])
	}
	gone, come := pointsOnlyIn(old, new), pointsOnlyIn(new, old)
	if len(gone) <= maxRinged && len(come) <= maxRinged && differing < slight*float64(size*size) {
		addRings(onlyOld, gone, 3*pixelsPerPoint, pixelsPerPoint)
		addRings(onlyNew, come, 5*pixelsPerPoint, pixelsPerPoint)
	}

	paint := func(ink color.NRGBA, mask *image.Alpha) {
		draw.DrawMask(canvas, square, image.NewUniform(ink), image.Point{}, mask, image.Point{}, draw.Over)
	}
	paint(style.Both, both)
	paint(style.Old, onlyOld)
	paint(style.New, onlyNew)
}

// strengthened makes a sliver of a pixel show.
func strengthened(coverage uint8) uint8 { return uint8(min(3*int(coverage), math.MaxUint8)) }

func pointsOf(path outline.Path) (points []opentype.SegmentPoint) {
	for i := range path {
		points = append(points, path[i].ArgsSlice()...)
	}
	return points
}

func pointsOnlyIn(path, other outline.Path) (points []opentype.SegmentPoint) {
	known := map[opentype.SegmentPoint]bool{}
	for _, p := range pointsOf(other) {
		known[p] = true
	}
	for _, p := range pointsOf(path) {
		if !known[p] {
			known[p] = true
			points = append(points, p)
		}
	}
	return points
}

func addRings(mask *image.Alpha, centres []opentype.SegmentPoint, radius, width float64) {
	reach := int(radius+width) + 1
	for _, centre := range centres {
		at := image.Pt(int(centre.X), int(centre.Y))
		box := image.Rectangle{at, at}.Inset(-reach).Intersect(mask.Rect)
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for x := box.Min.X; x < box.Max.X; x++ {
				distance := math.Hypot(float64(x)+0.5-float64(centre.X), float64(y)+0.5-float64(centre.Y))
				coverage := max(0, min(width/2+0.5-math.Abs(distance-radius), 1))
				i := mask.PixOffset(x, y)
				mask.Pix[i] = max(mask.Pix[i], uint8(coverage*math.MaxUint8))
			}
		}
	}
}
