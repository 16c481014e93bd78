package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	gotext "github.com/go-text/typesetting/font"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// How far apart two outlines may lie, and still be one drawing.
const (
	// lessThanAUnit allows for scaled components that were decomposed, and for the deltas
	// that a compiler leaves to be inferred.
	lessThanAUnit = 0.99

	// Cutting an instance or an axis rounds each component, each offset and each master again.
	// Between several axes, more masters count at once.
	interpolationUnits, severalAxesUnits, interpolationEms = 2.01, 3.01, 0.002

	// Making quadratic curves of cubic ones moves them by a thousandth of the em, and each
	// font is rounded to its grid.
	conversionEms = 0.003
)

// Work is counted in steps, each a test of one segment or edge. The limit keeps a small font
// with endless overlaps or instances to a few seconds, and is far above what real ones take.
const (
	baseSteps     = 1 << 27
	stepsPerByte  = 2000
	stepsPerPoint = 4 // for drawing it
)

var errTooIntricate = errors.New("the glyphs are far more intricate than a real font's")

// drawing is one font, open for drawing.
type drawing struct {
	*outline.Font
	axes   axes
	prints *fingerprint.Reader
	which  string // "old" or "new"

	err error // the first that was met
}

func openDrawing(m member, which string, sameAxes bool) (*drawing, error) {
	d := &drawing{which: which, axes: axes{DesignSpace: m.Space, home: m.Space.Default()}}
	_, err := m.tables.Metrics()
	if err == nil {
		d.prints = fingerprint.NewReader(drawableTables(m, sameAxes))
		d.Font, err = d.prints.Outlines()
	}
	if err != nil {
		d.fail(err)
		return nil, d.err
	}
	d.axes.masters, err = d.Masters()
	d.fail(err)
	return d, d.err
}

// drawableTables leaves out an avar of version 2, which go-text can't follow, if both fonts
// have the same. Their masters are then still compared with each other.
func drawableTables(m member, sameAxes bool) font.Tables {
	if !sameAxes || m.tables.Read("avar").Uint16(0) < 2 {
		return m.tables
	}
	tables := maps.Clone(m.tables)
	delete(tables, "avar")
	return tables
}

func (d *drawing) fail(err error) {
	if err != nil && d.err == nil {
		d.err = fmt.Errorf("in the %s font, %w", d.which, err)
	}
}

// draw returns a glyph's outline where the font now is. It is valid until the next call, and
// empty in a font of pictures alone.
func (d *drawing) draw(id int) outline.Path {
	path, err := d.prints.Path(gotext.GID(id))
	if !errors.Is(err, outline.ErrNoOutlines) {
		d.fail(err)
	}
	return path
}

func (d *drawing) width(id int) float32 {
	width, err := d.Advance(gotext.GID(id))
	d.fail(err)
	return width
}

func (d *drawing) fingerprint(id int) fingerprint.Glyph {
	glyph, err := d.prints.Glyph(uint16(id))
	if !errors.Is(err, outline.ErrNoOutlines) {
		d.fail(err)
	}
	return glyph
}

func (d *drawing) name(id int) string { return d.GlyphName(gotext.GID(id)) }

// idPair is a glyph in the old font and its counterpart in the new.
type idPair struct{ old, new int }

// change is what became of one glyph.
type change struct {
	stored outline.Likeness

	redrawn, respaced     bool
	redrawnAt, respacedAt int // the spots

	oldWidth, newWidth, shift float32
}

// drawings is two fonts, open for drawing.
type drawings struct {
	old, new *drawing
	scale    float32 // from the old font's units to the new one's
	sameAxes bool
	spots    []spot
	twins    *outline.Twins

	changes map[idPair]*change // of the glyphs that have been compared

	shapes   shapeComparer
	maxSteps int
}

// openDrawings opens two fonts. samples are glyphs by which to find where they look most alike.
func openDrawings(old, new member, samples []idPair) (*drawings, error) {
	d := &drawings{scale: emScale(old.Font, new.Font), sameAxes: sameAxes(old, new), changes: map[idPair]*change{}}
	var oldErr, newErr error
	together(
		func() { d.old, oldErr = openDrawing(old, "old", d.sameAxes) },
		func() { d.new, newErr = openDrawing(new, "new", d.sameAxes) },
	)
	if err := cmp.Or(oldErr, newErr); err != nil {
		return nil, err
	}
	d.twins = outline.TwinsOf(d.old.Font, d.new.Font)
	d.maxSteps = baseSteps
	for _, tables := range []font.Tables{old.tables, new.tables} {
		d.maxSteps += stepsPerByte * (len(tables[tables.OutlineTable()]) + len(tables["gvar"]))
	}
	d.chooseHome(d.old, homesFor(old.Font, new.Font), samples)
	d.chooseHome(d.new, homesFor(new.Font, old.Font), samples)
	d.spots = spotsOf(d.old.axes, d.new.axes, d.sameAxes)
	d.moveTo(d.spots[0].Spot)
	return d, d.err()
}

func emScale(old, new Font) float32 { return float32(new.UnitsPerEm) / float32(max(old.UnitsPerEm, 1)) }

func (d *drawings) err() error {
	if d.shapes.isExhausted() || d.shapes.steps() > d.maxSteps {
		return errTooIntricate
	}
	return cmp.Or(d.old.err, d.new.err)
}

