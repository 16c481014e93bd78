package compare

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// maxKerningSpots is enough for the default and the masters of nearly every variable font.
const maxKerningSpots = 9

// kerningCache holds what outline.Font.Kerning has measured.
type kerningCache struct{ once[[][]int] }

// kerned is one font, whose kerning can be measured.
type kerned struct {
	digest     digest // of all that its kerning depends on, but for the location
	characters []rune
	open       func() (*outline.Font, error)
}

func kernedOf(m member, characters []rune, sameAxes bool) kerned {
	k := kerned{characters: characters}
	if !outline.MayKern(m.tables) {
		return k
	}
	k.open = sync.OnceValues(func() (*outline.Font, error) { return outline.OpenForKerning(drawableTables(m, sameAxes)) })
	for _, tag := range append([]string{"avar"}, outline.KerningTables...) {
		k.digest = k.digest.and(digestOf(m.tables[tag]))
	}
	k.digest = k.digest.and(digestOf(fmt.Append(nil, m.Space.Axes, m.UnitsPerEm)))
	for _, code := range characters {
		glyph, _ := m.characters.Glyph(code)
		k.digest = k.digest.with(int(code), int(glyph))
	}
	return k
}

// measure returns nil for a font that has nothing to kern with.
func (c *kerningCache) measure(k kerned, at font.Location) ([][]int, error) {
	if k.digest == 0 {
		return nil, nil
	}
	return c.do(k.digest.and(digestOf(fmt.Append(nil, at))), func() ([][]int, error) {
		f, err := k.open()
		if err == nil {
			err = f.MoveTo(at)
		}
		if err != nil {
			return nil, err
		}
		return f.Kerning(k.characters)
	})
}

// compare measures two fonts' kerning at one spot after another, until some has changed.
func (c *kerningCache) compare(oldFont, newFont member, spots []spot) (found Kerning) {
	var characters []rune
	for code := ' '; code <= '~'; code++ {
		_, inOld := oldFont.characters.Glyph(code)
		_, inNew := newFont.characters.Glyph(code)
		if inOld && inNew {
			characters = append(characters, code)
		}
	}
	same := sameAxes(oldFont, newFont)
	old, new := kernedOf(oldFont, characters, same), kernedOf(newFont, characters, same)
	if len(characters) == 0 || old.digest == new.digest {
		return Kerning{}
	}
	scale := emScale(oldFont.Font, newFont.Font)
	for at := 0; at < min(len(spots), maxKerningSpots) && found.Changed == 0; at++ {
		var before, after [][]int
		var oldErr, newErr error
		together(
			func() { before, oldErr = c.measure(old, spots[at].Old) },
			func() { after, newErr = c.measure(new, spots[at].New) },
		)
		if err := cmp.Or(oldErr, newErr); err != nil {
			return Kerning{Unread: err.Error()}
		}
		// On the same axes, the same kerning is rounded in the same way.
		tolerance := widthTolerance(spot{drawn: same || spots[at].drawn}, scale)
		found = kerningChanges(characters, before, after, scale, tolerance)
		found.Spot = at
	}
	return found
}

func kerningChanges(characters []rune, before, after [][]int, scale, tolerance float32) (found Kerning) {
	kern := func(all [][]int, first, second int) int {
		if all == nil {
			return 0
		}
		return all[first][second]
	}
	largest := float32(0)
	for i, first := range characters {
		for n, second := range characters {
			old, new := kern(before, i, n), kern(after, i, n)
			if old != 0 {
				found.OldPairs++
			}
			if new != 0 {
				found.NewPairs++
			}
			size := distance(old, new, scale)
			if size <= tolerance {
				continue
			}
			found.Changed++
			if size > largest {
				largest = size
				found.Largest = KerningChange{first, second, old, new}
			}
		}
	}
	return found
}
