package font

import "cmp"

// Metric is one glyph's horizontal metrics, in the font's units.
type Metric struct {
	Advance         uint16
	LeftSideBearing int16
}

// numberOfHMetrics is the offset of the field of hhea that says how many glyphs have an advance.
const numberOfHMetrics = 34

// Metrics returns those of every glyph.
func (t Tables) Metrics() ([]Metric, error) {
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

// LineMetrics is one table's statement of how high a line is, in the font's units.
type LineMetrics struct {
	Ascender  int `json:"ascender"`
	Descender int `json:"descender"`
	LineGap   int `json:"lineGap"`
}

// Height is the distance from one baseline to the next.
func (m LineMetrics) Height() int { return m.Ascender - m.Descender + m.LineGap }

// LineSpacing holds the three statements that a font makes. Programs differ in which
// they follow, so a change in any of them reflows somebody's documents. Catalogues store it.
type LineSpacing struct {
	Hhea LineMetrics `json:"hhea"`
	Typo LineMetrics `json:"typo"` // OS/2's sTypoAscender, sTypoDescender and sTypoLineGap
	Win  LineMetrics `json:"win"`  // OS/2's usWinAscent, and usWinDescent made negative like the others

	UseTypo bool `json:"useTypo"` // USE_TYPO_METRICS, which asks Windows programs to follow Typo
}

// LineSpacing reads the font's line spacing. What the font does not state is 0.
func (t Tables) LineSpacing() LineSpacing {
	const hheaAscender, sTypoAscender, usWinAscent, usWinDescent = 4, 68, 74, 76
	const useTypoMetrics = 1 << 7
	metricsAt := func(table *Reader, at int) LineMetrics {
		return LineMetrics{table.Int16(at), table.Int16(at + 2), table.Int16(at + 4)}
	}
	os2 := t.Read("OS/2")
	return LineSpacing{
		Hhea:    metricsAt(t.Read("hhea"), hheaAscender),
		Typo:    metricsAt(os2, sTypoAscender),
		Win:     LineMetrics{Ascender: os2.Uint16(usWinAscent), Descender: -os2.Uint16(usWinDescent)},
		UseTypo: os2.Uint16(fsSelection)&useTypoMetrics != 0,
	}
}

// Matches reports whether two fonts, each with its own em, space their lines alike. If
// the ems differ, it allows for rounding.
func (s LineSpacing) Matches(unitsPerEm int, other LineSpacing, otherUnitsPerEm int) bool {
	if unitsPerEm == otherUnitsPerEm {
		return s == other
	}
	near := func(a, b int) bool {
		gap := a*otherUnitsPerEm - b*unitsPerEm
		return max(gap, -gap) <= max(unitsPerEm, otherUnitsPerEm)
	}
	alike := func(a, b LineMetrics) bool {
		return near(a.Ascender, b.Ascender) && near(a.Descender, b.Descender) && near(a.LineGap, b.LineGap)
	}
	return s.UseTypo == other.UseTypo &&
		alike(s.Hhea, other.Hhea) && alike(s.Typo, other.Typo) && alike(s.Win, other.Win)
}
