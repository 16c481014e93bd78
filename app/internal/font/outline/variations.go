package outline

import (
	"fmt"
	"math"
	"slices"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
)

// DesignSpace returns the font's axes and named instances, and none if they can't be read.
func (f *Font) DesignSpace() font.DesignSpace { return f.space }

// IsMoved reports whether the font is anywhere but at its default.
func (f *Font) IsMoved() bool { return len(f.Face.Coords()) > 0 }

// MoveTo puts the font's outlines, advances and shaping at a location, or with nil at
// the default. After an error the font is where it was.
func (f *Font) MoveTo(location font.Location) (err error) {
	defer catch(&err)
	f.work.renew()
	switch {
	case location == nil || slices.Equal(location, f.space.Default()):
		f.Face.SetCoords(nil)
		return nil
	case f.spaceErr != nil:
		return unreadable(f.spaceErr)
	case len(location) != len(f.space.Axes):
		return unreadable(fmt.Errorf("%d values were given for %d axes", len(location), len(f.space.Axes)))
	}
	if err := f.readVariations(); err != nil {
		return err
	}
	f.Face.SetCoords(f.normalize(location))
	return nil
}

// normalize rounds once, after avar, as fontTools does when it cuts an instance.
// go-text v0.3.5 truncates there, which now and then moves a point by a unit.
func (f *Font) normalize(location font.Location) []tables.Coord {
	const one = 1 << 14
	coords := make([]tables.Coord, len(location))
	for i, axis := range f.space.Axes {
		offset := float64(max(axis.Minimum, min(location[i], axis.Maximum)) - axis.Default)
		value := 0.0
		switch {
		case offset < 0 && axis.Minimum < axis.Default:
			value = one * offset / float64(axis.Default-axis.Minimum)
		case offset > 0 && axis.Maximum > axis.Default:
			value = one * offset / float64(axis.Maximum-axis.Default)
		}
		if i < len(f.avar.AxisSegmentMaps) {
			value = mapped(value, f.avar.AxisSegmentMaps[i].AxisValueMaps)
		}
		coords[i] = tables.Coord(math.Floor(value + 0.5))
	}
	return coords
}

// mapped interpolates in one axis's part of avar.
func mapped(value float64, steps []tables.AxisValueMap) float64 {
	next := slices.IndexFunc(steps, func(s tables.AxisValueMap) bool { return float64(s.FromCoordinate) >= value })
	if next < 0 {
		return value
	}
	from, to := float64(steps[next].FromCoordinate), float64(steps[next].ToCoordinate)
	if next == 0 {
		return value - from + to
	}
	lastFrom, lastTo := float64(steps[next-1].FromCoordinate), float64(steps[next-1].ToCoordinate)
	return lastTo + (to-lastTo)*(value-lastFrom)/(from-lastFrom)
}

// readVariations reads avar and gvar, once. It refuses the tables that go-text would pass
// over, and so draw another location than was asked for.
func (f *Font) readVariations() (err error) {
	if f.avar != nil {
		return nil
	}
	var avar tables.Avar
	if f.Has("avar") {
		avar, _, err = tables.ParseAvar(f.Table("avar"))
		if err != nil {
			return unreadable(err)
		}
		if majorVersion := f.Read("avar").Uint16(0); majorVersion > 1 {
			return unsupported("other instances of a font whose axes steer each other")
		}
	}
	if f.Has("gvar") {
		f.gvar, _, err = tables.ParseGvar(f.Table("gvar"))
		if err != nil {
			return unreadable(err)
		}
		if count := len(f.gvar.GlyphVariationDatas); count != f.numGlyphs {
			return unreadable(fmt.Errorf("gvar has %d glyphs of %d", count, f.numGlyphs))
		}
	}
	f.avar = &avar
	return nil
}
