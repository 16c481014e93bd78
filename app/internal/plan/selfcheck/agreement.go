package selfcheck

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fontseal/fontseal/app/internal/font"
)

// agreement is something in which a family's styles should agree.
type agreement struct {
	kind Kind

	// name says what the value is, unless the kind does.
	name  string
	value func(*member) string
}

var agreements = []agreement{
	{OddVersion, "", func(m *member) string { return cmp.Or(m.Version.String(), "none") }},
	{OddEmbedding, "", func(m *member) string { return "“" + cmp.Or(m.info.Embedding, "none") + "”" }},
	{OddLineSpacing, "hhea ", func(m *member) string { return m.perThousand(m.LineSpacing.Hhea) }},
	{OddLineSpacing, "typo ", func(m *member) string { return m.perThousand(m.LineSpacing.Typo) }},
	{OddLineSpacing, "win ", func(m *member) string { return m.perThousand(m.LineSpacing.Win) }},
	{OddLineSpacing, "USE_TYPO_METRICS ", func(m *member) string {
		return strconv.FormatBool(m.LineSpacing.UseTypo)
	}},
}

// perThousand gives ascender, descender and line gap for an em of 1,000 units, since a
// family's styles need not share their em.
func (m *member) perThousand(line font.LineMetrics) string {
	scaled := func(units int) int {
		return int(math.Round(1000 * float64(units) / float64(max(1, m.UnitsPerEm))))
	}
	return fmt.Sprintf("%d/%d/%d", scaled(line.Ascender), scaled(line.Descender), scaled(line.LineGap))
}

// oddOnesOut holds the fonts of one family to what most of them have.
// Where no value is the most common, the newest font's is taken for right.
func oddOnesOut(alike []*member) (slips []Slip) {
	byNumberThenAge := func(a, b []*member) int {
		return cmp.Or(len(a)-len(b), a[0].Version.Compare(b[0].Version))
	}
	for _, a := range agreements {
		groups := groupBy(alike, a.value)
		usual := slices.MaxFunc(groups, byNumberThenAge)
		styles := map[font.Style]bool{}
		for _, m := range usual {
			styles[m.style] = true
		}
		for _, odd := range groups {
			// "1.2" and "1.200" are one version.
			if a.kind == OddVersion && odd[0].Version.Compare(usual[0].Version) == 0 {
				continue
			}
			// A style that is also there with the usual value is not at odds with its family, but with itself.
			odd = slices.DeleteFunc(slices.Clone(odd), func(m *member) bool { return styles[m.style] })
			if len(odd) > 0 {
				slips = append(slips, slipsOf(a.kind, odd, a.name+a.value(odd[0])+", not "+a.value(usual[0]))...)
			}
		}
	}
	return slips
}
