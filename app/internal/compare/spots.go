package compare

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
	"github.com/fontseal/fontseal/sfnt"
)

// maxSpots is more than the masters and instances of the largest real families.
const maxSpots = 512

// spot is a Spot with what is known of the rounding there.
type spot struct {
	Spot

	// drawn says that both fonts store a master here, so that neither is interpolated.
	drawn bool
}

// axes is where one of two fonts can go.
type axes struct {
	font.DesignSpace
	masters []font.Location

	// home has the values of the axes that the other font lacks.
	home font.Location
}

// sameAxes reports whether each location means the same to both fonts' deltas.
func sameAxes(old, new member) bool {
	same := func(a, b font.Axis) bool {
		a.Name = b.Name
		return a == b
	}
	return slices.EqualFunc(old.Space.Axes, new.Space.Axes, same) && sameBytes(old.tables, new.tables, "avar")
}

// spotsOf returns the same user values in both fonts, as far as both can go: their defaults,
// their masters, the ends of their axes, their named instances and each hundred of weight.
func spotsOf(old, new axes, sameAxes bool) (spots []spot) {
	seen := map[string]bool{}
	add := func(from axes, location font.Location, isMaster bool) {
		s := spotAt(old, new, from.DesignSpace, location)
		key := fmt.Sprint(s.Old, s.New)
		if seen[key] || len(spots) == maxSpots {
			return
		}
		seen[key] = true
		atDefaults := slices.Equal(s.Old, old.Default()) && slices.Equal(s.New, new.Default())
		if !atDefaults {
			s.Name = nameOf(s, old, new)
		}
		bothVaryOrNeither := (len(old.Axes) > 0) == (len(new.Axes) > 0)
		spots = append(spots, spot{s, atDefaults && bothVaryOrNeither || isMaster && sameAxes})
	}
	add(new, new.Default(), false)
	add(old, old.Default(), false)
	for _, side := range []axes{new, old} {
		for _, master := range side.masters {
			add(side, master, true)
		}
	}
	for i, axis := range new.Axes {
		for _, end := range []float32{axis.Minimum, axis.Maximum} {
			location := new.Default()
			location[i] = end
			add(new, location, false)
		}
	}
	for _, side := range []axes{new, old} {
		for _, place := range fingerprint.Places(side.DesignSpace) {
			add(side, place.Location, false)
		}
	}
	return spots
}

// likeliestSpots is spotsOf for fonts that are not being drawn.
func likeliestSpots(old, new member) []spot {
	oldAxes := axes{DesignSpace: old.Space, home: homesFor(old.Font, new.Font)[0]}
	newAxes := axes{DesignSpace: new.Space, home: homesFor(new.Font, old.Font)[0]}
	return spotsOf(oldAxes, newAxes, sameAxes(old, new))
}

// spotAt takes both fonts as near to a location of one of them as both can go.
func spotAt(old, new axes, from font.DesignSpace, location font.Location) Spot {
	s := Spot{Old: slices.Clone(old.home), New: slices.Clone(new.home)}
	for i, axis := range from.Axes {
		o, n := old.Axis(axis.Tag), new.Axis(axis.Tag)
		if o >= 0 && n >= 0 {
			s.Old[o] = within(old.Axes[o], within(new.Axes[n], location[i]))
			s.New[n] = within(new.Axes[n], s.Old[o])
		}
	}
	return s
}

func within(axis font.Axis, value float32) float32 {
	return max(axis.Minimum, min(value, axis.Maximum))
}

// nameOf returns the name of the instance at a spot, or else its values, as in "wght 300".
func nameOf(s Spot, old, new axes) string {
	const nearEnough = 0.5 // a master comes back through avar a little off its instance
	space, location := new.DesignSpace, s.New
	if slices.Equal(location, space.Default()) && len(old.Axes) > 0 {
		space, location = old.DesignSpace, s.Old
	}
	isNear := func(a, b float32) bool { return max(a-b, b-a) < nearEnough }
	for _, instance := range space.Instances {
		if slices.EqualFunc(instance.Location, location, isNear) {
			return instance.Name
		}
	}
	var values []string
	for i, axis := range space.Axes {
		if location[i] != axis.Default || len(space.Axes) == 1 {
			values = append(values, fmt.Sprintf("%s %.4g", axis.Tag, location[i]))
		}
	}
	return strings.Join(values, ", ")
}

// homesFor returns where a variable font may look like another font that lacks some of its
// axes, the likeliest first. For a static Bold, that is its own Bold.
func homesFor(own, other Font) (homes []font.Location) {
	const maxHomes = 32
	space := own.Space
	add := func(location font.Location) {
		home := space.Default()
		for i, axis := range space.Axes {
			if other.Space.Axis(axis.Tag) < 0 {
				home[i] = within(axis, location[i])
			}
		}
		isKnown := slices.ContainsFunc(homes, func(known font.Location) bool { return slices.Equal(known, home) })
		if !isKnown && len(homes) < maxHomes {
			homes = append(homes, home)
		}
	}
	if len(other.Space.Axes) > 0 {
		add(space.Default())
	}
	for _, instance := range space.Instances {
		if isStyleOf(other.Info, own.Family, instance.Name) {
			add(instance.Location)
		}
	}
	byClasses := locationOf(other.Classes, space)
	add(byClasses)
	add(space.Default())
	weight := space.Axis("wght")
	for _, instance := range space.Instances {
		if weight < 0 || instance.Location[weight] == byClasses[weight] {
			add(instance.Location)
		}
	}
	// A style for text or display sizes does not state which it is.
	if size := space.Axis("opsz"); size >= 0 {
		for _, end := range []float32{space.Axes[size].Minimum, space.Axes[size].Maximum} {
			byClasses[size] = end
			add(byClasses)
		}
	}
	return homes
}

// isStyleOf reports whether a font is called as a family's instance is.
func isStyleOf(info sfnt.Info, family, instance string) bool {
	style := font.StyleOf(info)
	return style == font.StyleOf(sfnt.Info{Family: family, Style: instance}) ||
		style == font.StyleOf(sfnt.Info{Family: info.Family, Style: instance})
}

// locationOf places a static font on the registered axes.
func locationOf(classes font.Classes, space font.DesignSpace) font.Location {
	percents := []float32{50, 62.5, 75, 87.5, 100, 112.5, 125, 150, 200} // of each usWidthClass
	location := space.Default()
	for i, axis := range space.Axes {
		switch {
		case axis.Tag == "wght":
			location[i] = float32(classes.Weight)
		case axis.Tag == "wdth":
			location[i] = percents[min(classes.Width, len(percents))-1]
		case axis.Tag == "ital" && classes.Slanted:
			location[i] = axis.Maximum
		case axis.Tag == "slnt" && classes.Slanted:
			location[i] = axis.Minimum
		}
	}
	return location
}