func (d *drawings) moveTo(s Spot) {
	d.old.fail(d.old.prints.MoveTo(s.Old))
	d.new.fail(d.new.prints.MoveTo(s.New))
}

// chooseHome gives one font the first of some homes at which the fewest samples differ.
func (d *drawings) chooseHome(own *drawing, homes []font.Location, samples []idPair) {
	best, fewest := homes[0], 2*len(samples)
	for i := 0; len(homes) > 1 && i < len(homes) && fewest > 0; i++ {
		own.axes.home = homes[i]
		s := spot{Spot: spotAt(d.old.axes, d.new.axes, d.new.axes.DesignSpace, d.new.axes.Default())}
		d.moveTo(s.Spot)
		differences := 0
		for _, pair := range samples {
			var c change
			d.compareAt(s, 0, pair, &c)
			for _, differs := range []bool{c.redrawn, c.respaced} {
				if differs {
					differences++
				}
			}
		}
		if differences < fewest {
			best, fewest = homes[i], differences
		}
	}
	own.axes.home = best
}

// compare fills changes for some glyphs. It calls step with the number done since its last call.
func (d *drawings) compare(ctx context.Context, pairs []idPair, step func(glyphs int)) error {
	const stride = 128
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(pair idPair) bool {
		if d.changes[pair] != nil {
			return true
		}
		d.changes[pair] = &change{stored: d.twins.Likeness(pair.old, pair.new)}
		return false
	})
	changes := make([]*change, len(pairs))
	for i, pair := range pairs {
		changes[i] = d.changes[pair]
	}
	defer d.moveTo(d.spots[0].Spot)
	for at, s := range d.spots {
		d.moveTo(s.Spot)
		for first := 0; first < len(pairs); first += stride {
			workLeft := d.old.WorkLeft() + d.new.WorkLeft()
			for i := first; i < min(first+stride, len(pairs)) && d.err() == nil; i++ {
				d.compareAt(s, at, pairs[i], changes[i])
			}
			d.maxSteps -= stepsPerPoint * (workLeft - d.old.WorkLeft() - d.new.WorkLeft())
			if err := cmp.Or(ctx.Err(), d.err()); err != nil {
				return err
			}
			step(2 * stride / len(d.spots))
		}
	}
	return nil
}

// compareAt adds to a glyph's change what can be seen at the spot where the fonts now are.
func (d *drawings) compareAt(s spot, at int, pair idPair, c *change) {
	shift := float32(0)
	if !c.redrawn && !d.storedAlike(c.stored) {
		shift, c.redrawn = d.compareOutlines(pair, d.toleranceAt(s))
		c.redrawnAt = at
	}
	if c.respaced {
		return
	}
	c.oldWidth, c.newWidth = d.old.width(pair.old), d.new.width(pair.new)
	c.respaced = shift != 0 || distance(c.oldWidth, c.newWidth, d.scale) > widthTolerance(s, d.scale)
	c.respacedAt = at
	c.shift = shift
}

// storedAlike reports whether a glyph need not be drawn where the fonts now are.
func (d *drawings) storedAlike(stored outline.Likeness) bool {
	switch {
	case d.scale != 1:
		return false
	case d.old.IsMoved() || d.new.IsMoved():
		return d.sameAxes && stored == outline.Everywhere
	}
	return stored >= outline.AtDefault
}

// compareOutlines tells a glyph that was only moved sideways from one that was redrawn.
func (d *drawings) compareOutlines(pair idPair, within tolerance) (shift float32, redrawn bool) {
	old, new := d.old.draw(pair.old), d.new.draw(pair.new)
	if d.scale != 1 {
		old.Transform(outline.Matrix{XX: float64(d.scale), YY: float64(d.scale)})
	}
	if d.shapes.alike(old, new, within, d.maxSteps) {
		return 0, false
	}
	shift = leftEdge(new) - leftEdge(old)
	if max(shift, -shift) <= within.units {
		return 0, true
	}
	old.Transform(outline.Matrix{XX: 1, YY: 1, DX: float64(shift)})
	if d.shapes.alike(old, new, within, d.maxSteps) {
		return shift, false
	}
	return 0, true
}

func (d *drawings) toleranceAt(s spot) tolerance {
	em := float32(d.new.UnitsPerEm())
	switch {
	case d.scale != 1 || d.old.OutlineTable() != d.new.OutlineTable():
		return tolerance{units: max(conversionEms*em, d.scale)}
	case s.drawn:
		return tolerance{units: lessThanAUnit, exact: true}
	case max(len(d.old.axes.Axes), len(d.new.axes.Axes)) > 1:
		return tolerance{units: max(severalAxesUnits, interpolationEms*em)}
	}
	return tolerance{units: max(interpolationUnits, interpolationEms*em)}
}

// unseen returns the largest change of outline that the comparison could have missed, or 0.
func (d *drawings) unseen() float32 {
	within := d.toleranceAt(spot{drawn: d.sameAxes})
	if within.exact {
		return 0
	}
	return within.units
}

// distance is how far a length has changed, in the new font's units.
func distance[N int | float32](old, new N, scale float32) float32 {
	growth := float32(new) - float32(old)*scale
	return max(growth, -growth)
}

// widthTolerance is the most by which rounding alone sets two widths or two kerns apart.
func widthTolerance(s spot, scale float32) float32 {
	switch {
	case !s.drawn:
		return interpolationUnits * max(1, scale)
	case scale != 1:
		return max(1, scale)
	}
	return lessThanAUnit
}
