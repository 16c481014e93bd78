package font

import "cmp"

// Metric is one glyph's horizontal metrics, in the font's units.
type Metric struct {
	Advance         uint16
	LeftSideBearing int16
}

// Metrics returns those of every glyph.
func (t Tables) Metrics() ([]Metric, error) {
	const numberOfHMetrics = 34
	header, table := t.Read("hhea"), t.Read("hmtx")
	withAdvance := header.Uint16(numberOfHMetrics)
	if withAdvance == 0 {
		header.Refuse()
	}
	metrics := make([]Metric, t.GlyphCount())
	at, advance := 0, 0
	for glyph := range metrics {
		if glyph < withAdvance {
			advance = table.Uint16(at)
			at += 2
		}
		metrics[glyph] = Metric{uint16(advance), int16(table.Int16(at))}
		at += 2
	}
	return metrics, cmp.Or(header.Err(), table.Err())
}
