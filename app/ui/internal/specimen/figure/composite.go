package figure

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// composite is a source combined with a backdrop, as in the W3C's "Compositing
// and Blending".
type composite struct {
	source, backdrop Figure
	mode             mode
}

// mode says what is left of the source where it is alone, of the backdrop where
// that is alone, and of the two where they overlap.
type mode struct {
	keepsSource, keepsBackdrop bool
	overlap                    blend // nil if nothing is left
}

// blend combines one channel of two opaque colours, each from 0 to 1.
type blend func(source, backdrop float64) float64

// modes lacks the sum, and the four modes that mix hue, saturation and luminosity.
var modes = map[tables.CompositeMode]mode{
	tables.CompositeClear:      {false, false, nil},
	tables.CompositeSrc:        {true, false, sourceWins},
	tables.CompositeDest:       {false, true, backdropWins},
	tables.CompositeSrcOver:    {true, true, sourceWins},
	tables.CompositeDestOver:   {true, true, backdropWins},
	tables.CompositeSrcIn:      {false, false, sourceWins},
	tables.CompositeDestIn:     {false, false, backdropWins},
	tables.CompositeSrcOut:     {true, false, nil},
	tables.CompositeDestOut:    {false, true, nil},
	tables.CompositeSrcAtop:    {false, true, sourceWins},
	tables.CompositeDestAtop:   {true, false, backdropWins},
	tables.CompositeXor:        {true, true, nil},
	tables.CompositeScreen:     {true, true, screen},
	tables.CompositeOverlay:    {true, true, func(s, b float64) float64 { return hardLight(b, s) }},
	tables.CompositeDarken:     {true, true, math.Min},
	tables.CompositeLighten:    {true, true, math.Max},
	tables.CompositeColorDodge: {true, true, dodge},
	tables.CompositeColorBurn:  {true, true, func(s, b float64) float64 { return 1 - dodge(1-s, 1-b) }},
	tables.CompositeHardLight:  {true, true, hardLight},
	tables.CompositeSoftLight:  {true, true, softLight},
	tables.CompositeDifference: {true, true, func(s, b float64) float64 { return math.Abs(s - b) }},
	tables.CompositeExclusion:  {true, true, func(s, b float64) float64 { return s + b - 2*s*b }},
	tables.CompositeMultiply:   {true, true, func(s, b float64) float64 { return s * b }},
}

func sourceWins(s, _ float64) float64   { return s }
func backdropWins(_, b float64) float64 { return b }
func screen(s, b float64) float64       { return s + b - s*b }

func dodge(s, b float64) float64 {
	if b == 0 {
		return 0
	}
	return min(1, b/(1-s))
}

func hardLight(s, b float64) float64 {
	if s <= 0.5 {
		return 2 * s * b
	}
	return screen(2*s-1, b)
}

func softLight(s, b float64) float64 {
	if s <= 0.5 {
		return b - (1-2*s)*b*(1-b)
	}
	lighter := math.Sqrt(b)
	if b <= 0.25 {
		lighter = ((16*b-12)*b + 4) * b
	}
	return b + (2*s-1)*(lighter-b)
}

func (c composite) Bounds(toPixels outline.Matrix) image.Rectangle {
	source := c.source.Bounds(toPixels)
	backdrop := c.backdrop.Bounds(toPixels)
	bounds := source.Intersect(backdrop)
	if c.mode.keepsSource {
		bounds = bounds.Union(source)
	}
	if c.mode.keepsBackdrop {
		bounds = bounds.Union(backdrop)
	}
	return bounds
}

func (c composite) Paint(canvas *image.RGBA, toPixels outline.Matrix) {
	area := c.Bounds(toPixels).Intersect(canvas.Rect)
	source := image.NewRGBA(area)
	c.source.Paint(source, toPixels)
	result := image.NewRGBA(area)
	c.backdrop.Paint(result, toPixels)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			result.SetRGBA(x, y, c.mode.combine(source.RGBAAt(x, y), result.RGBAAt(x, y)))
		}
	}
	draw.Draw(canvas, area, result, area.Min, draw.Over)
}

// combine takes and returns colours that are multiplied by their alpha.
func (m mode) combine(source, backdrop color.RGBA) color.RGBA {
	sourceAlpha := float64(source.A) / 0xFF
	backdropAlpha := float64(backdrop.A) / 0xFF
	channel := func(s, b uint8, overlap blend) uint8 {
		sum := 0.0
		if m.keepsSource {
			sum += float64(s) * (1 - backdropAlpha)
		}
		if m.keepsBackdrop {
			sum += float64(b) * (1 - sourceAlpha)
		}
		if m.overlap != nil && source.A > 0 && backdrop.A > 0 {
			blended := overlap(float64(s)/float64(source.A), float64(b)/float64(backdrop.A))
			sum += 0xFF * sourceAlpha * backdropAlpha * blended
		}
		return uint8(math.Round(min(sum, 0xFF)))
	}
	return color.RGBA{
		R: channel(source.R, backdrop.R, m.overlap),
		G: channel(source.G, backdrop.G, m.overlap),
		B: channel(source.B, backdrop.B, m.overlap),
		A: channel(source.A, backdrop.A, sourceWins),
	}
}
