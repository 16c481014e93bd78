package outline

import (
	"bytes"
	"slices"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
)

// Twins finds the TrueType glyphs that two fonts store alike, with all their components and
// whatever their IDs. That saves drawing most of two versions of a font. It is not safe for
// concurrent use.
type Twins struct {
	old, new twinsSide
	known    map[[2]int]Likeness // of components
	plain    plainGlyphs
}

// Likeness is how far two glyphs are known to draw alike.
type Likeness uint8

// The degrees of likeness, from the least.
const (
	Unknown    Likeness = iota // only drawing them can tell
	AtDefault                  // their deltas differ
	Everywhere                 // that is, wherever the two fonts' axes agree
)

type twinsSide struct {
	stored  font.Glyf
	glyphs  []glyphCost
	metrics []font.Metric
	gvar    tables.Gvar
}

// TwinsOf finds no twins in fonts of other outlines, or with tables that can't be read.
func TwinsOf(old, new *Font) *Twins {
	return &Twins{old: twinsSideOf(old), new: twinsSideOf(new), known: map[[2]int]Likeness{}}
}

func twinsSideOf(f *Font) twinsSide {
	metrics, err := f.Metrics()
	if err != nil || f.glyf == nil || f.IsVariable() && f.readVariations() != nil {
		return twinsSide{}
	}
	return twinsSide{f.Glyf(), f.glyf.glyphs, metrics, f.gvar}
}

// Likeness holds an old glyph to a new one.
func (t *Twins) Likeness(old, new int) Likeness { return t.compare(old, new, 0) }

func (t *Twins) compare(oldID, newID, depth int) Likeness {
	const xMin = 2
	if oldID >= len(t.old.glyphs) || newID >= len(t.new.glyphs) || depth > maxNesting {
		return Unknown
	}
	oldBytes, newBytes := t.old.stored.Glyph(oldID), t.new.stored.Glyph(newID)
	old, new := t.old.glyphs[oldID].components, t.new.glyphs[newID].components
	sameLeft := t.old.metrics[oldID].LeftSideBearing == t.new.metrics[newID].LeftSideBearing &&
		font.NewReader("glyf", oldBytes).Int16(xMin) == font.NewReader("glyf", newBytes).Int16(xMin)
	if !sameLeft || len(old) != len(new) || len(old) == 0 && !t.plain.equal(oldBytes, newBytes) {
		return Unknown
	}
	found := AtDefault
	if sameDeltas(&t.old.gvar, &t.new.gvar, oldID, newID) {
		found = Everywhere
	}
	for i, part := range old {
		if part.Matrix != new[i].Matrix || part.flags != new[i].flags {
			return Unknown
		}
		found = min(found, t.ofComponents(int(part.Glyph), int(new[i].Glyph), depth+1))
	}
	return found
}

func (t *Twins) ofComponents(old, new, depth int) Likeness {
	ids := [2]int{old, new}
	found, known := t.known[ids]
	if !known {
		found = t.compare(old, new, depth)
		t.known[ids] = found
	}
	return found
}

func sameDeltas(old, new *tables.Gvar, oldID, newID int) bool {
	deltasOf := func(gvar *tables.Gvar, id int) (none tables.GlyphVariationData) {
		if id < len(gvar.GlyphVariationDatas) {
			return gvar.GlyphVariationDatas[id]
		}
		return none
	}
	peakOf := func(gvar *tables.Gvar, header *tables.TupleVariationHeader) []tables.Coord {
		shared := gvar.SharedTuples.SharedTuples
		if header.PeakTuple.Values == nil && int(header.Index()) < len(shared) {
			return shared[header.Index()].Values
		}
		return header.PeakTuple.Values
	}
	sameHeader := func(a, b tables.TupleVariationHeader) bool {
		return a.VariationDataSize == b.VariationDataSize && a.HasPrivatePointNumbers() == b.HasPrivatePointNumbers() &&
			slices.Equal(peakOf(old, &a), peakOf(new, &b)) &&
			slices.Equal(a.IntermediateTuples[0].Values, b.IntermediateTuples[0].Values) &&
			slices.Equal(a.IntermediateTuples[1].Values, b.IntermediateTuples[1].Values)
	}
	a, b := deltasOf(old, oldID), deltasOf(new, newID)
	return a.HasSharedPointNumbers() == b.HasSharedPointNumbers() && bytes.Equal(a.SerializedData, b.SerializedData) &&
		slices.EqualFunc(a.TupleVariationHeaders, b.TupleVariationHeaders, sameHeader)
}
