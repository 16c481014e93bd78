package compared

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/compare"
)

// numbersJSON is the part of a pair's answer that names its changes. Each key is left out
// where there is no such change.
type numbersJSON struct {
	Subset    string `json:"subset,omitempty"` // "old" or "new"
	Renamed   bool   `json:"renamed,omitempty"`
	Reordered bool   `json:"reordered,omitempty"`
	Metadata  bool   `json:"metadata,omitempty"`
	Moved     int    `json:"moved,omitempty"`

	LineSpacing []lineJSON   `json:"lineSpacing,omitempty"`
	Widths      []widthJSON  `json:"widths,omitempty"`
	Kerning     *kerningJSON `json:"kerning,omitempty"`
	Features    *listsJSON   `json:"features,omitempty"`
	Axes        *listsJSON   `json:"axes,omitempty"`
	Instances   *listsJSON   `json:"instances,omitempty"`
	Sequences   *listsJSON   `json:"sequences,omitempty"`
}

type lineJSON struct {
	Table string          `json:"table"`
	Old   lineMetricsJSON `json:"old"`
	New   lineMetricsJSON `json:"new"`
	At    string          `json:"at,omitempty"`
}

type lineMetricsJSON struct {
	Ascender  int `json:"ascender"`
	Descender int `json:"descender"`
	LineGap   int `json:"lineGap"`
}

type widthJSON struct {
	Character string  `json:"character"`
	Old       float32 `json:"old"`
	New       float32 `json:"new"`
	Shift     float32 `json:"shift,omitempty"`
	At        string  `json:"at,omitempty"`
}

type kerningJSON struct {
	Changed  int      `json:"changed"`
	OldPairs int      `json:"oldPairs"`
	NewPairs int      `json:"newPairs"`
	Largest  kernJSON `json:"largest"`
	At       string   `json:"at,omitempty"`
}

type kernJSON struct {
	Pair string `json:"pair"`
	Old  int    `json:"old"`
	New  int    `json:"new"`
}

func numbersToJSON(p compare.Pair) numbersJSON {
	out := numbersJSON{Renamed: p.Renamed, Reordered: p.Reordered, Metadata: p.Metadata}
	switch {
	case p.NewIsSubset():
		out.Subset = "new"
	case p.OldIsSubset():
		out.Subset = "old"
	}
	for _, c := range p.LineSpacing.Changes {
		line := lineJSON{c.Table, lineMetricsJSON(c.Old), lineMetricsJSON(c.New), SpotName(p, p.LineSpacing.Spot)}
		out.LineSpacing = append(out.LineSpacing, line)
	}
	if p.Glyphs != nil {
		out.Moved = p.Glyphs.Moved
		for _, g := range compare.Encoded(p.Glyphs.Respaced) {
			out.Widths = append(out.Widths, widthJSON{Codes(g), g.OldWidth, g.NewWidth, g.Shift, SpotName(p, g.Spot)})
		}
	}
	if k := p.Kerning; k.Changed > 0 {
		largest := kernJSON{string(k.Largest.First) + string(k.Largest.Second), k.Largest.Old, k.Largest.New}
		out.Kerning = &kerningJSON{k.Changed, k.OldPairs, k.NewPairs, largest, SpotName(p, k.Spot)}
	}
	all := findingsOf(p)
	out.Features = all.lists(featuresAdded, featuresRemoved, topic{})
	out.Axes = all.lists(axesAdded, axesRemoved, axesMoved)
	out.Instances = all.lists(instancesAdded, instancesRemoved, instancesMoved)
	out.Sequences = all.lists(sequencesAdded, sequencesRemoved, sequencesChanged)
	return out
}

// lists returns nil if there is no finding on any of the topics.
func (all findings) lists(added, removed, changed topic) *listsJSON {
	keys := func(t topic) []string {
		found := []string{}
		for _, f := range all {
			if f.topic.rank == t.rank && !slices.Contains(found[max(0, len(found)-1):], f.key) {
				found = append(found, f.key)
			}
		}
		return found
	}
	lists := listsJSON{keys(added), keys(removed), keys(changed)}
	if len(lists.Added)+len(lists.Removed)+len(lists.Changed) == 0 {
		return nil
	}
	return &lists
}
