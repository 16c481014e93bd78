package compared

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/internal/text"
)

// Shelf is the glyphs that changed in one way, for the window to draw.
type Shelf struct {
	Title  string // such as "Redrawn"
	Glyphs []Exhibit
}

// Exhibit is a glyph with a font in which it changed.
type Exhibit struct {
	compare.Glyph
	Pair *compare.Pair
}

// Shelves returns every glyph that was removed, redrawn, respaced or added in some fonts. Each
// comes once, from the plainest style that has the change.
func Shelves(pairs []compare.Pair) (shelves []Shelf) {
	kinds := []struct {
		topic  topic
		glyphs func(*compare.Glyphs) []compare.Glyph
	}{
		{removed, func(g *compare.Glyphs) []compare.Glyph { return g.Removed }},
		{redrawn, func(g *compare.Glyphs) []compare.Glyph { return g.Redrawn }},
		{respaced, func(g *compare.Glyphs) []compare.Glyph { return g.Respaced }},
		{added, func(g *compare.Glyphs) []compare.Glyph { return g.Added }},
	}
	for _, kind := range kinds {
		shelf := Shelf{Title: kind.topic.label}
		seen := map[compare.Glyph]bool{}
		for _, i := range plainestFirst(pairs) {
			if pairs[i].Glyphs == nil {
				continue
			}
			for _, g := range kind.glyphs(pairs[i].Glyphs) {
				if !seen[identityOf(g)] {
					seen[identityOf(g)] = true
					shelf.Glyphs = append(shelf.Glyphs, Exhibit{g, &pairs[i]})
				}
			}
		}
		if len(shelf.Glyphs) > 0 {
			shelves = append(shelves, shelf)
		}
	}
	return shelves
}

// identityOf returns what a glyph has in common with its fellows in other styles.
func identityOf(g compare.Glyph) compare.Glyph {
	switch {
	case g.Character != compare.NoCharacter:
		return compare.Glyph{Character: g.Character, Selector: g.Selector}
	case g.Name != "":
		return compare.Glyph{Name: g.Name}
	}
	return compare.Glyph{Old: g.Old, New: g.New}
}

// Label is the glyph's name, or else its number.
func (e Exhibit) Label() string {
	id := e.New
	if id == compare.NoGlyph {
		id = e.Old
	}
	return cmp.Or(text.Visible(e.Name), fmt.Sprintf("glyph %d", id))
}

// Caption gives the glyph's character, and where it changed if not at the default.
func (e Exhibit) Caption() string {
	return strings.TrimSpace(Codes(e.Glyph) + " " + SpotName(*e.Pair, e.Spot))
}

// Origin says which font the glyph is drawn from, and what became of its width.
func (e Exhibit) Origin() string {
	origin := Title(*e.Pair) + at(*e.Pair, e.Spot)
	if e.OldWidth != e.NewWidth || e.Shift != 0 {
		origin += ": " + Respacing(e.Glyph)
	}
	return origin
}

// SideBearing writes a distance in a font's units.
func SideBearing(units int) string { return number(units) }
