package outline

import (
	"errors"
	"slices"

	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/harfbuzz"
	"github.com/go-text/typesetting/language"

	"github.com/fontseal/fontseal/app/internal/font"
)

// KerningTables are those that kerning is read from, beside the character map and the axes.
var KerningTables = []string{"GPOS", "GDEF", "kern", "kerx"}

// maxSubtables bounds what go-text is asked to load of GPOS, whose lookups can all share
// one long list. The largest real fonts have a few thousand.
const maxSubtables = 1 << 14

// MayKern reports whether a font has a table or a feature that kerns.
func MayKern(all font.Tables) bool {
	features, err := all.Features()
	hasFeature := slices.Contains(features, "kern") || slices.Contains(features, "dist")
	return err != nil || hasFeature || all.Has("kern") || all.Has("kerx")
}

// OpenForKerning is Open for a caller that only measures kerning. The font has neither
// outlines nor substitutions, so no ligature stands in for a pair.
func OpenForKerning(all font.Tables) (_ *Font, err error) {
	defer catch(&err)
	if countSubtables(all.Read("GPOS")) > maxSubtables {
		return nil, unreadable(errors.New("its GPOS table has far more lookups than a real font's"))
	}
	kept := only(all, append([]string{"head", "maxp", "cmap", "fvar", "avar"}, KerningTables...)...)
	f, err := open(kept, loaderOf(kept))
	if err != nil {
		return nil, err
	}
	return f, f.CheckLayout()
}

func countSubtables(layout *font.Reader) (count int) {
	const lookupListAt, subtableCountAt = 8, 4
	list := layout.Uint16(lookupListAt)
	for i := 0; list != 0 && i < layout.Uint16(list); i++ {
		count += layout.Uint16(list + layout.Uint16(list+2+2*i) + subtableCountAt)
	}
	return count
}

// apart is a noncharacter, whose glyph keeps one pair from kerning with the next.
const apart = 0xFDD0

// Kerning sets every pair of some Latin characters, where the font now is. It returns how far
// each second character has moved from its first, at [first][second].
func (f *Font) Kerning(characters []rune) (_ [][]int, err error) {
	defer catch(&err)
	return f.kerning(characters, f.kindsOf(append(slices.Clone(characters), apart))), nil
}

func (f *Font) kerning(characters []rune, kinds *pairKinds) (kerning [][]int) {
	// What a character does beside any other, such as a mark's losing its width, is no kerning.
	var alone [][2]rune
	for _, code := range characters {
		alone = append(alone, [2]rune{code, apart}, [2]rune{apart, code})
	}
	gapsOf := f.newPairSetter()
	beside := gapsOf(append(alone, [2]rune{apart, apart}))
	plain := beside[len(alone)]

	var examples [][2]rune
	exampleOf := map[uint64]int{}
	for a, first := range characters {
		row := make([]int, len(characters))
		for b, second := range characters {
			// The gaps of a character that is adjusted by itself are not those of its kind.
			isOdd := kinds.isOdd[a] || kinds.isOdd[b] || beside[2*a] != plain || beside[2*b+1] != plain
			example, known := exampleOf[kinds.records[a][b]]
			if isOdd || !known {
				example = len(examples)
				examples = append(examples, [2]rune{first, second})
			}
			if !isOdd && !known {
				exampleOf[kinds.records[a][b]] = example
			}
			row[b] = example
		}
		kerning = append(kerning, row)
	}
	gaps := gapsOf(examples)
	for a, row := range kerning {
		for b, example := range row {
			row[b] = gaps[example] - beside[2*a] - beside[2*b+1] + plain
		}
	}
	return kerning
}

// newPairSetter returns a function that shapes pairs of characters, and gives how far apart each two stand.
func (f *Font) newPairSetter() func(pairs [][2]rune) (gaps []int) {
	var shaper *harfbuzz.Font
	mendShaping(f.Face, func() { shaper = harfbuzz.NewFont(f.Face) })
	var features []harfbuzz.Feature
	for _, tag := range []string{"mark", "mkmk", "abvm", "blwm"} {
		features = append(features, harfbuzz.Feature{Tag: opentype.MustNewTag(tag), End: harfbuzz.FeatureGlobalEnd})
	}
	buffer := harfbuzz.NewBuffer()
	return func(pairs [][2]rune) (gaps []int) {
		const atOnce = 64 // which keeps the buffer small
		var text []rune
		for some := range slices.Chunk(pairs, atOnce) {
			text = text[:0]
			for _, pair := range some {
				text = append(text, pair[0], pair[1], apart)
			}
			buffer.Clear()
			buffer.AddRunes(text, 0, len(text))
			buffer.Props = harfbuzz.SegmentProperties{Direction: harfbuzz.LeftToRight, Script: language.Latin}
			buffer.Shape(shaper, features)
			for at := 0; at < len(text); at += 3 {
				left, right := &buffer.Pos[at], &buffer.Pos[at+1]
				gaps = append(gaps, int(left.XAdvance-left.XOffset+right.XOffset))
			}
		}
		return gaps
	}
}
