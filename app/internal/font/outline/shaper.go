package outline

import (
	"fmt"
	"math"
	"slices"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/go-text/typesetting/shaping"
)

// maxStubLayout is the size in bytes of a GSUB or GPOS table that is too small to
// do anything. Some tools leave one that is not quite well formed.
const maxStubLayout = 64

// CheckLayout finds the tables that go-text drops, without an error, when it can't
// read all of one. Letters would then neither join nor kern.
func (f *Font) CheckLayout() error {
	dropped := ""
	if f.Face.GPOS.Lookups == nil && len(f.Table("GPOS")) > maxStubLayout {
		dropped = "GPOS"
	}
	if f.Face.GSUB.Lookups == nil && len(f.Table("GSUB")) > maxStubLayout {
		dropped = "GSUB"
	}
	if dropped != "" {
		return fmt.Errorf("we can't read the font's features, in its %s table", dropped)
	}
	return nil
}

// NewShaper returns a shaper for the font at its present location.
func (f *Font) NewShaper() *shaping.HarfbuzzShaper {
	shaper := new(shaping.HarfbuzzShaper)
	mendShaping(f.Face, func() { shaper.ShapeNoExtents(shaping.Input{Face: f.Face}) })
	return shaper
}

// mendShaping frees a new shaper of two faults of go-text v0.3.5. meet shows it the face.
func mendShaping(face *gotext.Face, meet func()) {
	keepUnvariedFeatures(&face.GSUB.Layout, face.Coords())
	keepUnvariedFeatures(&face.GPOS.Layout, face.Coords())
	openFilters(face, meet)
}

// keepUnvariedFeatures is for a variable font that swaps a feature in part of its
// design space, such as to simplify a bold "$". go-text drops all other features
// there, so we have each of those swapped for itself.
func keepUnvariedFeatures(layout *gotext.Layout, coords []gotext.VarCoord) {
	variation := layout.FindVariationIndex(coords)
	if variation < 0 {
		return
	}
	swaps := &layout.FeatureVariations[variation].Substitutions.Substitutions
	for i, feature := range layout.Features {
		// The first swap of a feature counts, so the font's own stand.
		swap := tables.FeatureTableSubstitutionRecord{FeatureIndex: uint16(i), AlternateFeature: feature.Feature}
		*swaps = append(*swaps, swap)
	}
}

// openFilters has a new shaper apply all of a font's lookups.
//
// When a shaper first meets a font, it makes for each lookup and subtable a filter
// of the glyphs that it may cover. It stops adding ranges of glyphs too soon, and
// so passes over kerning, alternates and Nastaliq's joins. We let it meet the font
// while each of those seems to cover every glyph. The filters then pass all, and
// the true coverage decides.
func openFilters(face *gotext.Face, meet func()) {
	var disguise disguise
	for i := range face.GSUB.Lookups {
		widen(&disguise, &face.GSUB.Lookups[i].Subtables, func(decoy tables.Coverage) tables.GSUBLookup {
			return tables.MultipleSubs{Coverage: decoy}
		})
	}
	for i := range face.GPOS.Lookups {
		widen(&disguise, &face.GPOS.Lookups[i].Subtables, func(decoy tables.Coverage) tables.GPOSLookup {
			return tables.ChainedContextualPos{Data: tables.ChainedContextualPos3{InputCoverages: []tables.Coverage{decoy}}}
		})
	}
	meet()
	disguise.drop()
}

// disguise is the steps that undo changes to a font.
type disguise []func()

func (d disguise) drop() {
	for _, undo := range slices.Backward(d) {
		undo()
	}
}

// covering is a subtable of GSUB or GPOS.
type covering interface{ Cov() tables.Coverage }

// widen makes a lookup's subtables seem to cover every glyph. The lookup's own
// filter is filled by a decoy that comes first, and that truly covers none.
func widen[Subtable covering](d *disguise, lookup *[]Subtable, newDecoy func(tables.Coverage) Subtable) {
	own := *lookup
	if len(own) == 0 {
		return
	}
	const noGlyph = math.MaxUint16
	decoy := newDecoy(tables.Coverage2{Ranges: []tables.RangeRecord{{StartGlyphID: noGlyph, EndGlyphID: noGlyph}}})
	withDecoy := slices.Concat([]Subtable{decoy}, own)
	*lookup = withDecoy
	*d = append(*d, func() {
		*lookup = own
		withDecoy[0] = own[0] // go-text keeps this list, and tells a lookup's type from its first
	})
	for _, subtable := range withDecoy {
		coverage, ok := subtable.Cov().(tables.Coverage2)
		if !ok || len(coverage.Ranges) == 0 {
			continue
		}
		first := coverage.Ranges[0]
		coverage.Ranges[0] = tables.RangeRecord{EndGlyphID: math.MaxUint16}
		*d = append(*d, func() { coverage.Ranges[0] = first })
	}
}
