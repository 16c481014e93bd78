package specimen

import (
	"context"
	"image/color"
	"path/filepath"
	"testing"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/ui/internal/overlay"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAChangedGlyphIsDrawnWhereItChanged(t *testing.T) {
	folder := t.TempDir()
	kit.Run(t, kit.Root(), kit.Python(t, "fontTools", "brotli"), "app/internal/compare/testdata/fonts.py", folder)
	green := color.NRGBA{G: 0xFF, A: 0xFF}
	draw := func(old, new string) GlyphPicture {
		ctx := context.Background()
		p := kit.Must(compare.Paths(ctx, filepath.Join(folder, old), filepath.Join(folder, new), compare.Options{})).Pairs[0]
		style := overlay.Style{Size: 200, PixelsPerPoint: 1, New: green}
		return kit.Must(DrawGlyphs(ctx, GlyphsRequest{p.Old, p.New, p.Spots, p.Glyphs.Redrawn[:1], style}))[0]
	}
	count := func(p GlyphPicture, left, right int, ink color.NRGBA) (pixels int) {
		for y := range p.Image.Rect.Dy() {
			for x := left; x < right; x++ {
				if p.Image.NRGBAAt(x, y) == ink {
					pixels++
				}
			}
		}
		return pixels
	}

	// The acute is 90 units taller in the Black alone, which is about 8 by 12 pixels.
	black := draw("variable.ttf", "variable-tall.ttf")
	if grown := count(black, 0, 200, green); grown < 70 || grown > 130 || black.Left != 50 || black.Right != 100 {
		t.Errorf("%d pixels are new, between bearings of %d and %d", grown, black.Left, black.Right)
	}

	// A blue layer covers each b, which in colour stand side by side.
	layered, blue := draw("layered.ttf", "layered-darker.ttf"), color.NRGBA{B: 0xFF, A: 0xFF}
	if count(layered, 0, 100, blue) < 500 || count(layered, 100, 200, blue) < 500 {
		t.Error("the two colour glyphs are not side by side")
	}
}
