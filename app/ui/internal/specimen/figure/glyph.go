package figure

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/jpeg" // the three formats of colour bitmaps
	_ "image/png"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"
	_ "golang.org/x/image/tiff"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// maxBitmapSide is in pixels. Real fonts stay below a quarter of it.
const maxBitmapSide = 4096

// Of returns a glyph's figure. ink is the colour of all that has none of its own.
func Of(f *outline.Font, id font.GID, ink color.NRGBA) (Figure, error) {
	if f.Face.COLR == nil && f.Has("COLR") {
		return nil, errors.New("we can't show this font's colours")
	}
	if _, ok := f.Face.GlyphDataColor(id); ok {
		return fromCOLR(f, id, ink)
	}
	// Bitmaps of one bit a pixel stand in for outlines at small sizes, if there are any.
	stored, hasBitmap := f.Face.GlyphDataBitmap(id)
	if hasBitmap && (!isOneBit(stored) || stored.Outline == nil) {
		return fromBitmap(f, id, stored, ink)
	}
	// The outline of an SVG glyph is often a blank or a box.
	if _, ok := f.Face.GlyphDataSVG(id); ok {
		return nil, unsupported("its colours, which are in SVG")
	}
	if !hasOutlines(f) && len(f.Face.BitmapSizes()) > 0 {
		return Group{}, nil // a space has no bitmap
	}
	path, err := f.Glyph(id)
	if err != nil {
		return nil, err
	}
	return clipped{solid(ink), path}, nil
}

// HasColours reports whether a glyph has colours of its own.
func HasColours(f *outline.Font, id font.GID) bool {
	if _, ok := f.Face.GlyphDataColor(id); ok {
		return true
	}
	stored, ok := f.Face.GlyphDataBitmap(id)
	return ok && !isOneBit(stored)
}

func hasOutlines(f *outline.Font) bool {
	return f.Has("glyf") || f.Has("CFF ") || f.Has("CFF2")
}

func fromCOLR(f *outline.Font, id font.GID, ink color.NRGBA) (Figure, error) {
	reader := colrReader{font: f, ink: ink}
	figure := reader.glyph(tables.GlyphID(id))
	if reader.err != nil {
		return nil, reader.err
	}
	if figure.Bounds(scaling(1, 1)) == Everywhere {
		return nil, damaged("a colour glyph has no edge")
	}
	return figure, nil
}

func fromBitmap(f *outline.Font, id font.GID, stored font.GlyphBitmap, ink color.NRGBA) (Figure, error) {
	decoded, err := decode(stored, ink)
	extents, placed := f.Face.GlyphExtents(id)
	if err != nil || !placed {
		return nil, damaged("a bitmap is damaged")
	}
	size := decoded.Bounds().Size()
	if size.X == 0 || size.Y == 0 {
		return Group{}, nil
	}
	return transformed{bitmap{decoded}, outline.Matrix{
		XX: float64(extents.Width) / float64(size.X),
		YY: float64(extents.Height) / float64(size.Y),
		DX: float64(extents.XBearing),
		DY: float64(extents.YBearing),
	}}, nil
}

func isOneBit(stored font.GlyphBitmap) bool {
	return stored.Format == font.BlackAndWhite || stored.Format == font.BlackAndWhiteByteAligned
}

func decode(stored font.GlyphBitmap, ink color.NRGBA) (image.Image, error) {
	if isOneBit(stored) {
		return decodeOneBit(stored, ink), nil
	}
	config, _, err := image.DecodeConfig(bytes.NewReader(stored.Data))
	if err != nil {
		return nil, err
	}
	if max(config.Width, config.Height) > maxBitmapSide {
		return nil, image.ErrFormat
	}
	decoded, _, err := image.Decode(bytes.NewReader(stored.Data))
	return decoded, err
}

func decodeOneBit(stored font.GlyphBitmap, ink color.NRGBA) image.Image {
	bitsPerRow := stored.Width
	if stored.Format == font.BlackAndWhiteByteAligned {
		bitsPerRow = (stored.Width + 7) &^ 7
	}
	decoded := image.NewNRGBA(image.Rect(0, 0, stored.Width, stored.Height))
	for y := range stored.Height {
		for x := range stored.Width {
			bit := y*bitsPerRow + x
			if stored.Data[bit/8]&(0x80>>(bit%8)) != 0 {
				decoded.SetNRGBA(x, y, ink)
			}
		}
	}
	return decoded
}

func unsupported(what string) error {
	return fmt.Errorf("%w: we can't show %s", outline.ErrUnsupported, what)
}

func damaged(how string) error {
	return fmt.Errorf("%w: %s", outline.ErrUnreadable, how)
}
