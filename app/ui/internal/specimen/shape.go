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
	"github.com/fontseal/fontseal/app/ui/internal/specimen/figure"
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

// compositor sets one text, in the direction of its first letter.
type compositor struct {
	font        *outline.Font
	text        []rune
	tongue      language.Language // empty for the font's default forms
	rightToLeft bool

	shaper *shaping.HarfbuzzShaper
	shaped map[string]shapedLine // the lines that have been tried
}

func newCompositor(f *outline.Font, text string, tongue language.Language) *compositor {
	runes := []rune(text)
	runes = runes[:min(len(runes), MaxText)]
	for i, r := range runes {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) {
			runes[i] = ' '
		}
	}
	return &compositor{
		font: f, text: runes, tongue: tongue, rightToLeft: bidi.StartsRightToLeft(runes),
		shaper: f.NewShaper(), shaped: map[string]shapedLine{},
	}
}

// whole is all of the text in one line.
func (c *compositor) whole() shapedLine { return c.line(string(c.text)) }

// line shapes a part of the text.
func (c *compositor) line(part string) shapedLine {
	if line, tried := c.shaped[part]; tried {
		return line
	}
	f := c.font
	runes := []rune(part)
	line := shapedLine{font: f}
	var segmenter shaping.Segmenter
	for _, run := range bidi.Runs(runes, c.rightToLeft) {
		input := shaping.Input{Text: runes, RunStart: run.Start, RunEnd: run.End, Size: fixed.I(int(f.Face.Upem()))}
		if run.RightToLeft {
			input.Direction = di.DirectionRTL
		}
		byScript := segmenter.Split(input, onlyFace{f.Face})
		if run.RightToLeft {
			slices.Reverse(byScript)
		}
		for _, piece := range byScript {
			piece.Language = c.tongue
			line.add(c.shaper.ShapeNoExtents(piece).Glyphs, runes)
		}
	}
	slices.Sort(line.lacking)
	line.lacking = slices.Compact(line.lacking)
	c.shaped[part] = line
	return line
}

func (l shapedLine) hasColours() bool {
	return slices.ContainsFunc(l.glyphs, func(glyph placedGlyph) bool { return figure.HasColours(l.font, glyph.id) })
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
