package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"maps"
	"slices"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/font"
)

// glyphComparer compares the glyphs of the fonts in two files.
type glyphComparer struct {
	step func(glyphs int)
	done *once[comparedGlyphs] // by all the comparers, or nil where no other has the style

	// The members of a CJK collection share 65,000 glyphs, and differ in their character maps.
	last      *drawings
	lastFonts match[member]
}

// comparedGlyphs is what became of two fonts' glyphs, and where they were drawn, if they had to be.
type comparedGlyphs struct {
	Glyphs
	spots []spot
}

// compare returns an error where some glyph could not be read. Other pairs may share the lists.
func (c *glyphComparer) compare(ctx context.Context, old, new member) (comparedGlyphs, error) {
	if sameGlyphs(old, new) && sameBytes(old.tables, new.tables, append(pictureTables(old, new), "cmap")...) {
		return comparedGlyphs{}, nil
	}
	if c.done == nil {
		return c.compareAfresh(ctx, old, new)
	}
	return c.done.do(contentDigest(old.tables).and(contentDigest(new.tables)), func() (comparedGlyphs, error) {
		return c.compareAfresh(ctx, old, new)
	})
}

// contentDigest is the same for a font however it is packed or signed.
func contentDigest(tables font.Tables) digest {
	var hash maphash.Hash
	hash.SetSeed(seed)
	tables.HashOutlines(&hash)
	sum := digest(hash.Sum64()).and(digestOf(tables.LastingHead(true)))
	for _, tag := range slices.Sorted(maps.Keys(tables)) {
		if !slices.Contains([]string{"DSIG", "head", "glyf", "loca"}, tag) {
			sum = sum.and(digestOf([]byte(tag))).and(digestOf(tables[tag]))
		}
	}
	return sum
}

func (c *glyphComparer) compareAfresh(ctx context.Context, old, new member) (found comparedGlyphs, _ error) {
	encoded, err := matchEncoded(old.tables, new.tables)
	if err := cmp.Or(err, checkComparable(old, new, encoded)); err != nil {
		return found, err
	}
	both, err := c.open(old, new, encoded)
	if err != nil {
		return found, err
	}
	all := append(encoded, matchUnencoded(both, encoded)...)
	var pairs []idPair
	for _, g := range all {
		if g.IsShared() {
			pairs = append(pairs, idPair{g.Old, g.New})
		}
	}
	if err := both.compare(ctx, pairs, c.step); err != nil {
		c.last = nil
		return found, err
	}
	recoloured, err := both.recoloured(pairs)
	if err != nil {
		return found, err
	}
	found = comparedGlyphs{Glyphs{Tolerance: both.unseen()}, both.spots}
	for _, g := range all {
		found.add(g, both, recoloured[idPair{g.Old, g.New}])
	}
	return found, nil
}

func (c *glyphComparer) open(old, new member, encoded []Glyph) (_ *drawings, err error) {
	const maxSamples = 12
	isLast := func(m, last member) bool { return sameGlyphs(m, last) && sameBytes(m.tables, last.tables, "post") }
	if c.last != nil && c.last.sameAxes && isLast(old, c.lastFonts.old) && isLast(new, c.lastFonts.new) {
		return c.last, nil
	}
	var letters, others []idPair
	for _, g := range encoded {
		if g.IsShared() && unicode.IsLetter(g.Character) && len(letters) < maxSamples {
			letters = append(letters, idPair{g.Old, g.New})
		} else if g.IsShared() && len(others) < maxSamples {
			others = append(others, idPair{g.Old, g.New})
		}
	}
	samples := slices.Concat(letters, others)
	c.lastFonts = match[member]{old, new}
	c.last, err = openDrawings(old, new, samples[:min(maxSamples, len(samples))])
	if err != nil {
		c.last = nil
	}
	return c.last, err
}

// IsShared reports whether both fonts have the glyph.
func (g Glyph) IsShared() bool { return g.Old != NoGlyph && g.New != NoGlyph }

