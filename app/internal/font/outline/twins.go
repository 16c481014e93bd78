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
	known    map[[2]int]Likeness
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
	glyphs  [][]byte
	metrics []font.Metric
	gvar    tables.Gvar
}

// TwinsOf finds no twins in fonts of other outlines, or with tables that can't be read.
func TwinsOf(old, new *Font) *Twins {
	return &Twins{old: twinsSideOf(old), new: twinsSideOf(new), known: map[[2]int]Likeness{}}
}

func twinsSideOf(f *Font) (s twinsSide) {
	var err error
	s.metrics, err = f.Metrics()
	if err == nil && f.Has("gvar") {
		s.gvar, _, err = tables.ParseGvar(f.Table("gvar"))
	}
	if err == nil && f.glyf != nil {
		s.glyphs = storedGlyphs(f.Tables)
	}
	return s
}

// Likeness holds an old glyph to a new one.
func (t *Twins) Likeness(old, new int) Likeness { return t.likeness(old, new, 0) }

func (t *Twins) likeness(old, new, depth int) Likeness {
	if old >= len(t.old.glyphs) || new >= len(t.new.glyphs) || depth > maxNesting {
		return Unknown
	}
	ids := [2]int{old, new}
	found, known := t.known[ids]
	if !known {
		found = t.compare(old, new, depth)
		t.known[ids] = found
	}
	return found
}

func (t *Twins) compare(oldID, newID, depth int) Likeness {
	if t.old.metrics[oldID].LeftSideBearing != t.new.metrics[newID].LeftSideBearing {
		return Unknown
	}
	found := AtDefault
	if sameDeltas(&t.old.gvar, &t.new.gvar, oldID, newID) {
		found = Everywhere
	}
	oldBytes, newBytes := t.old.glyphs[oldID], t.new.glyphs[newID]
	if font.NewReader("glyf", oldBytes).Int16(0) >= 0 && bytes.Equal(oldBytes, newBytes) {
		return found
	}
	old, oldErr := parseStored(oldBytes)
	new, newErr := parseStored(newBytes)
	sameContours := slices.Equal(old.points, new.points) && slices.Equal(old.ends, new.ends)
	sameLeft := old.box[0] == new.box[0]
	if oldErr != nil || newErr != nil || !sameContours || !sameLeft || len(old.components) != len(new.components) {
		return Unknown
	}
	for i, part := range old.components {
		other := new.components[i]
		found = min(found, t.likeness(int(part.GlyphIndex), int(other.GlyphIndex), depth+1))
		part.GlyphIndex = other.GlyphIndex
		if part != other || found == Unknown {
			return Unknown
		}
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
