package font

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/sfnt"
)

// Style is the same for all the files of one style, whatever their format. It is
// empty for a font without a family name.
type Style string

// StyleOf takes "Acme Light, Regular" and "Acme, Light" for one style, since web
// converters often drop the typographic names. Case, spaces and hyphens don't count.
func StyleOf(info sfnt.Info) Style {
	if info.Family == "" {
		return ""
	}
	isGap := func(r rune) bool { return unicode.IsSpace(r) || r == '-' || r == '_' }
	words := strings.FieldsFunc(strings.ToLower(info.Family+" "+info.Style), isGap)
	words = slices.DeleteFunc(words, func(word string) bool { return word == "regular" })
	return Style(strings.Join(words, ""))
}

// fsSelection is the offset of the field of OS/2 that holds the style's flags.
const fsSelection = 62

// Classes places a style in its family.
type Classes struct {
	Width   int  // from 1 to 9, where 5 is normal
	Weight  int  // 400 is regular and 700 is bold
	Slanted bool // italic or oblique
}

// Classes reads them from OS/2, or from head in an old Mac font that has no OS/2.
func (t Tables) Classes() Classes {
	const usWeightClass, usWidthClass, italicOrOblique = 4, 6, 1<<0 | 1<<9
	const macStyle, macBold, macItalic = 44, 1 << 0, 1 << 1
	const normal, regular, bold = 5, 400, 700
	os2, mac := t.Read("OS/2"), t.Read("head").Uint16(macStyle)
	weight := regular
	if mac&macBold != 0 {
		weight = bold
	}
	return Classes{
		Width:   cmp.Or(os2.Uint16(usWidthClass), normal),
		Weight:  cmp.Or(os2.Uint16(usWeightClass), weight),
		Slanted: os2.Uint16(fsSelection)&italicOrOblique != 0 || mac&macItalic != 0,
	}
}

// Compare orders styles as a font menu does: narrow before wide, light before bold,
// and each upright before its italic.
func (c Classes) Compare(other Classes) int {
	slope := func(c Classes) int {
		if c.Slanted {
			return 1
		}
		return 0
	}
	return cmp.Or(c.Width-other.Width, c.Weight-other.Weight, slope(c)-slope(other))
}