// add puts a glyph on the lists that it belongs to, if any.
func (found *Glyphs) add(g Glyph, both *drawings, recoloured bool) {
	switch {
	case g.Old == NoGlyph:
		g.Name = both.new.name(g.New)
		found.Added = append(found.Added, g)
		return
	case g.New == NoGlyph:
		g.Name = both.old.name(g.Old)
		found.Removed = append(found.Removed, g)
		return
	}
	c := both.changes[idPair{g.Old, g.New}]
	if c.redrawn || recoloured {
		redrawn := g
		redrawn.Name = cmp.Or(both.new.name(g.New), both.old.name(g.Old))
		redrawn.InColour = !c.redrawn
		if c.redrawn {
			redrawn.Spot = c.redrawnAt
		}
		found.Redrawn = append(found.Redrawn, redrawn)
	}
	if c.respaced {
		g.Name = cmp.Or(both.new.name(g.New), both.old.name(g.Old))
		g.Spot = c.respacedAt
		g.OldWidth, g.NewWidth, g.Shift = c.oldWidth, c.newWidth, c.shift
		found.Respaced = append(found.Respaced, g)
	}
}

// sameGlyphs reports whether two fonts have the very same glyphs under the same IDs.
func sameGlyphs(a, b member) bool {
	return a.tables.HasOutlinesOf(b.tables) && sameBytes(a.tables, b.tables, "COLR", "CPAL", "SVG ")
}

// pictureTables returns the tags of the tables that hold glyphs as pictures which are not read.
func pictureTables(old, new member) []string {
	tags := []string{"sbix", "CBDT", "CBLC", "EBDT", "EBLC", "bdat", "bloc"}
	if sharesSVGDocuments(old.tables) || sharesSVGDocuments(new.tables) {
		tags = append(tags, "SVG ")
	}
	return slices.DeleteFunc(tags, func(tag string) bool { return !old.tables.Has(tag) && !new.tables.Has(tag) })
}

// checkComparable finds the differences that could hide where nothing here reads.
func checkComparable(old, new member, encoded []Glyph) error {
	pictures := pictureTables(old, new)
	variableColours := hasVariableColours(old.tables) || hasVariableColours(new.tables)
	switch {
	case len(pictures) > 0 && (!sameBytes(old.tables, new.tables, pictures...) || renumbered(encoded)):
		return errors.New("bitmaps or shared SVG documents differ, and those can't be told apart by glyph")
	case variableColours && !sameBytes(old.tables, new.tables, "COLR"):
		return errors.New("the colour glyphs differ, and their variations are not read")
	case old.UnitsPerEm == 0 || new.UnitsPerEm == 0:
		return errors.New("a font does not state the size of its em")
	}
	return nil
}

func renumbered(glyphs []Glyph) bool {
	return slices.ContainsFunc(glyphs, func(g Glyph) bool { return g.IsShared() && g.Old != g.New })
}

// matchEncoded returns the characters of either font, and then the variation sequences, with their glyphs.
func matchEncoded(old, new font.Tables) ([]Glyph, error) {
	oldMap, oldSequences, err := readEncoded(old)
	if err != nil {
		return nil, fmt.Errorf("in the old font, %w", err)
	}
	newMap, newSequences, err := readEncoded(new)
	if err != nil {
		return nil, fmt.Errorf("in the new font, %w", err)
	}
	id := func(glyph uint16, found bool) int {
		if !found {
			return NoGlyph
		}
		return int(glyph)
	}
	characters := oldMap.Set().Union(newMap.Set())
	all := make([]Glyph, 0, characters.Len())
	for code := range characters.All() {
		all = append(all, Glyph{Character: code, Old: id(oldMap.Glyph(code)), New: id(newMap.Glyph(code))})
	}
	sequences := slices.AppendSeq(slices.Collect(maps.Keys(oldSequences)), maps.Keys(newSequences))
	slices.SortFunc(sequences, func(a, b font.Sequence) int {
		return cmp.Or(cmp.Compare(a.Character, b.Character), cmp.Compare(a.Selector, b.Selector))
	})
	for _, s := range slices.Compact(sequences) {
		before, after := oldSequences[s], newSequences[s]
		all = append(all, Glyph{
			Character: s.Character, Selector: s.Selector, Old: id(before, before != 0), New: id(after, after != 0),
		})
	}
	return all, nil
}

func readEncoded(tables font.Tables) (font.CharacterMap, map[font.Sequence]uint16, error) {
	characters, err := tables.CharacterMap()
	if err != nil {
		return nil, nil, err
	}
	if characters.IsFallback(tables.GlyphCount()) {
		return nil, nil, errors.New("a few glyphs stand for a great many characters, as in a fallback font")
	}
	sequences, err := tables.Sequences(characters)
	return characters, sequences, err
}
