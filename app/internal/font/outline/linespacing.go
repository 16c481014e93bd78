package outline

import (
	"math"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
)

// LineSpacings returns a variable font's line spacing at each of some locations, by its MVAR table.
func LineSpacings(all font.Tables, locations []font.Location) (spacings []font.LineSpacing, err error) {
	defer catch(&err)
	var mvar tables.MVAR
	if all.Has("MVAR") {
		mvar, _, err = tables.ParseMVAR(all.Table("MVAR"))
		if err != nil {
			return nil, unreadable(err)
		}
	}
	f, err := OpenForOutlines(only(all, "head", "maxp", "fvar", "avar"))
	if err != nil {
		return nil, err
	}
	for _, location := range locations {
		if err := f.MoveTo(location); err != nil {
			return nil, err
		}
		s := all.LineSpacing()
		s.Win.Descender = -s.Win.Descender // as the font stores it
		fields := map[string]*int{
			"hasc": &s.Typo.Ascender, "hdsc": &s.Typo.Descender, "hlgp": &s.Typo.LineGap,
			"hcla": &s.Win.Ascender, "hcld": &s.Win.Descender,
		}
		for _, record := range mvar.ValueRecords {
			if field := fields[record.ValueTag.String()]; field != nil && f.IsMoved() {
				delta := mvar.ItemVariationStore.GetDelta(record.Index, f.Face.Coords())
				*field += int(math.Floor(float64(delta) + 0.5))
			}
		}
		s.Win.Descender = -s.Win.Descender
		spacings = append(spacings, s)
	}
	return spacings, nil
}
