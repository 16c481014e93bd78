package specimen

import (
	"cmp"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

const (
	maxWidth   = 1600 // points, for a request that gives none
	paperSides = 0.25 // times the size of the type

	margin   = 1 // pixel, on each side of a picture
	rounding = 2 // pixels that whole-pixel bounds can add
)

var errNoInk = errors.New("the font's outlines are missing")

// A colour font's palette is made for dark text on white, and often has black.
var (
	paper      = color.NRGBA{R: 0xFF, G: 0xFF, B: 0xFF, A: 0xFF}
	inkOnPaper = color.NRGBA{A: 0xFF}
)

// frame is the room for a block, in pixels.
type frame struct {
	em            float64 // the size of the type
	width, height int
	baseline      int  // the first one, from the top, unless the ink needs another
	centred       bool // ink on paper goes in the middle instead
}

// frame takes points, and a baseline in ems.
func (r Request) frame(size, height, baseline float64) frame {
	scale := float64(r.Scale)
	return frame{
		em:       size * scale,
		width:    int(float64(cmp.Or(r.Width, maxWidth)) * scale),
		height:   int(height * scale),
		baseline: int(size * scale * baseline),
	}
}

// sides is the space at the left of a block, and at its right.
func (b block) sides(room frame) int {
	if b.coloured {
		return margin + int(room.em*paperSides)
	}
	return margin
}

// fullScale is how many pixels a font unit has at the frame's size of type.
func (b block) fullScale(room frame) float64 { return room.em / b.unitsPerEm }

// largestScale is the most pixels for a font unit at which the frame holds all the ink.
func (b block) largestScale(room frame) float64 {
	ink := b.ink.Bounds(outline.ToPixels(1, 0, 0))
	width := max(float64(ink.Max.X), b.advance) - float64(min(ink.Min.X, 0)) + 1
	return min(
		float64(room.height-2*margin-rounding)/float64(ink.Dy()),
		float64(room.width-2*b.sides(room)-rounding)/width,
	)
}

// place puts the ink in its frame, and returns the picture's size. The baseline
// gives way first, and then the size of the type.
func (b block) place(room frame) (outline.Matrix, image.Point) {
	scale := max(min(b.fullScale(room), b.largestScale(room)), 0)
	ink := b.ink.Bounds(outline.ToPixels(scale, 0, 0))
	baseline := max(room.baseline, margin-ink.Min.Y)
	if b.coloured && room.centred {
		baseline = (room.height-ink.Dy())/2 - ink.Min.Y
	}
	baseline = min(baseline, room.height-margin-ink.Max.Y)
	start := b.sides(room) - min(ink.Min.X, 0)
	end := max(ink.Max.X, int(math.Ceil(b.advance*scale)), 0)
	return outline.ToPixels(scale, float64(start), float64(baseline)), image.Pt(start+end+b.sides(room), room.height)
}

// paint returns a picture of the frame's height that holds all the ink.
func (b block) paint(room frame) (*image.NRGBA, error) {
	toPixels, size := b.place(room)
	canvas := image.NewRGBA(image.Rectangle{Max: size})
	b.ink.Paint(canvas, toPixels)
	if !slices.ContainsFunc(canvas.Pix, func(channel uint8) bool { return channel != 0 }) {
		return nil, errNoInk
	}
	if b.coloured {
		onPaper := image.NewRGBA(canvas.Rect)
		draw.Draw(onPaper, canvas.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
		draw.Draw(onPaper, canvas.Rect, canvas, image.Point{}, draw.Over)
		canvas = onPaper
	}
	picture := image.NewNRGBA(canvas.Rect)
	draw.Draw(picture, picture.Rect, canvas, image.Point{}, draw.Src)
	return picture, nil
}
