package compared

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/internal/text"
)

// finding is one thing that became of one font, such as that its x was redrawn.
type finding struct {
	topic topic
	key   string // fonts with the same topic and key share the finding
	order rune   // within its topic; for a character, its code

	// detail follows the key, and may differ from font to font. The font in which
	// the finding has the greatest weight speaks for the others.
	detail string
	weight int

	unnamed bool // the key only tells it from others, and is not shown
}

type findings []finding

// add passes over an empty key.
func (all *findings) add(t topic, keys ...string) {
	for _, key := range keys {
		if key != "" {
			*all = append(*all, finding{topic: t, key: key})
		}
	}
}

// addDetail is for what fonts share even where their numbers differ.
func (all *findings) addDetail(t topic, detail string, weight int) {
	*all = append(*all, finding{topic: t, detail: detail, weight: weight})
}

func (all *findings) addIfChanged(t topic, prefix, old, new string) {
	if old != new {
		all.add(t, prefix+fromTo(old, new))
	}
}

func fromTo(old, new string) string { return cmp.Or(old, "none") + " → " + cmp.Or(new, "none") }

func findingsOf(p compare.Pair) (all findings) {
	if p.Same() {
		return nil
	}
	all.addFile(p)
	all.addHeaders(p)
	all.add(lineSpacing, lineChanges(p)...)
	all.addGlyphs(p)
	all.addKerning(p)
	all.add(featuresRemoved, p.Features.Removed...)
	all.add(featuresAdded, p.Features.Added...)
	all.addAxes(p.Old.Space, p.New.Space)
	all.addInstances(p.Old.Space, p.New.Space)
	all.addNames(p)
	all.add(alsoDiffers, otherAspects(p, all)...)
	all.add(note, caveats(p)...)
	return all
}

func (all *findings) addFile(p compare.Pair) {
	if p.Renamed {
		all.add(renamed, fromTo(p.Old.Place, p.New.Place))
	}
	if p.Reordered {
		all.add(reordered, fmt.Sprintf("%s was font %d, and is font %d", fontName(p.New), p.Old.Member+1, p.New.Member+1))
	}
}

func (all *findings) addHeaders(p compare.Pair) {
	old, new := p.Old, p.New
	all.addIfChanged(version, "", old.Number.String(), new.Number.String())
	all.addIfChanged(embedding, "", old.Embedding, new.Embedding)
	all.addIfChanged(curves, "", old.Outlines, new.Outlines)
	all.addIfChanged(em, "", number(old.UnitsPerEm), number(new.UnitsPerEm))
	if len(old.Space.Axes) == 0 && len(new.Space.Axes) == 0 {
		all.addIfChanged(classes, "weight ", number(old.Classes.Weight), number(new.Classes.Weight))
		all.addIfChanged(classes, "width ", number(old.Classes.Width), number(new.Classes.Width))
	}
	all.addIfChanged(classes, "", slopeWord(old), slopeWord(new))
}

// lineChanges gives the numbers that changed in each table, as in "hhea ascender 900 → 1100".
func lineChanges(p compare.Pair) (changes []string) {
	where := at(p, p.LineSpacing.Spot)
	for _, c := range p.LineSpacing.Changes {
		var fields findings
		fields.addIfChanged(lineSpacing, "ascender ", number(c.Old.Ascender), number(c.New.Ascender))
		fields.addIfChanged(lineSpacing, "descender ", number(c.Old.Descender), number(c.New.Descender))
		fields.addIfChanged(lineSpacing, "line gap ", number(c.Old.LineGap), number(c.New.LineGap))
		var parts []string
		for _, field := range fields {
			parts = append(parts, field.key)
		}
		changes = append(changes, c.Table+" "+cmp.Or(strings.Join(parts, ", "), "numbers kept on another em")+where)
	}
	switch old, new := p.LineSpacing.OldUsesTypo, p.LineSpacing.NewUsesTypo; {
	case new && !old:
		changes = append(changes, "USE_TYPO_METRICS off → on")
	case old && !new:
		changes = append(changes, "USE_TYPO_METRICS on → off")
	}
	return changes
}

