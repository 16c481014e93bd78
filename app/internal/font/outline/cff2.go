package outline

import (
	"slices"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"
)

// cff2Reader works round go-text v0.3.5, whose machine stops where a subroutine
// ends unless it meets the return operator, which CFF2 does not have. parseCFF2
// adds that operator to each subroutine, and endchar to each glyph, and
// charstringRunner runs the same machine with those two allowed.
func (f *Font) cff2Reader() (glyphReader, error) {
	table, err := parseCFF2(slices.Clip(f.Table("CFF2")))
	if err != nil {
		return nil, unreadable(err)
	}
	f.regions = table.variations.VariationRegionList.VariationRegions
	runner := &charstringRunner{table: table, work: &f.work}
	return func(id gotext.GID, into Path) (Path, error) {
		runner.scalars = f.regionScalars()
		path, err := runner.run(id, into)
		return f.withFontMatrix(table, id, path), err
	}, nil
}

// regionScalars says how much each region's deltas count where the font now is.
func (f *Font) regionScalars() []float64 {
	if f.scalars != nil && slices.Equal(f.scalarsAt, f.Face.Coords()) {
		return f.scalars
	}
	f.scalars = make([]float64, len(f.regions))
	f.scalarsAt = slices.Clone(f.Face.Coords())
	for i, region := range f.regions {
		coords := make([]tables.Coord, len(region.RegionAxes))
		copy(coords, f.scalarsAt)
		f.scalars[i] = float64(region.Evaluate(coords))
	}
	return f.scalars
}
