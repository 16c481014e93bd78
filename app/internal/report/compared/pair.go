package compared

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// Sentence says in a designer's words which of a font's tables differ.
func Sentence(p compare.Pair) string {
	const maxNamed = 6
	words := report.Aspects(p.Tables)
	if len(words) > maxNamed {
		words = append(words[:maxNamed-1], "more")
	}
	return "The font differs in its " + text.List(words) + "."
}

// Facts says what became of a font, old and new.
func Facts(p compare.Pair) []report.Fact {
	if p.Same() {
		return nil
	}
	var all facts
	all.add("Version", oldAndNew(p.Old.Number.String(), p.New.Number.String()))
	all.add("Embedding", oldAndNew(p.Old.Embedding, p.New.Embedding))
	all.addIfChanged("Outlines", p.Old.Outlines, p.New.Outlines)
	all.addIfChanged("Axes", axes(p.Old.Axes), axes(p.New.Axes))
	all.addGlyphs(p)
	all.addNames(p.Names)
	all.add("Tables", tables(p.Tables))
	return all
}

// tables gives the tags under a designer's words, as in "outlines (glyf, loca)".
func tables(tags []string) string {
	var aspects grouped
	for _, tag := range tags {
		aspects.add(report.AspectOf(tag), strings.TrimRight(tag, " "))
	}
	var described []string
	for _, g := range aspects {
		described = append(described, fmt.Sprintf("%s (%s)", g.key, strings.Join(g.members, ", ")))
	}
	return text.Some(described, maxTables)
}

func (all *facts) addIfChanged(name, old, new string) {
	if old != new {
		all.add(name, oldAndNew(old, new))
	}
}

func oldAndNew(old, new string) string {
	switch {
	case old != new:
		return cmp.Or(old, "none") + " → " + cmp.Or(new, "none")
	case old != "":
		return old + " in both"
	}
	return ""
}

func axes(all []compare.Axis) string {
	var described []string
	for _, a := range all {
		described = append(described, fmt.Sprintf("%s %.6g to %.6g (default %.6g)", strings.TrimSpace(a.Tag), a.Minimum, a.Maximum, a.Default))
	}
	return strings.Join(described, ", ")
}

func (all *facts) addGlyphs(p compare.Pair) {
	g := p.Glyphs
	if g == nil {
		all.add("Characters", unread(p))
		return
	}
	before := len(*all)
	all.add("Added", characters(g.Added))
	all.add("Removed", characters(g.Removed))
	all.add("Redrawn", characters(g.Redrawn))
	all.add("Respaced", characters(g.Respaced))
	if len(*all) == before {
		all.add("Characters", "None added, removed, redrawn or respaced")
	}
	all.add("Also added", glyphs(g.Unencoded.Added))
	all.add("Also removed", glyphs(g.Unencoded.Removed))
	all.add("Also changed", glyphs(g.Unencoded.Changed))
	for _, note := range caveats(p) {
		all.add("Note", note)
	}
}

func unread(p compare.Pair) string {
	return "Not compared: " + p.Unread + "."
}

// caveats says what a comparison of glyphs could not have seen.
func caveats(p compare.Pair) (notes []string) {
	if p.Glyphs == nil {
		return nil
	}
	if p.Glyphs.Tolerance > 0 {
		notes = append(notes, fmt.Sprintf(
			"The two have different kinds of curve or sizes of em, so shapes were compared, not points. A change of up to %.2g units goes unseen.", p.Glyphs.Tolerance))
	}
	if p.Glyphs.Tolerance > 0 && len(p.Old.Axes) > 0 && len(p.New.Axes) > 0 {
		notes = append(notes, "For the same reason, they were compared only at their named instances and at the ends of their axes.")
	}
	if slices.Contains(p.Tables, "avar") {
		notes = append(notes, "The axes map to the masters differently, so an instance may look different even where no glyph was redrawn.")
	}
	tags := func(all []compare.Axis) (tags []string) {
		for _, a := range all {
			tags = append(tags, a.Tag)
		}
		return slices.Sorted(slices.Values(tags))
	}
	if !slices.Equal(tags(p.Old.Axes), tags(p.New.Axes)) {
		notes = append(notes, "An axis that only one of the two has was left at its default.")
	}
	return notes
}

// nameLabels are for the name IDs of the specification.
var nameLabels = map[int]string{
	0: "Copyright", 1: "Family", 2: "Style", 3: "Unique name", 4: "Full name", 5: "Version text", 6: "PostScript name",
	7: "Trademark", 8: "Maker", 9: "Designer", 10: "Description", 11: "Maker's site", 12: "Designer's site",
	13: "Licence", 14: "Licence address", 16: "Typographic family", 17: "Typographic style", 18: "Mac full name",
	19: "Sample text", 20: "CID name", 21: "WWS family", 22: "WWS style", 25: "Instances' prefix",
}

func nameLabel(c compare.NameChange) string {
	const macintosh, windows, americanEnglish = 1, 3, 0x409
	label := cmp.Or(nameLabels[c.ID], fmt.Sprintf("Name %d", c.ID))
	switch {
	case c.Platform == macintosh:
		return label + " (Mac)"
	case c.Platform == windows && c.Language != americanEnglish:
		return label + " (translated)"
	}
	return label
}

// addNames only counts a large number of the font's own names, such as those of its
// instances and stylistic sets, since a new build may renumber them all.
func (all *facts) addNames(changes []compare.NameChange) {
	const firstOwnID, maxOwn = 256, 4
	own := slices.IndexFunc(changes, func(c compare.NameChange) bool { return c.ID >= firstOwnID })
	told := changes
	if own >= 0 && len(changes)-own > maxOwn {
		told = changes[:own]
	}
	for _, c := range told {
		old, new := excerpts(c.Old, c.New)
		all.add(nameLabel(c), cmp.Or(old, "none")+" → "+cmp.Or(new, "none"))
	}
	if len(told) < len(changes) {
		all.add("Other names", fmt.Sprintf("%d of instances, axes and features", len(changes)-len(told)))
	}
}

// excerpts quotes two texts, each on one line. Of long ones, such as a whole licence,
// it quotes the place where they first differ.
func excerpts(old, new string) (string, string) {
	const length, leadIn = 200, 40
	a, b := []rune(strings.Join(strings.Fields(old), " ")), []rune(strings.Join(strings.Fields(new), " "))
	start := 0
	if max(len(a), len(b)) > length {
		for start < min(len(a), len(b)) && a[start] == b[start] {
			start++
		}
		start = max(0, start-leadIn)
	}
	quote := func(whole []rune) string {
		if len(whole) == 0 {
			return ""
		}
		part := string(whole[start:min(start+length, len(whole))])
		if start > 0 {
			part = "…" + part
		}
		if start+length < len(whole) {
			part += "…"
		}
		return "“" + part + "”"
	}
	return quote(a), quote(b)
}

// Caption says which glyph an overlay shows.
func Caption(o compare.Overlay) string {
	switch {
	case o.Character != compare.NoCharacter:
		return Code(o.Character)
	case o.Name != "":
		return text.Visible(o.Name)
	}
	return "No character"
}

// Whereabouts says where an overlay's glyph changed, if not in its default outline.
func Whereabouts(o compare.Overlay) string {
	if o.Instance == "" && o.Colours {
		return "in colour"
	}
	return text.Visible(o.Instance)
}
