package specimen

import (
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/specimen/figure"
)

const (
	maxWidth   = 1600 // points
	paperSides = 0.25 // times the size of the type
)

var errNoInk = errors.New("the font's outlines are missing")

// A colour font's palette is made for dark text on white, and often has black.
var (
	paper      = color.NRGBA{R: 0xFF, G: 0xFF, B: 0xFF, A: 0xFF}
	inkOnPaper = color.NRGBA{A: 0xFF}
)

// frame is the room for a line.
type frame struct {
	size     float32 // of the type, in points
	height   float64 // times the size
	baseline float64 // times the size, from the top, unless the ink needs another
	sides    float64 // times the size: the space on the left, and on the right
}

// paint returns a picture of the frame's height that holds all the line's ink.
func (l shapedLine) paint(room frame, request Request) (*image.NRGBA, error) {
	coloured := slices.ContainsFunc(l.glyphs, func(glyph placedGlyph) bool { return figure.HasColours(l.font, glyph.id) })
	ink := request.Ink
	if coloured {
		ink = inkOnPaper
		room.sides = paperSides
	}
	var whole figure.Group
	for _, glyph := range l.glyphs {
		one, err := figure.Of(l.font, glyph.id, ink)
		if err != nil {
			return nil, err
		}
		whole = append(whole, figure.Moved(one, glyph.x, glyph.y))
	}

	toPixels, size := l.fit(whole, room, float64(request.Scale))
	canvas := image.NewRGBA(image.Rectangle{Max: size})
	whole.Paint(canvas, toPixels)
	if slices.Max(canvas.Pix) == 0 {
		return nil, errNoInk
	}
	picture := image.NewNRGBA(canvas.Rect)
	if coloured {
		draw.Draw(picture, picture.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
	}
	draw.Draw(picture, picture.Rect, canvas, image.Point{}, draw.Over)
	return picture, nil
}

// fit places the ink in its frame, and returns the picture's size. The baseline
// gives way first, and then the size of the type.
func (l shapedLine) fit(ink figure.Figure, room frame, scale float64) (outline.Matrix, image.Point) {
	const (
		margin   = 1 // pixel, on each side
		rounding = 2 // pixels that whole-pixel bounds can add
	)
	em := float64(room.size) * scale
	height := int(em * room.height)
	inUnits := ink.Bounds(outline.ToPixels(1, 0, 0))
	pixelsPerUnit := min(
		em/float64(l.font.Face.Upem()),
		float64(height-2*margin-rounding)/float64(inUnits.Dy()),
		maxWidth*scale/float64(max(inUnits.Max.X, int(l.advance))-min(inUnits.Min.X, 0)+1),
	)

	bounds := ink.Bounds(outline.ToPixels(pixelsPerUnit, 0, 0))
	baseline := int(em * room.baseline)
	baseline = max(baseline, margin-bounds.Min.Y)
	baseline = min(baseline, height-margin-bounds.Max.Y)
	side := margin + int(em*room.sides)
	start := side - min(bounds.Min.X, 0)
	end := max(bounds.Max.X, int(math.Ceil(l.advance*pixelsPerUnit)), 0)
	return outline.ToPixels(pixelsPerUnit, float64(start), float64(baseline)), image.Pt(start+end+side, height)
}
