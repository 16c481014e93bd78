package outline

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/go-text/typesetting/font/opentype/tables"
)

// Location is a place in a design space: a value for each axis, in the axes'
// order and in the designer's units, such as 700 for a weight.
type Location []float32

// Axis is one of a variable font's. Its text comes from the font.
type Axis struct {
	Tag, Name                 string
	Minimum, Default, Maximum float32
}

// Instance is a location that the designer named. Its text comes from the font.
type Instance struct {
	Name     string // the style alone, such as "Bold Italic"
	Location Location
}

// DesignSpace is empty for a font that does not vary.
type DesignSpace struct {
	Axes      []Axis
	Instances []Instance
}

// Default is where a font is until it is moved.
func (s DesignSpace) Default() Location {
	var location Location
	for _, axis := range s.Axes {
		location = append(location, axis.Default)
	}
	return location
}

// fvarHeader is read here since go-text v0.3.5 takes the number of axes for
// the size of an instance, and so garbles every instance but the first.
type fvarHeader struct {
	_             [4]byte // the version
	AxesOffset    uint16
	_             uint16
	AxisCount     uint16
	_             uint16 // the size of an axis, which is fixed
	InstanceCount uint16
	InstanceSize  uint16
}

// DesignSpace reads the font's axes and named instances.
func (f *Font) DesignSpace() DesignSpace {
	var space DesignSpace
	var header fvarHeader
	data := f.Table("fvar")
	_, err := binary.Decode(data, binary.BigEndian, &header)
	if err != nil || int(header.AxesOffset) > len(data) {
		return space
	}
	data = data[header.AxesOffset:]
	records, _, err := tables.ParseFvarRecords(data, int(header.AxisCount), int(header.InstanceCount), int(header.InstanceSize))
	if err != nil {
		return space
	}
	for i, axis := range records.Axis {
		tag := strings.TrimSpace(axis.Tag.String())
		space.Axes = append(space.Axes, Axis{
			Tag:     tag,
			Name:    cmp.Or(f.Name(axisNameID(data, i)), tag),
			Minimum: axis.Minimum,
			Default: axis.Default,
			Maximum: axis.Maximum,
		})
	}
	for i, instance := range records.Instances {
		space.Instances = append(space.Instances, Instance{
			Name:     cmp.Or(f.Name(tables.NameID(instance.SubfamilyNameID)), fmt.Sprintf("Instance %d", i+1)),
			Location: instance.Coordinates,
		})
	}
	return space
}

// axisNameID reads the field of an axis record that go-text does not export.
func axisNameID(records []byte, axis int) tables.NameID {
	const (
		recordSize  = 20
		nameIDField = 18
	)
	return tables.NameID(binary.BigEndian.Uint16(records[axis*recordSize+nameIDField:]))
}

// MoveTo puts the font's outlines, advances and shaping at a location. After an
// error the font is where it was.
func (f *Font) MoveTo(location Location) (err error) {
	defer catch(&err)
	home := f.DesignSpace().Default()
	if len(location) != len(home) {
		return unreadable(fmt.Errorf("%d values were given for %d axes", len(location), len(home)))
	}
	if slices.Equal(location, home) {
		f.Face.SetCoords(nil)
		return nil
	}
	if err := f.checkVariations(); err != nil {
		return err
	}
	f.Face.SetCoords(f.Face.NormalizeVariations(location))
	return nil
}

// checkVariations finds the tables that go-text would pass over, and so draw
// another location than was asked for.
func (f *Font) checkVariations() error {
	if f.Has("avar") {
		avar := f.Table("avar")
		if _, _, err := tables.ParseAvar(avar); err != nil {
			return unreadable(err)
		}
		if majorVersion := binary.BigEndian.Uint16(avar); majorVersion > 1 {
			return unsupported("other instances of a font whose axes steer each other")
		}
	}
	if f.Has("gvar") {
		gvar, _, err := tables.ParseGvar(f.Table("gvar"))
		if err != nil {
			return unreadable(err)
		}
		if len(gvar.GlyphVariationDatas) != f.numGlyphs {
			return unreadable(fmt.Errorf("gvar has %d glyphs of %d", len(gvar.GlyphVariationDatas), f.numGlyphs))
		}
	}
	return nil
}
