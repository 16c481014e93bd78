// Package overlay draws a glyph's old and new outlines in one picture.
package overlay

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// Inks are the colours of what only the old glyph covers, what only the new one does,
// and what both do.
type Inks struct{ Old, New, Both color.NRGBA }

// Moved points are ringed if they are few, and less than this share of the picture
// differs. Any other change is plain to see, and rings would hide it.
const (
	maxRinged = 6
	slight    = 0.01
)

// Draw returns a square picture with a transparent ground. pixelsPerPoint sizes the
// rings round points that have moved, which may have done so by less than a pixel.
func Draw(o compare.Overlay, size int, pixelsPerPoint float64, inks Inks) *image.NRGBA {
	square := image.Rect(0, 0, size, size)
	toPixels := fit(float64(size), o.Old, o.New)
	old, new := o.Old.Transformed(toPixels), o.New.Transformed(toPixels)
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

	picture := image.NewNRGBA(square)
	paint := func(ink color.NRGBA, mask *image.Alpha) {
		draw.DrawMask(picture, square, image.NewUniform(ink), image.Point{}, mask, image.Point{}, draw.Over)
	}
	paint(inks.Both, both)
	paint(inks.Old, onlyOld)
	paint(inks.New, onlyNew)
	return picture
}

// strengthened makes a sliver of a pixel show.
func strengthened(coverage uint8) uint8 { return uint8(min(3*int(coverage), math.MaxUint8)) }

// fit centres outlines on an em of 1 in a square, all at one size unless they are too large for it.
func fit(size float64, paths ...outline.Path) outline.Matrix {
	const filled = 0.84
	left, bottom, right, top := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, path := range paths {
		for _, p := range pointsOf(path) {
			left = min(left, float64(p.X))
			right = max(right, float64(p.X))
			bottom = min(bottom, float64(p.Y))
			top = max(top, float64(p.Y))
		}
	}
	if left > right {
		return outline.ToPixels(size, 0, size)
	}
	scale := size * min(1, filled/max(right-left, top-bottom))
	return outline.ToPixels(scale, size/2-scale*(left+right)/2, size/2+scale*(bottom+top)/2)
}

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
