package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	face "github.com/fontseal/fontseal/app/internal/font"
)

// glyphComparer compares the glyphs of the fonts in two files.
type glyphComparer struct {
	Options
	step     func(glyphs int)
	old, new drawingCache
}

// compare returns an error where some glyph could not be read.
func (c *glyphComparer) compare(ctx context.Context, old, new member) (*Glyphs, error) {
	if sameGlyphTables(old.tables, new.tables) {
		return &Glyphs{}, nil
	}
	oldCharacters, err := old.tables.Characters()
	if err != nil {
		return nil, fmt.Errorf("in the old font, %w", err)
	}
	newCharacters, err := new.tables.Characters()
	if err != nil {
		return nil, fmt.Errorf("in the new font, %w", err)
	}
	found := &Glyphs{}
	shared := found.matchCharacters(oldCharacters, newCharacters)
	if err := checkComparable(old, new, shared); err != nil {
		return nil, err
	}
	both, err := c.drawBoth(ctx, old, new)
	if err != nil {
		return nil, err
	}
	found.Tolerance = both.tolerance
	rest := matchUnencoded(both, oldCharacters, newCharacters, shared)
	found.Unencoded = rest.Unencoded

	pairs := append(shared, rest.pairs...)
	changes, err := both.changes(ctx, pairs)
	if err := cmp.Or(err, both.old.err, both.new.err); err != nil {
		return nil, err
	}
	var redrawn []glyphPair
	for i, pair := range pairs {
		change := changes[i]
		if change.redrawn {
			redrawn = append(redrawn, pair)
		}
		if pair.character == NoCharacter {
			if change.redrawn || change.respaced {
				found.Unencoded.Changed = append(found.Unencoded.Changed, both.name(pair))
			}
			continue
		}
		if change.redrawn {
			found.Redrawn = append(found.Redrawn, pair.character)
		}
		if change.respaced {
			found.Respaced = append(found.Respaced, pair.character)
		}
	}
	found.Overlays = both.overlays(redrawn, c.Overlays)
	if cmp.Or(both.old.err, both.new.err) != nil {
		found.Overlays = nil // a glyph is shown as its designer drew it, or not at all
	}
	return found, nil
}

// sameGlyphTables reports whether there is no need to draw: the same bytes give the same glyphs.
func sameGlyphTables(old, new face.Tables) bool {
	return glyphHeaders(old) == glyphHeaders(new) && sameBytes(old, new, glyphTables...) &&
		sameBytes(old, new, "cmap") && sameBytes(old, new, pictureTables(old, new)...)
}

// pictureTables returns the tags of the tables that hold glyphs as pictures which are
// not read. Beside outlines, black and white bitmaps are only a kind of hinting.
func pictureTables(old, new face.Tables) []string {
	tags := []string{"sbix", "CBDT", "CBLC"}
	if sharesSVGDocuments(old) || sharesSVGDocuments(new) {
		tags = append(tags, "SVG ")
	}
	if curvesOf(old) == "" || curvesOf(new) == "" {
		tags = append(tags, "EBDT", "EBLC", "bdat", "bloc")
	}
	return slices.DeleteFunc(tags, func(tag string) bool { return !old.Has(tag) && !new.Has(tag) })
}

// checkComparable finds the differences that could hide where nothing here reads.
func checkComparable(old, new member, shared []glyphPair) error {
	pictures := pictureTables(old.tables, new.tables)
	switch {
	case len(pictures) > 0 && (!sameBytes(old.tables, new.tables, pictures...) || renumbered(shared)):
		return errors.New("bitmaps or shared SVG documents differ, and those can't be told apart by glyph")
	case (hasVariableColours(old.tables) || hasVariableColours(new.tables)) && !sameBytes(old.tables, new.tables, "COLR"):
		return errors.New("the colour glyphs differ, and their variations are not read")
	case old.tables.UnitsPerEm() == 0 || new.tables.UnitsPerEm() == 0:
		return errors.New("a font does not state the size of its em")
	}
	for _, m := range []member{old, new} {
		if _, err := readAxes(m.tables); err != nil {
			return err
		}
	}
	return nil
}

// sameGrid reports whether two fonts' points can be compared one by one.
func sameGrid(old, new face.Tables) bool {
	return curvesOf(old) == curvesOf(new) && old.UnitsPerEm() == new.UnitsPerEm()
}

// glyphPair is a glyph in the old font and its counterpart in the new.
type glyphPair struct {
	old, new  int
	character rune // or NoCharacter
}

func renumbered(pairs []glyphPair) bool {
	return slices.ContainsFunc(pairs, func(p glyphPair) bool { return p.old != p.new })
}

// matchCharacters fills Added and Removed, and returns the characters that both fonts have.
func (g *Glyphs) matchCharacters(old, new []face.Character) (shared []glyphPair) {
	for len(old) > 0 || len(new) > 0 {
		switch {
		case len(new) == 0 || len(old) > 0 && old[0].Code < new[0].Code:
			g.Removed = append(g.Removed, old[0].Code)
			old = old[1:]
		case len(old) == 0 || new[0].Code < old[0].Code:
			g.Added = append(g.Added, new[0].Code)
			new = new[1:]
		default:
			shared = append(shared, glyphPair{int(old[0].Glyph), int(new[0].Glyph), old[0].Code})
			old = old[1:]
			new = new[1:]
		}
	}
	return shared
}