// glyphTopics are the topics of a character, a variation sequence and any other glyph.
type glyphTopics struct{ character, sequence, other topic }

func (all *findings) addGlyphs(p compare.Pair) {
	g := p.Glyphs
	switch {
	case g == nil:
		all.add(notCompared, unread(p))
		return
	case p.NewIsSubset():
		all.addDetail(subset, fmt.Sprintf("the new font has %d of the old one's %d characters",
			p.New.Characters, p.Old.Characters), 0)
	case p.OldIsSubset():
		all.addDetail(subset, fmt.Sprintf("the old font has %d of the new one's %d characters",
			p.Old.Characters, p.New.Characters), 0)
	}
	if g.Moved > 0 {
		all.addDetail(moved, text.Count(g.Moved, "character")+" to or from other subsets of the style", g.Moved)
	}
	for _, glyph := range g.Removed {
		*all = append(*all, glyphFinding(glyph, glyphTopics{removed, sequencesRemoved, glyphsRemoved}))
	}
	for _, glyph := range g.Added {
		*all = append(*all, glyphFinding(glyph, glyphTopics{added, sequencesAdded, glyphsAdded}))
	}
	for _, glyph := range g.Redrawn {
		topics := glyphTopics{redrawn, sequencesChanged, glyphsRedrawn}
		if glyph.InColour {
			topics.character = recoloured
		}
		*all = append(*all, glyphFinding(glyph, topics))
	}
	all.addNotAtDefault(p)
	for _, glyph := range g.Respaced {
		f := glyphFinding(glyph, glyphTopics{respaced, sequencesChanged, glyphsRespaced})
		if glyph.IsEncoded() {
			f.detail = Respacing(glyph) + at(p, glyph.Spot)
		}
		*all = append(*all, f)
	}
}

// addNotAtDefault says where to look, for a reader who would open a variable font and see no change.
func (all *findings) addNotAtDefault(p compare.Pair) {
	isAtDefault := func(g compare.Glyph) bool { return g.Spot == 0 }
	others := slices.DeleteFunc(slices.Clone(compare.Encoded(p.Glyphs.Redrawn)), isAtDefault)
	if len(others) > 0 {
		count := text.Counted(len(others), "redrawn character", "is", "are")
		example := Code(others[0].Character) + " differs" + at(p, others[0].Spot)
		all.addDetail(notAtDefault, count+" the same at the default; "+example, len(others))
	}
}

func glyphFinding(g compare.Glyph, topics glyphTopics) finding {
	switch {
	case g.IsEncoded():
		return finding{topic: topics.character, key: Character(g.Character), order: g.Character}
	case g.Selector != 0:
		return finding{topic: topics.sequence, key: Codes(g), order: g.Character}
	case g.Name == "":
		return finding{topic: topics.other, key: fmt.Sprint(g.Old, g.New), order: 1, unnamed: true}
	}
	return finding{topic: topics.other, key: g.Name}
}

// Respacing gives a glyph's old and new widths, or else how far it has moved.
func Respacing(g compare.Glyph) string {
	switch old, new := number(g.OldWidth), number(g.NewWidth); {
	case old != new || g.Shift == 0:
		return fromTo(old, new)
	case g.Shift < 0:
		return "moved " + number(-g.Shift) + " left"
	}
	return "moved " + number(g.Shift) + " right"
}

// at names a spot, unless both fonts are at their defaults there.
func at(p compare.Pair, spot int) string {
	if name := SpotName(p, spot); name != "" {
		return " at " + name
	}
	return ""
}

// SpotName is empty where both fonts are at their defaults.
func SpotName(p compare.Pair, spot int) string {
	if spot >= len(p.Spots) {
		return ""
	}
	return text.Visible(p.Spots[spot].Name)
}

