package outline

import (
	"fmt"

	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
)

// Masters returns the locations, apart from the default, at which some glyph's outline or
// width was drawn and not interpolated.
func (f *Font) Masters() (masters []font.Location, err error) {
	defer catch(&err)
	if f.spaceErr != nil {
		return nil, unreadable(f.spaceErr)
	}
	if len(f.space.Axes) == 0 {
		return nil, nil
	}
	if err := f.readVariations(); err != nil {
		return nil, err
	}
	peaks, err := f.peaks()
	if err != nil {
		return nil, unreadable(err)
	}
	seen := map[string]bool{}
	for _, peak := range peaks {
		if key := fmt.Sprint(peak); !seen[key] {
			seen[key] = true
			masters = append(masters, f.denormalize(peak))
		}
	}
	return masters, nil
}

// peaks returns where each set of deltas counts in full.
func (f *Font) peaks() (peaks [][]tables.Coord, err error) {
	for _, shared := range f.gvar.SharedTuples.SharedTuples {
		peaks = append(peaks, shared.Values)
	}
	for _, glyph := range f.gvar.GlyphVariationDatas {
		for _, header := range glyph.TupleVariationHeaders {
			if own := header.PeakTuple.Values; own != nil {
				peaks = append(peaks, own)
			}
		}
	}
	regions := f.regions
	if f.Has("HVAR") {
		hvar, _, err := tables.ParseHVAR(f.Table("HVAR"))
		if err != nil {
			return nil, err
		}
		regions = append(hvar.ItemVariationStore.VariationRegionList.VariationRegions, regions...)
	}
	for _, region := range regions {
		var peak []tables.Coord
		for _, axis := range region.RegionAxes {
			peak = append(peak, axis.PeakCoord)
		}
		peaks = append(peaks, peak)
	}
	return peaks, nil
}

// denormalize undoes normalize.
func (f *Font) denormalize(coords []tables.Coord) font.Location {
	const one = 1 << 14
	location := f.space.Default()
	for i, axis := range f.space.Axes {
		value := float64(coords[i])
		if i < len(f.avar.AxisSegmentMaps) {
			var backwards []tables.AxisValueMap
			for _, step := range f.avar.AxisSegmentMaps[i].AxisValueMaps {
				backwards = append(backwards, tables.AxisValueMap{
					FromCoordinate: step.ToCoordinate,
					ToCoordinate:   step.FromCoordinate,
				})
			}
			value = mapped(value, backwards)
		}
		if value < 0 {
			location[i] += float32(value / one * float64(axis.Default-axis.Minimum))
		} else {
			location[i] += float32(value / one * float64(axis.Maximum-axis.Default))
		}
	}
	return location
}
