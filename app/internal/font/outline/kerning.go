package outline

import (
	"errors"
	"slices"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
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
func (f *Font) Kerning(characters []rune) (kerning [][]int, err error) {
	defer catch(&err)
	all := append(slices.Clone(characters), apart)
	lookups := f.Face.GPOS.Lookups
	defer func() { f.Face.GPOS.Lookups = lookups }()
	f.Face.GPOS.Lookups = f.lookupsFor(all)
	s := f.newPairSetter()
	gaps := make([][]int, len(all))
	for i := range gaps {
		gaps[i] = make([]int, len(all))
	}
	for a, first := range all {
		there, back := s.gaps(first, all[a:])
		for n := range there {
			gaps[a][a+n], gaps[a+n][a] = there[n], back[n]
		}
	}
	// What a character does beside any other, such as a mark's losing its width, is no kerning.
	none := len(characters)
	for a := range characters {
		for b := range characters {
			gaps[a][b] -= gaps[a][none] + gaps[none][b] - gaps[none][none]
		}
		kerning = append(kerning, gaps[a][:none])
	}
	return kerning, nil
}

// lookupsFor returns GPOS's lookups without the subtables that start at none of some characters.
// Most are for other scripts, and the shaper would try each at every glyph.
func (f *Font) lookupsFor(characters []rune) []gotext.GPOSLookup {
	isForOthers := func(subtable tables.GPOSLookup) bool {
		coverage := subtable.Cov()
		return !slices.ContainsFunc(characters, func(code rune) bool {
			glyph, _ := f.Face.NominalGlyph(code)
			_, covered := coverage.Index(tables.GlyphID(glyph))
			return covered
		})
	}
	lookups := slices.Clone(f.Face.GPOS.Lookups)
	for i := range lookups {
		lookups[i].Subtables = slices.DeleteFunc(slices.Clone(lookups[i].Subtables), isForOthers)
	}
	return lookups
}

// pairSetter shapes pairs of characters.
type pairSetter struct {
	shaper   *harfbuzz.Font
	buffer   *harfbuzz.Buffer
	features []harfbuzz.Feature

	// runsOn says that pairs need not be kept apart, which takes a third of the time.
	runsOn bool
}

func (f *Font) newPairSetter() *pairSetter {
	s := &pairSetter{buffer: harfbuzz.NewBuffer(), runsOn: f.kernsByPairsAlone()}
	mendShaping(f.Face, func() { s.shaper = harfbuzz.NewFont(f.Face) })
	for _, tag := range []string{"mark", "mkmk", "abvm", "blwm"} {
		off := harfbuzz.Feature{Tag: opentype.MustNewTag(tag), End: harfbuzz.FeatureGlobalEnd}
		s.features = append(s.features, off)
	}
	return s
}

// kernsByPairsAlone reports whether a pair is set the same whatever stands round it.
func (f *Font) kernsByPairsAlone() bool {
	for _, lookup := range f.Face.GPOS.Lookups {
		for _, subtable := range lookup.Subtables {
			switch subtable := subtable.(type) {
			case tables.ContextualPos, tables.ChainedContextualPos, tables.CursivePos:
				return false
			case tables.PairPos:
				// A pair that moves its second glyph keeps that from starting the next pair.
				byGlyph, _ := subtable.Data.(tables.PairPosData1)
				byClass, _ := subtable.Data.(tables.PairPosData2)
				if byGlyph.ValueFormat2 != 0 || byClass.ValueFormat2 != 0 {
					return false
				}
			}
		}
	}
	return !f.Has("kerx")
}

// gaps sets one character before and after each of some others, and returns how far apart they stand.
func (s *pairSetter) gaps(own rune, others []rune) (before, after []int) {
	var text []rune
	for _, other := range others {
		if s.runsOn {
			text = append(text, own, other)
		} else {
			text = append(text, own, other, apart, other, own, apart)
		}
	}
	stride := len(text) / len(others)
	text = append(text, own)
	s.buffer.Clear()
	s.buffer.AddRunes(text, 0, len(text))
	s.buffer.Props = harfbuzz.SegmentProperties{Direction: harfbuzz.LeftToRight, Script: language.Latin}
	s.buffer.Shape(s.shaper, s.features)
	gap := func(at int) int {
		left, right := &s.buffer.Pos[at], &s.buffer.Pos[at+1]
		return int(left.XAdvance - left.XOffset + right.XOffset)
	}
	for n := range others {
		before = append(before, gap(n*stride))
		after = append(after, gap(n*stride+stride/2))
	}
	return before, after
}
