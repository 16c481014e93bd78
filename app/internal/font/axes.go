package font

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/internal/nametable"
)

const (
	// maxAxes is more than the hundred or so of the most lavish real font.
	maxAxes = 256
	// maxInstances is several times what a family with all its weights, widths and sizes has.
	maxInstances = 2048
)

// Location is a place in a design space: a value for each axis, in the axes'
// order and in the designer's units, such as 700 for a weight.
type Location []float32

// Axis is one of a variable font's. Its text comes from the font.
type Axis struct {
	Tag, Name                 string
	Minimum, Default, Maximum float32
}

// Instance is a location with a name. Its text comes from the font.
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

// Axis returns the index of the axis with a tag, or -1.
func (s DesignSpace) Axis(tag string) int {
	return slices.IndexFunc(s.Axes, func(a Axis) bool { return a.Tag == tag })
}

// IsVariable reports whether the font has axes.
func (t Tables) IsVariable() bool { return t.Has("fvar") }

// DesignSpace reads the font's axes and named instances. It is empty after an error.
func (t Tables) DesignSpace() (DesignSpace, error) {
	const axisRecordSize, instanceHeaderSize, fixedSize = 20, 4, 4
	if !t.IsVariable() {
		return DesignSpace{}, nil
	}
	fvar := t.Read("fvar")
	fixed := func(at int) float32 { return float32(fvar.Int32(at)) / (1 << 16) }
	at, axes, axisSize := fvar.Uint16(4), fvar.Uint16(8), fvar.Uint16(10)
	instances, instanceSize := fvar.Uint16(12), fvar.Uint16(14)
	if axes > maxAxes || instances > maxInstances || axisSize < axisRecordSize {
		fvar.Refuse()
	}
	names := nametable.Preferred(t["name"], math.MaxUint16)
	var space DesignSpace
	for i := 0; i < axes && fvar.OK(); i++ {
		axis := Axis{Minimum: fixed(at + 4), Default: fixed(at + 8), Maximum: fixed(at + 12)}
		axis.Tag = strings.TrimSpace(string(fvar.Bytes(at, 4)))
		axis.Name = cmp.Or(names[fvar.Uint16(at+18)].Label(), axis.Tag)
		space.Axes = append(space.Axes, axis)
		at += axisSize
	}
	if instances > 0 && instanceSize < instanceHeaderSize+fixedSize*axes {
		fvar.Refuse()
	}
	for i := 0; i < instances && fvar.OK(); i++ {
		instance := Instance{Name: cmp.Or(names[fvar.Uint16(at)].Label(), fmt.Sprintf("Instance %d", i+1))}
		for axis := range axes {
			instance.Location = append(instance.Location, fixed(at+instanceHeaderSize+fixedSize*axis))
		}
		space.Instances = append(space.Instances, instance)
		at += instanceSize
	}
	if !fvar.OK() {
		return DesignSpace{}, fvar.Err()
	}
	return space, nil
}
