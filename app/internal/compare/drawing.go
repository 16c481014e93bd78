package compare

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/go-text/typesetting/font"

	"github.com/fontseal/fontseal/app/internal/compare/outline"
	"github.com/fontseal/fontseal/app/internal/judge/face"
	"github.com/fontseal/fontseal/sfnt"
)

// glyphTables are all the tables that a drawing is made from, but for head and hhea.
var glyphTables = []string{
	"maxp", "hmtx", "glyf", "loca", "CFF ", "CFF2", "VARC", "fvar", "gvar", "HVAR", "COLR", "CPAL",
}

// glyphMarks stands for one glyph. Equal marks mean equal glyphs, whatever their numbers.
type glyphMarks struct {
	stored        mark // the outline at the default location, with its components
	placed        mark // the same, moved to the left side bearing that hmtx gives it
	outlineDeltas mark
	colours       mark

	advance     int
	widthDeltas mark
}

// drawing is a font whose every glyph has been read.
type drawing struct {
	font   *outline.Font
	glyphs []glyphMarks
}

// draw reads all of a font's glyphs. It calls step with the number done since its last call.
func draw(ctx context.Context, m member, space designSpace, step func(glyphs int)) (*drawing, error) {
	outlines, err := outline.OpenForOutlines(m.tables)
	if err != nil {
		return nil, err
	}
	metrics, err := m.tables.Metrics()
	if err != nil {
		return nil, err
	}
	d := &drawing{font: outlines, glyphs: make([]glyphMarks, len(metrics))}
	if err := d.markOutlines(ctx, m.tables, metrics, d.weights(space), step); err != nil {
		return nil, err
	}
	if space.varies() && m.tables.Has("gvar") {
		if err := addTrueTypeDeltas(ctx, d.glyphs, m.tables, space); err != nil {
			return nil, err
		}
	}
	if space.varies() && m.tables.Has("HVAR") {
		if err := addWidthDeltas(d.glyphs, m.tables, space); err != nil {
			return nil, err
		}
	}
	if m.tables.Has("COLR") {
		if err := addColours(d.glyphs, m.tables); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// weights gives each region of a CFF2 font a number between 1 and 2, at random but the
// same in both fonts. A glyph drawn with those shows a change in any delta of any
// master. It returns nil if there is nothing to weigh.
func (d *drawing) weights(space designSpace) (weights []float64) {
	const steps = 1 << 12 // few enough for sums to be exact, in any order
	if !space.varies() {
		return nil
	}
	for _, r := range d.font.Regions() {
		region := space.region(func(axis int) tent {
			if axis >= len(r.RegionAxes) {
				return tent{}
			}
			t := r.RegionAxes[axis]
			return tent{int(t.StartCoord), int(t.PeakCoord), int(t.EndCoord)}
		})
		weight := 0.0
		if region != 0 {
			weight = 1 + float64(region%steps)/steps
		}
		weights = append(weights, weight)
	}
	return weights
}

func (d *drawing) markOutlines(ctx context.Context, tables face.Tables, metrics []face.Metric, weights []float64, step func(int)) error {
	const stride = 256
	glyf, isTrueType := glyfOf(tables), curvesOf(tables) == "glyf"
	var marker pathMarker
	for id := range d.glyphs {
		if id%stride == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			step(min(stride, len(d.glyphs)-id))
		}
		path, err := d.path(id)
		if err != nil {
			return err
		}
		glyph := &d.glyphs[id]
		glyph.advance = int(metrics[id].Advance)
		glyph.placed = marker.mark(path, 0)
		glyph.stored = glyph.placed
		if isTrueType {
			if shift := glyf.shift(id, metrics); shift != 0 {
				glyph.stored = marker.mark(path, float32(-shift))
			}
		}
		if weights == nil {
			continue
		}
		d.font.Weigh(weights)
		path, err = d.path(id)
		d.font.Weigh(nil)
		if err != nil {
			return err
		}
		if blended := marker.mark(path, 0); blended != glyph.placed {
			glyph.outlineDeltas = blended
		}
	}
	return nil
}

// path returns a glyph's outline, which is empty in a font of pictures alone.
func (d *drawing) path(id int) (outline.Path, error) {
	path, err := d.font.Glyph(font.GID(id))
	switch {
	case errors.Is(err, outline.ErrNoOutlines):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("%w (glyph %d)", err, id)
	}
	return path, nil
}

// advance returns a glyph's width where the font now is.
func (d *drawing) advance(id int) float64 {
	return float64(d.font.Face.HorizontalAdvance(font.GID(id)))
}

func (d *drawing) name(id int) string { return d.font.GlyphName(font.GID(id)) }

// curvesOf returns the tag of the table that holds a font's outlines, or "".
func curvesOf(tables face.Tables) string {
	for _, tag := range []string{"CFF ", "CFF2", "glyf"} {
		if tables.Has(tag) {
			return tag
		}
	}
	return ""
}

// pathMarker marks one outline after another.
type pathMarker struct{ buffer []byte }

func (m *pathMarker) mark(path outline.Path, dx float32) mark {
	bits := func(coordinate float32) uint32 {
		if coordinate == 0 {
			return 0 // for -0 too
		}
		return math.Float32bits(coordinate)
	}
	b := m.buffer[:0]
	for i := range path {
		b = append(b, byte(path[i].Op))
		for _, point := range path[i].ArgsSlice() {
			b = binary.LittleEndian.AppendUint32(b, bits(point.X+dx))
			b = binary.LittleEndian.AppendUint32(b, bits(point.Y))
		}
	}
	m.buffer = b
	return markOfBytes(b)
}

// drawingCache keeps one file's last drawing. The members of a CJK collection share
// 65,000 glyphs, and differ in their character maps.
type drawingCache struct {
	key     string
	drawing *drawing
	err     error
}

func (c *drawingCache) draw(ctx context.Context, m member, space designSpace, step func(int)) (*drawing, error) {
	key := fmt.Sprint(space, glyphHeaders(m.tables), placesOf(m.file.Members()[m.Member], append(glyphTables, "post")))
	if key != c.key {
		*c = drawingCache{key: key}
		c.drawing, c.err = draw(ctx, m, space, step)
	}
	return c.drawing, c.err
}

// glyphHeaders returns the fields of head and hhea that glyphs are read by.
func glyphHeaders(tables face.Tables) [4]int {
	const numberOfHMetricsAt, glyphDataFormatAt = 34, 52
	head := tables.Read("head")
	return [4]int{tables.UnitsPerEm(), head.Uint16(indexToLocFormatAt), head.Uint16(glyphDataFormatAt), tables.Read("hhea").Uint16(numberOfHMetricsAt)}
}

func placesOf(m sfnt.Member, tags []string) (places []sfnt.Table) {
	for _, t := range m.Tables {
		if slices.Contains(tags, t.Tag) {
			places = append(places, t)
		}
	}
	return places
}