func (all *findings) addKerning(p compare.Pair) {
	k := p.Kerning
	if k.Changed == 0 {
		return
	}
	c := k.Largest
	largest := fmt.Sprintf("the largest %s %s: %s",
		asciiName(c.First), asciiName(c.Second), fromTo(number(c.Old), number(c.New)))
	if k.NewPairs == 0 {
		gone := fmt.Sprintf("all of it, from %s%s; %s", text.Count(k.OldPairs, "ASCII pair"), at(p, k.Spot), largest)
		all.addDetail(kerningRemoved, gone, k.OldPairs)
		return
	}
	changed := fmt.Sprintf("%s changed%s; %s", text.Count(k.Changed, "ASCII pair"), at(p, k.Spot), largest)
	all.addDetail(kerning, changed, max(c.New-c.Old, c.Old-c.New))
}

func asciiName(r rune) string {
	if r == ' ' {
		return "space"
	}
	return string(r)
}

func (all *findings) addAxes(old, new font.DesignSpace) {
	span := func(a font.Axis) string {
		return fmt.Sprintf("%s to %s (default %s)", number(a.Minimum), number(a.Maximum), number(a.Default))
	}
	for _, axis := range old.Axes {
		if n := new.Axis(axis.Tag); n >= 0 {
			all.addIfChanged(axesMoved, axis.Tag+" ", span(axis), span(new.Axes[n]))
		} else {
			all.add(axesRemoved, axis.Tag+" "+span(axis))
		}
	}
	for _, axis := range new.Axes {
		if old.Axis(axis.Tag) < 0 {
			all.add(axesAdded, axis.Tag+" "+span(axis))
		}
	}
}

// addInstances matches named instances by their names. Beside a static font, the axes say it all.
func (all *findings) addInstances(old, new font.DesignSpace) {
	if len(old.Axes) == 0 || len(new.Axes) == 0 {
		return
	}
	named := func(space font.DesignSpace, name string) int {
		return slices.IndexFunc(space.Instances, func(i font.Instance) bool { return i.Name == name })
	}
	for o, instance := range old.Instances {
		n := named(new, instance.Name)
		if n < 0 {
			all.add(instancesRemoved, instance.Name)
		}
		for i, axis := range old.Axes {
			if at := new.Axis(axis.Tag); at >= 0 && n >= 0 && named(old, instance.Name) == o {
				now := new.Instances[n].Location[at]
				all.addIfChanged(instancesMoved, instance.Name+" "+axis.Tag+" ", number(instance.Location[i]), number(now))
			}
		}
	}
	for _, instance := range new.Instances {
		if named(old, instance.Name) < 0 {
			all.add(instancesAdded, instance.Name)
		}
	}
}

func unread(p compare.Pair) string { return "Not compared: " + p.Unread + "." }

// caveats says what the comparison could not have seen.
func caveats(p compare.Pair) (notes []string) {
	if p.Kerning.Unread != "" {
		notes = append(notes, "Pairs of letters were not measured: "+p.Kerning.Unread+".")
	}
	if p.Glyphs == nil || len(p.Tables) == 0 {
		return notes
	}
	oldAxes, newAxes := p.Old.Space.Axes, p.New.Space.Axes
	sameTags := slices.EqualFunc(oldAxes, newAxes, func(a, b font.Axis) bool { return a.Tag == b.Tag })
	switch {
	case (len(oldAxes) == 0) != (len(newAxes) == 0):
		notes = append(notes, "The static font was held to the variable one at "+cmp.Or(SpotName(p, 0), "its default")+".")
	case !sameTags:
		notes = append(notes, "The two were compared along the axes that both have.")
	}
	if p.Glyphs.Tolerance > 0 {
		notes = append(notes, fmt.Sprintf(
			"They were converted or interpolated differently, so a change of up to %.2g units goes unseen.", p.Glyphs.Tolerance))
	}
	return notes
}
