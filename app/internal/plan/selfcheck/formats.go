package selfcheck

import (
	"path"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

// This file finds a style that a family has in some of its formats, and not in another.

// maxPairs bounds the work of holding each of a family's static fonts to each named
// instance. A family of 150 styles in five formats has half as many.
const maxPairs = 1 << 20

func missingStyles(family []*member, names fileNames) []Slip {
	isVariable := func(m *member) bool { return m.Variable }
	static := slices.DeleteFunc(slices.Clone(family), isVariable)
	variable := slices.DeleteFunc(slices.Clone(family), func(m *member) bool { return !isVariable(m) })
	slips := missingFromAFormat(byStyleName(static), static, names)
	slips = append(slips, missingFromAFormat(bySlope(variable), variable, names)...)

	instances := 0
	for _, v := range variable {
		instances += len(v.Space.Instances)
	}
	if len(static) > 0 && len(variable) > 0 && len(static)*(len(variable)+instances) <= maxPairs {
		slips = slices.Concat(slips, missingFromVariable(static, variable), missingFromStatic(static, variable))
	}
	return slips
}

// bySlope returns the variable fonts that can be upright, and those that can slant.
// Their names say little: one is named for its default, or for no style at all.
func bySlope(variable []*member) (groups [][]*member) {
	for _, slanted := range []bool{false, true} {
		able := slices.DeleteFunc(slices.Clone(variable), func(v *member) bool { return !v.canBe(slanted) })
		if len(able) > 0 {
			groups = append(groups, able)
		}
	}
	return groups
}

// missingFromAFormat holds each style, given as its files, to the formats that all have.
func missingFromAFormat(styles [][]*member, all []*member, names fileNames) (slips []Slip) {
	builds := groupBy(all, (*member).build)
	for _, files := range styles {
		var lacking []string
		for _, alike := range builds {
			wanted := alike[0].build()
			has := func(m *member) bool { return m.build() == wanted || names.hasTwin(m, wanted) }
			if !slices.ContainsFunc(files, has) {
				lacking = append(lacking, wanted.String())
			}
		}
		if len(lacking) > 0 {
			detail := "no " + strings.Join(lacking, " or ") + " of " + files[0].info.Name
			slips = append(slips, Slip{FormatLacksStyle, files[0].place, detail})
		}
	}
	return slips
}

// fileNames pairs a style's files by their own names, where a tool has garbled the
// names inside some of them.
type fileNames map[fileName]bool

// fileName has either the folder or the family that a name is unique in.
type fileName struct {
	build
	stem, folder, family string
}

func namesOf(m *member, b build) [2]fileName {
	stem := stemOf(m.place)
	return [2]fileName{{build: b, stem: stem, folder: path.Dir(m.place)}, {build: b, stem: stem, family: m.family}}
}

func fileNamesOf(members []*member) fileNames {
	all := fileNames{}
	for _, m := range members {
		for _, name := range namesOf(m, m.build()) {
			all[name] = true
		}
	}
	return all
}

// hasTwin reports whether a font of another build is named as a member's file is.
func (all fileNames) hasTwin(m *member, b build) bool {
	names := namesOf(m, b)
	return all[names[0]] || all[names[1]]
}

// stemOf returns a file's name without the extensions of fonts, as in "Bold.otf.woff2".
func stemOf(place string) string {
	name := path.Base(place)
	for source.HasFontName(name) {
		name = strings.TrimSuffix(name, path.Ext(name))
	}
	return name
}

// missingFromVariable finds the static styles that no variable font can be set to.
func missingFromVariable(static, variable []*member) (slips []Slip) {
	variable = firstOfEach(variable)
	for _, m := range firstOfEach(static) {
		if !slices.ContainsFunc(variable, func(v *member) bool { return v.reaches(m) }) {
			slips = append(slips, Slip{FormatLacksStyle, m.place, "no variable font has " + m.info.Name})
		}
	}
	return slips
}

// missingFromStatic finds the named instances that no static font is.
func missingFromStatic(static, variable []*member) (slips []Slip) {
	static = firstOfEach(static)
	for _, v := range firstOfEach(variable) {
		for _, instance := range v.Space.Instances {
			isIt := func(m *member) bool { return v.isInstance(instance, m) }
			if !slices.ContainsFunc(static, isIt) {
				detail := "no static font of " + v.info.Family + " " + instance.Name
				slips = append(slips, Slip{FormatLacksStyle, v.place, detail})
			}
		}
	}
	return slips
}

func firstOfEach(members []*member) (first []*member) {
	for _, files := range byStyleName(members) {
		first = append(first, files[0])
	}
	return first
}

// canBe reports whether a variable font is, or can be set to be, slanted or upright.
func (v *member) canBe(slanted bool) bool {
	space := v.Space
	return v.slanted == slanted || space.Axis("ital") >= 0 || space.Axis("slnt") >= 0
}

// reaches reports whether a variable font has a static one's weight and slope.
func (v *member) reaches(static *member) bool {
	space := v.Space
	if slices.ContainsFunc(space.Instances, func(i font.Instance) bool { return v.isInstance(i, static) }) {
		return true
	}
	want := float32(static.Classes.Weight)
	lightest := float32(v.Classes.Weight)
	boldest := lightest
	if axis := space.Axis("wght"); axis >= 0 {
		lightest = space.Axes[axis].Minimum
		boldest = space.Axes[axis].Maximum
	}
	return v.canBe(static.slanted) && lightest <= want && want <= boldest
}

// isInstance reports whether a static font is one of a variable font's named instances:
// by its name or, since names vary, by its weight and slope.
func (v *member) isInstance(instance font.Instance, static *member) bool {
	weight, slanted := v.Classes.Weight, v.slanted
	for i, axis := range v.Space.Axes {
		switch axis.Tag {
		case "wght":
			weight = int(instance.Location[i])
		case "ital", "slnt":
			slanted = instance.Location[i] != 0
		}
	}
	if static.slanted != (slanted || saysSlanted(instance.Name)) {
		return false
	}
	// A weight class is a round hundred, and an instance's weight need not be.
	const halfAClass = 50
	gap := static.Classes.Weight - weight
	return max(gap, -gap) < halfAClass ||
		static.style == font.StyleOf(sfnt.Info{Family: static.info.Family, Style: instance.Name})
}
