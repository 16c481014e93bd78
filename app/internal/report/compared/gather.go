package compared

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/compare"
)

// shared is a finding with the fonts that have it.
type shared struct {
	finding      // as the example has it
	example int  // the pair in which it weighs most
	varies  bool // its detail is not the same in all the fonts
	fonts   fontSet
}

// gather finds out which fonts have each finding.
func gather(pairs []compare.Pair, find func(compare.Pair) findings) []*shared {
	type identity struct {
		topic topic
		key   string
	}
	var all []*shared
	var members [][]byte
	known := map[identity]int{}
	for _, i := range plainestFirst(pairs) {
		for _, f := range find(pairs[i]) {
			at, found := known[identity{f.topic, f.key}]
			if !found {
				at = len(all)
				known[identity{f.topic, f.key}] = at
				all = append(all, &shared{finding: f, example: i})
				members = append(members, make([]byte, len(pairs)))
			}
			members[at][i] = 1
			all[at].varies = all[at].varies || f.detail != all[at].detail
			if f.weight > all[at].weight {
				all[at].finding = f
				all[at].example = i
			}
		}
	}
	for at, s := range all {
		s.fonts = fontSet(members[at])
	}
	return all
}

// plainestFirst returns the pairs' indexes with the regular styles first, which make the best examples.
func plainestFirst(pairs []compare.Pair) []int {
	const regular, normalWidth, italicCost, widthCost = 400, 5, 1000, 2000
	distance := func(i int) int {
		c := pairs[i].New.Classes
		d := max(c.Weight-regular, regular-c.Weight) + widthCost*max(c.Width-normalWidth, normalWidth-c.Width)
		if c.Slanted {
			d += italicCost
		}
		return d
	}
	order := make([]int, len(pairs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return distance(a) - distance(b) })
	return order
}

// fontGroup is the findings that exactly the same fonts have.
type fontGroup struct {
	fonts    fontSet
	findings []*shared
}

// groupByFonts puts the group of all fonts first, and then those that say most about the most fonts.
func groupByFonts(all []*shared) []fontGroup {
	var groups []fontGroup
	indexOf := map[fontSet]int{}
	for _, s := range all {
		if _, known := indexOf[s.fonts]; !known {
			indexOf[s.fonts] = len(groups)
			groups = append(groups, fontGroup{fonts: s.fonts})
		}
		g := &groups[indexOf[s.fonts]]
		g.findings = append(g.findings, s)
	}
	worth := map[fontSet]int{}
	for _, g := range groups {
		worth[g.fonts] = g.fonts.size() * len(g.findings)
		if g.fonts.isAll() {
			worth[g.fonts] = g.fonts.size() * (len(all) + 1)
		}
	}
	slices.SortStableFunc(groups, func(a, b fontGroup) int { return worth[b.fonts] - worth[a.fonts] })
	return groups
}
