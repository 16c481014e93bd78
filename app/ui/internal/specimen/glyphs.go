package specimen

import (
	"context"
	"errors"
	"image"
	"image/color"
	"math"

	gotext "github.com/go-text/typesetting/font"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/overlay"
	"github.com/fontseal/fontseal/app/ui/internal/specimen/figure"
)

// GlyphsRequest asks for pictures of some of the glyphs that differ between two fonts.
type GlyphsRequest struct {
	Old, New compare.Font
	Spots    []compare.Spot
	Glyphs   []compare.Glyph
	Style    overlay.Style
}

// GlyphPicture is one of them, or the reason why there is none.
type GlyphPicture struct {
	Image   *image.NRGBA
	Refusal string

	// The side bearings of the new glyph, or else of the old, in its font's units. HasInk
	// says whether it has any.
	Left, Right int
	HasInk      bool
}

var glyphsTask = newTask("glyphs", drawGlyphs)

// DrawGlyphs has a child process draw the glyphs from the fonts' own files.
func DrawGlyphs(ctx context.Context, request GlyphsRequest) ([]GlyphPicture, error) {
	return glyphsTask.run(ctx, request)
}

func drawGlyphs(request GlyphsRequest, _ [][]byte) (pictures []GlyphPicture, _ error) {
	old, new := &comparedFont{Font: request.Old}, &comparedFont{Font: request.New}
	for _, g := range request.Glyphs {
		spot := request.Spots[g.Spot]
		before, oldErr := old.glyph(g.Old, spot.Old, request.Style.Ink)
		after, newErr := new.glyph(g.New, spot.New, request.Style.Ink)
		if err := errors.Join(oldErr, newErr); err != nil {
			pictures = append(pictures, GlyphPicture{Refusal: err.Error()})
			continue
		}
		picture := GlyphPicture{Image: overlay.Draw(before, after, request.Style)}
		measured := after
		if after == nil {
			measured = before
		}
		picture.Left, picture.Right, picture.HasInk = sideBearings(measured)
		pictures = append(pictures, picture)
	}
	return pictures, nil
}

func sideBearings(g *overlay.Glyph) (left, right int, hasInk bool) {
	bounds := g.Path.Bounds()
	return bounds.Min.X, int(math.Round(g.Advance)) - (bounds.Max.X - 1), !bounds.Empty()
}

// comparedFont is opened when the first of its glyphs is asked for.
type comparedFont struct {
	compare.Font
	opened *outline.Font
	err    error
}

// glyph returns nil for compare.NoGlyph.
func (c *comparedFont) glyph(id int, at font.Location, ink color.NRGBA) (*overlay.Glyph, error) {
	if id == compare.NoGlyph {
		return nil, nil
	}
	if c.opened == nil && c.err == nil {
		c.opened, c.err = c.open()
	}
	if c.err != nil {
		return nil, c.err
	}
	f, gid := c.opened, gotext.GID(id)
	if err := f.MoveTo(at); err != nil {
		return nil, err
	}
	whole, err := figure.Of(f, gid, ink)
	if err != nil {
		return nil, err
	}
	advance, err := f.Advance(gid)
	g := &overlay.Glyph{Figure: whole, Advance: float64(advance), UnitsPerEm: float64(c.UnitsPerEm)}
	if err == nil && !figure.HasColours(f, gid) && f.OutlineTable() != "" {
		g.Path, err = f.Glyph(gid)
		g.IsPlain = true
	}
	return g, err
}

func (c *comparedFont) open() (*outline.Font, error) {
	data, err := c.Read(context.Background())
	if err != nil {
		return nil, err
	}
	return outline.Open(data, c.Member)
}
