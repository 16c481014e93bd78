package specimen

import (
	"slices"
	"unicode"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/bidi"
)

// shapedLine is glyphs in their places, in font units.
type shapedLine struct {
	font    *outline.Font
	glyphs  []placedGlyph
	advance float64
	lacking []rune // the characters that became .notdef
}

type placedGlyph struct {
	id   font.GID
	x, y float64
}

// onlyFace is a font map with no fallback.
type onlyFace struct{ face *font.Face }

func (o onlyFace) ResolveFace(rune) *font.Face { return o.face }

// shape lays a text out in the direction of its first letter. With no language,
// the font's default forms are used.
func shape(f *outline.Font, text string, tongue language.Language) shapedLine {
	runes := []rune(text)
	runes = runes[:min(len(runes), MaxText)]
	for i, r := range runes {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) {
			runes[i] = ' '
		}
	}
	line := shapedLine{font: f}
	shaper := newShaper(f.Face)
	var segmenter shaping.Segmenter
	for _, run := range bidi.Runs(runes, bidi.StartsRightToLeft(runes)) {
		input := shaping.Input{Text: runes, RunStart: run.Start, RunEnd: run.End, Size: fixed.I(int(f.Face.Upem()))}
		if run.RightToLeft {
			input.Direction = di.DirectionRTL
		}
		byScript := segmenter.Split(input, onlyFace{f.Face})
		if run.RightToLeft {
			slices.Reverse(byScript)
		}
		for _, part := range byScript {
			part.Language = tongue
			line.add(shaper.ShapeNoExtents(part).Glyphs, runes)
		}
	}
	slices.Sort(line.lacking)
	line.lacking = slices.Compact(line.lacking)
	return line
}

func (l *shapedLine) add(glyphs []shaping.Glyph, text []rune) {
	units := func(length fixed.Int26_6) float64 { return float64(length) / 64 }
	for _, glyph := range glyphs {
		draws := glyph.GlyphID != font.EmptyGlyph
		if glyph.GlyphID == 0 {
			lacking := l.lackingOf(text[glyph.TextIndex():][:glyph.RunesCount()])
			l.lacking = append(l.lacking, lacking...)
			draws = len(lacking) > 0
		}
		if draws {
			l.glyphs = append(l.glyphs, placedGlyph{glyph.GlyphID, l.advance + units(glyph.XOffset), units(glyph.YOffset)})
		}
		l.advance += units(glyph.Advance)
	}
}

// lackingOf lets a font do without a space, as many fonts of icons do.
func (l *shapedLine) lackingOf(cluster []rune) []rune {
	return slices.DeleteFunc(slices.Clone(cluster), func(r rune) bool {
		glyph, _ := l.font.Face.NominalGlyph(r)
		return glyph != 0 || unicode.IsSpace(r)
	})
}
