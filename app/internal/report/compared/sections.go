package compared

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// Section is the facts that hold for one group of fonts, or for a release's contents.
type Section struct {
	Title string // empty where one font was compared with one other
	Facts []report.Fact
}

// maxGroups is how many groups of a release's fonts get a section of their own.
const maxGroups = 4

// Sections tells each change once: what is gone from the release, what all its fonts share,
// what is new in it, and then what only some fonts have.
func Sections(r *compare.Result) []Section {
	if OnePair(r) {
		return withFacts(Section{Facts: Facts(r.Pairs[0])})
	}
	groups := groupByFonts(gather(r.Pairs))
	sections := []Section{{"Gone from the release", goneContents(r, maxFiles)}}
	if len(groups) > 0 && groups[0].fonts.isAll() {
		sections = append(sections, groups[0].section(r.Pairs))
		groups = groups[1:]
	}
	sections = append(sections, Section{"In the release", otherContents(r, maxFiles)})
	named, rest := chooseGroups(groups, r.Pairs)
	for _, g := range named {
		sections = append(sections, g.section(r.Pairs))
	}
	return withFacts(append(sections, remainder(rest, r.Pairs))...)
}

// chooseGroups gives sections to the first few groups that have a name, and to the one that has
// every changed font.
func chooseGroups(groups []fontGroup, pairs []compare.Pair) (named, rest []fontGroup) {
	const maxTried, smallestShare = 64, 6
	changed := len((&compare.Result{Pairs: pairs}).Changed())
	for i, g := range groups {
		hasName := g.fonts.size() == changed
		// Among many groups, a small one has come together by chance.
		stands := len(groups) <= maxGroups || g.fonts.size()*smallestShare >= changed
		if !hasName && stands && len(named) < maxGroups && i < maxTried {
			_, hasName = g.fonts.name(pairs)
		}
		if hasName {
			named = append(named, g)
		} else {
			rest = append(rest, g)
		}
	}
	return named, rest
}

// sectionsFor is Sections, or with all a section for each changed font. Files that changed
// in the very same way share one.
func sectionsFor(r *compare.Result, all bool) []Section {
	if !all || OnePair(r) {
		return Sections(r)
	}
	sections := []Section{
		{"Gone from the release", goneContents(r, everything)},
		{"In the release", otherContents(r, everything)},
	}
	for _, p := range r.Changed() {
		own := Facts(p)
		if at := slices.IndexFunc(sections, func(s Section) bool { return slices.Equal(s.Facts, own) }); at >= 0 {
			sections[at].Title += ", " + Title(p)
		} else {
			sections = append(sections, Section{Title(p), own})
		}
	}
	return withFacts(sections...)
}

func withFacts(sections ...Section) []Section {
	return slices.DeleteFunc(sections, func(s Section) bool { return len(s.Facts) == 0 })
}

// shared is a finding with the fonts that have it.
type shared struct {
	finding      // as the example has it
	example int  // the pair in which it weighs most
	varies  bool // its detail is not the same in all the fonts
	fonts   fontSet
}

// gather finds out which fonts have each finding.
func gather(pairs []compare.Pair) []*shared {
	type identity struct {
		topic topic
		key   string
	}
	var all []*shared
	var members [][]byte
	known := map[identity]int{}
	for _, i := range plainestFirst(pairs) {
		for _, f := range findingsOf(pairs[i]) {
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

func (g fontGroup) section(pairs []compare.Pair) Section {
	var all facts
	for _, line := range byTopic(g.findings) {
		all.add(line[0].topic.label, describe(line, pairs))
	}
	return Section{"In " + g.fonts.describe(pairs), all}
}

// remainder gives a line to each topic of the groups that have no section.
func remainder(groups []fontGroup, pairs []compare.Pair) Section {
	var findings []*shared
	for _, g := range groups {
		findings = append(findings, g.findings...)
	}
	var all facts
	for _, line := range byTopic(findings) {
		fonts := line[0].fonts
		among := "in "
		for _, s := range line {
			if s.fonts != line[0].fonts {
				fonts = fonts.union(s.fonts)
				among = "each in some of "
			}
		}
		where := among + fonts.describe(pairs)
		if fonts.isAll() {
			where = among + "the fonts"
		}
		all.add(line[0].topic.label, describe(line, pairs)+" — "+where)
	}
	return Section{"In some fonts only", all}
}

// byTopic sorts findings into lines, in the order of their topics.
func byTopic(findings []*shared) (lines [][]*shared) {
	slices.SortStableFunc(findings, func(a, b *shared) int {
		return cmp.Or(a.topic.rank-b.topic.rank, cmp.Compare(a.topic.label, b.topic.label), cmp.Compare(a.order, b.order))
	})
	for i, s := range findings {
		if i == 0 || s.topic != findings[i-1].topic {
			lines = append(lines, nil)
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], s)
	}
	return lines
}

// describe words one topic's findings. Numbers that hold for one font alone come with its name.
func describe(line []*shared, pairs []compare.Pair) string {
	form := line[0].topic.form
	named := slices.DeleteFunc(slices.Clone(line), func(s *shared) bool { return s.unnamed })
	named = named[:min(form.maxNamed, len(named))]
	from := func(s *shared) string { return " (in " + fontName(pairs[s.example].New) + ")" }
	isFromOne := !slices.ContainsFunc(named, func(s *shared) bool { return from(s) != from(named[0]) })
	var items []string
	suffix := ""
	for _, s := range named {
		item := s.key
		if len(line) <= maxWithCodes && form.noun == characterNoun {
			item = withCode(item, s.order)
		}
		item = strings.TrimSpace(item + " " + s.detail)
		switch {
		case s.varies && isFromOne:
			suffix = from(s)
		case s.varies:
			item += from(s)
		}
		items = append(items, item)
	}
	return form.list(items, len(line)) + suffix
}

// Facts says what became of one font, old and new.
func Facts(p compare.Pair) []report.Fact {
	if p.Same() {
		return nil
	}
	pairs := []compare.Pair{p}
	var all facts
	for _, line := range byTopic(gather(pairs)) {
		all.add(line[0].topic.label, describe(line, pairs))
	}
	if g := p.Glyphs; g != nil && len(p.Tables) > 0 && !hasCharacters(g.Added, g.Removed, g.Redrawn, g.Respaced) {
		all.add("Characters", "None added, removed, redrawn or respaced")
	}
	var tags []string
	for _, tag := range p.Tables {
		tags = append(tags, strings.TrimRight(tag, " "))
	}
	all.add(tablesLabel, text.Some(tags, maxTables))
	return all
}

const tablesLabel = "Tables"

func hasCharacters(lists ...[]compare.Glyph) bool {
	return slices.ContainsFunc(lists, func(list []compare.Glyph) bool { return len(compare.Encoded(list)) > 0 })
}
