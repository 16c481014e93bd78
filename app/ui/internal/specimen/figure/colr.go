package figure

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

const (
	// A glyph's paints can refer to each other in a circle, or multiply at each
	// depth. Real glyphs have some thousands at most.
	maxPaintDepth = 64
	maxPaints     = 50_000

	inkIndex = 0xFFFF  // the palette index that stands for the colour of text
	one214   = 1 << 14 // 1 as an F2DOT14
)

// colrReader turns one glyph's paints into a figure, in the font's first palette.
// Its methods return an empty figure once err is set.
type colrReader struct {
	font *outline.Font
	ink  color.NRGBA

	depth, paints int
	err           error
}

func (r *colrReader) fail(err error) Figure {
	r.err = cmp.Or(r.err, err)
	return Group{}
}

func (r *colrReader) glyph(id tables.GlyphID) Figure {
	table := r.font.Face.COLR
	paint, found := table.Search(id)
	if !found {
		return r.fail(damaged("a colour glyph is missing"))
	}
	figure := r.paint(paint)
	box, _ := table.ClipList.Search(id)
	switch box := box.(type) {
	case tables.ClipBoxFormat1:
		return clipped{figure, rectangle(image.Rect(int(box.XMin), int(box.YMin), int(box.XMax), int(box.YMax)))}
	case tables.ClipBoxFormat2:
		return r.fail(errVaryingColours)
	}
	return figure
}

var errVaryingColours = unsupported("colours that vary with its axes")

func (r *colrReader) paint(paint tables.PaintTable) Figure {
	r.paints++
	r.depth++
	defer func() { r.depth-- }()
	if r.err != nil || r.depth > maxPaintDepth || r.paints > maxPaints {
		return r.fail(damaged("a colour glyph's layers have no end"))
	}
	if inner, by, ok := asTransform(paint); ok {
		return transformed{r.paint(inner), by}
	}
	switch p := paint.(type) {
	case tables.PaintColrLayersResolved:
		return r.version0Layers(p)
	case tables.PaintColrLayers:
		return r.version1Layers(p)
	case tables.PaintColrGlyph:
		return r.glyph(p.GlyphID)
	case tables.PaintGlyph:
		return r.clip(r.paint(p.Paint), p.GlyphID)
	case tables.PaintSolid:
		return solid(r.color(p.PaletteIndex, p.Alpha))
	case tables.PaintLinearGradient:
		return r.gradient(linear(p), p.ColorLine)
	case tables.PaintRadialGradient:
		return r.gradient(radial(p), p.ColorLine)
	case tables.PaintSweepGradient:
		return r.gradient(sweep(p), p.ColorLine)
	case tables.PaintComposite:
		mode, known := modes[p.CompositeMode]
		if !known {
			return r.fail(unsupported("the way in which it blends its colours"))
		}
		return composite{r.paint(p.SourcePaint), r.paint(p.BackdropPaint), mode}
	case nil:
		return r.fail(damaged("a colour glyph lacks a layer"))
	}
	return r.fail(errVaryingColours) // all the other paints
}

// asTransform takes apart a paint that transforms another.
func asTransform(paint tables.PaintTable) (inner tables.PaintTable, by outline.Matrix, ok bool) {
	switch p := paint.(type) {
	case tables.PaintTransform:
		t := p.Transform
		return p.Paint, outline.Matrix{
			XX: float64(t.Xx), YX: float64(t.Yx),
			XY: float64(t.Xy), YY: float64(t.Yy),
			DX: float64(t.Dx), DY: float64(t.Dy),
		}, true
	case tables.PaintTranslate:
		return p.Paint, translation(float64(p.Dx), float64(p.Dy)), true
	case tables.PaintScale:
		return p.Paint, scaling(real214(p.ScaleX), real214(p.ScaleY)), true
	case tables.PaintScaleAroundCenter:
		return p.Paint, around(p.CenterX, p.CenterY, scaling(real214(p.ScaleX), real214(p.ScaleY))), true
	case tables.PaintScaleUniform:
		return p.Paint, scaling(real214(p.Scale), real214(p.Scale)), true
	case tables.PaintScaleUniformAroundCenter:
		return p.Paint, around(p.CenterX, p.CenterY, scaling(real214(p.Scale), real214(p.Scale))), true
	case tables.PaintRotate:
		return p.Paint, rotation(radians(p.Angle)), true
	case tables.PaintRotateAroundCenter:
		return p.Paint, around(p.CenterX, p.CenterY, rotation(radians(p.Angle))), true
	case tables.PaintSkew:
		return p.Paint, skewing(radians(p.XSkewAngle), radians(p.YSkewAngle)), true
	case tables.PaintSkewAroundCenter:
		return p.Paint, around(p.CenterX, p.CenterY, skewing(radians(p.XSkewAngle), radians(p.YSkewAngle))), true
	}
	return nil, by, false
}

func real214(value tables.Fixed214) float64 { return float64(value) / one214 }

// radians converts an angle that is counted in half turns.
func radians(angle tables.Fixed214) float64 { return real214(angle) * math.Pi }

func (r *colrReader) version0Layers(layers []tables.Layer) Figure {
	var group Group
	for _, layer := range layers {
		group = append(group, r.clip(solid(r.color(layer.PaletteIndex, one214)), layer.GlyphID))
	}
	return group
}

func (r *colrReader) version1Layers(paint tables.PaintColrLayers) Figure {
	layers, err := r.font.Face.COLR.LayerList.Resolve(paint)
	if err != nil {
		return r.fail(damaged("a colour glyph lacks a layer"))
	}
	var group Group
	for _, layer := range layers {
		group = append(group, r.paint(layer))
	}
	return group
}

func (r *colrReader) clip(fill Figure, id tables.GlyphID) Figure {
	path, err := r.font.Glyph(font.GID(id))
	if err != nil {
		return r.fail(err)
	}
	return clipped{fill, path}
}

func (r *colrReader) gradient(offsetAt geometry, line tables.ColorLine) Figure {
	if len(line.ColorStops) == 0 {
		return Group{}
	}
	g := gradient{offsetAt: offsetAt, extend: line.Extend}
	for _, s := range line.ColorStops {
		g.stops = append(g.stops, stop{real214(s.StopOffset), r.color(s.PaletteIndex, s.Alpha)})
	}
	slices.SortStableFunc(g.stops, func(a, b stop) int { return cmp.Compare(a.offset, b.offset) })
	return g
}

func (r *colrReader) color(index uint16, alpha tables.Fixed214) color.NRGBA {
	c := r.ink
	palette := r.font.Face.CPAL[0]
	if int(index) < len(palette) {
		entry := palette[index]
		c = color.NRGBA{R: entry.Red, G: entry.Green, B: entry.Blue, A: entry.Alpha}
	} else if index != inkIndex {
		r.fail(damaged("a colour is missing from the palette"))
	}
	c.A = uint8(math.Round(float64(c.A) * min(max(real214(alpha), 0), 1)))
	return c
}
