package compare

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/go-text/typesetting/font"

	face "github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/sfnt"
)

// glyphTables are all the tables that a drawing is made from, but for head and hhea.
var glyphTables = []string{
	"maxp", "hmtx", "glyf", "loca", "CFF ", "CFF2", "VARC", "fvar", "gvar", "HVAR", "COLR", "CPAL", "SVG ",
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
	tables face.Tables
	glyphs []glyphMarks

	// font is without a TrueType font's outlines until whole is called. go-text
	// parses them all at once, and most comparisons need none.
	font              *outline.Font
	fontLacksOutlines bool

	err error // the first that was met after draw
}

// draw reads all of a font's glyphs. It calls step with the number done since its last call.
func draw(ctx context.Context, m member, space designSpace, step func(glyphs int)) (*drawing, error) {
	isTrueType, offered := curvesOf(m.tables) == "glyf", maps.Clone(m.tables)
	if isTrueType {
		delete(offered, "glyf")
		delete(offered, "loca")
		delete(offered, "gvar")
	}
	outlines, err := outline.OpenForOutlines(offered)
	if err != nil {
		return nil, err
	}
	metrics, err := m.tables.Metrics()
	if err != nil {
		return nil, err
	}
	d := &drawing{tables: m.tables, glyphs: make([]glyphMarks, len(metrics)), font: outlines, fontLacksOutlines: isTrueType}
	for id, metric := range metrics {
		d.glyphs[id].advance = int(metric.Advance)
	}
	switch curvesOf(m.tables) {
	case "glyf":
		marker := pointMarker{glyf: glyfOf(m.tables), metrics: metrics}
		err = d.markOutlines(ctx, marker.markGlyph, step)
	case "CFF ", "CFF2":
		marker := charstringMarker{font: outlines, weights: d.weights(space)}
		err = d.markOutlines(ctx, marker.markGlyph, step)
	}
	if err != nil {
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
	if m.tables.Has("SVG ") {
		if err := addSVG(d.glyphs, m.tables); err != nil {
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

// markOutlines calls markOne for every glyph.
func (d *drawing) markOutlines(ctx context.Context, markOne func(id int, glyph *glyphMarks) error, step func(int)) error {
	const stride = 256
	for id := range d.glyphs {
		if id%stride == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			step(min(stride, len(d.glyphs)-id))
		}
		if err := markOne(id, &d.glyphs[id]); err != nil {
			return fmt.Errorf("glyph %d can't be drawn (%w)", id, err)
		}
	}
	return nil
}

// charstringMarker marks the glyphs of a CFF or CFF2 table.
type charstringMarker struct {
	font    *outline.Font
	weights []float64

	// Kept for their memory.
	path   outline.Path
	buffer coordinates
}

func (m *charstringMarker) markGlyph(id int, glyph *glyphMarks) (err error) {
	glyph.placed, err = m.markPath(id, nil)
	glyph.stored = glyph.placed
	if err != nil || m.weights == nil {
		return err
	}
	blended, err := m.markPath(id, m.weights)
	if blended != glyph.placed {
		glyph.outlineDeltas = blended
	}
	return err
}

func (m *charstringMarker) markPath(id int, weights []float64) (_ mark, err error) {
	m.font.Weigh(weights)
	defer m.font.Weigh(nil)
	m.path, err = m.font.GlyphOver(font.GID(id), m.path)
	m.buffer = m.buffer[:0]
	for i := range m.path {
		for _, point := range m.path[i].ArgsSlice() {
			m.buffer = m.buffer.add(byte(m.path[i].Op), point.X, point.Y)
		}
	}
	return markOfBytes(m.buffer), err
}

// coordinates is an outline as bytes, to be marked.
type coordinates []byte

// add appends a point of some kind. Adding 0 makes 0 of -0.
func (c coordinates) add(kind byte, x, y float32) coordinates {
	both := uint64(math.Float32bits(x+0))<<32 | uint64(math.Float32bits(y+0))
	return binary.LittleEndian.AppendUint64(append(c, kind), both)
}

// whole returns the font with its outlines. An error is kept in d.err.
func (d *drawing) whole() *outline.Font {
	if d.fontLacksOutlines && d.err == nil {
		var whole *outline.Font
		whole, d.err = outline.OpenForOutlines(d.tables)
		d.font = cmp.Or(whole, d.font)
		d.fontLacksOutlines = false
	}
	return d.font
}

// path returns a glyph's outline where the font now is, which is empty in a font of
// pictures alone. An error is kept in d.err.
func (d *drawing) path(id int) outline.Path {
	path, err := d.whole().Glyph(font.GID(id))
	if !errors.Is(err, outline.ErrNoOutlines) {
		d.err = cmp.Or(d.err, err)
	}
	return path
}

// advance returns a glyph's width where the font now is.
func (d *drawing) advance(id int) float64 {
	return float64(d.whole().Face.HorizontalAdvance(font.GID(id)))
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
