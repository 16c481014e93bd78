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
func Sections(r *compare.Result) []Section { return teller{pairs: r.Pairs}.sections(r) }

func (t teller) sections(r *compare.Result) []Section {
	if OnePair(r) {
		return withFacts(Section{Facts: t.onlyFont()})
	}
	groups := groupByFonts(gather(r.Pairs, findingsOf))
	sections := []Section{{"Gone from the release", goneContents(r, maxFiles)}}
	if len(groups) > 0 && groups[0].fonts.isAll() {
		sections = append(sections, t.section(groups[0]))
		groups = groups[1:]
	}
	sections = append(sections, Section{"In the release", otherContents(r, maxFiles)})
	named, rest := chooseGroups(groups, r.Pairs)
	for _, g := range named {
		sections = append(sections, t.section(g))
	}
	return withFacts(append(sections, t.remainder(rest))...)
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

// CountedSections is Sections for beside the glyphs themselves. It only counts characters, which
// would otherwise be shown in a font other than their own.
func CountedSections(r *compare.Result) []Section {
	return teller{pairs: r.Pairs, countsCharacters: true}.sections(r)
}

// teller words the findings of some fonts.
type teller struct {
	pairs            []compare.Pair
	countsCharacters bool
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
		own := teller{pairs: []compare.Pair{p}}.onlyFont()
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

func (t teller) section(g fontGroup) Section {
	var all facts
	for _, line := range byTopic(g.findings) {
		all.add(line[0].topic.label, t.describe(line))
	}
	return Section{"In " + g.fonts.describe(t.pairs), all}
}

// remainder gives a line to each topic of the groups that have no section.
func (t teller) remainder(groups []fontGroup) Section {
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
		where := among + fonts.describe(t.pairs)
		if fonts.isAll() {
			where = among + "the fonts"
		}
		all.add(line[0].topic.label, t.describe(line)+" — "+where)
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
func (t teller) describe(line []*shared) string {
	form := line[0].topic.form
	if t.countsCharacters && form == characterList {
		form.maxNamed = 0
	}
	named := slices.DeleteFunc(slices.Clone(line), func(s *shared) bool { return s.unnamed })
	named = named[:min(form.maxNamed, len(named))]
	from := func(s *shared) string { return " (in " + fontName(t.pairs[s.example].New) + ")" }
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

// onlyFont says what became of the one font that there is.
func (t teller) onlyFont() []report.Fact {
	p := t.pairs[0]
	if p.Same() {
		return nil
	}
	var all facts
	for _, line := range byTopic(gather(t.pairs, findingsOf)) {
		all.add(line[0].topic.label, t.describe(line))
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
