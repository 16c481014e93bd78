package specimen

import (
	"image/color"
	"slices"
	"strings"

	"github.com/go-text/typesetting/segmenter"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/specimen/figure"
)

// In ems.
const (
	leading       = 1.2  // from baseline to baseline, unless the ink needs more
	lineGap       = 0.04 // the least between the ink of two lines
	firstBaseline = 0.95
)

// block is lines of glyphs in font units, with its origin on the first baseline.
type block struct {
	ink        figure.Group
	advance    float64 // of the longest line
	unitsPerEm float64
	coloured   bool
}

// stack sets lines one beneath another, flush with the side that they start from.
// All are the same distance apart, at which no two touch.
func (c *compositor) stack(lines []shapedLine, ink color.NRGBA) (block, error) {
	b := block{unitsPerEm: float64(c.font.Face.Upem()), coloured: slices.ContainsFunc(lines, shapedLine.hasColours)}
	if b.coloured {
		ink = inkOnPaper
	}
	figures := make([]figure.Group, len(lines))
	step := leading * b.unitsPerEm
	descent := 0
	for i, line := range lines {
		for _, glyph := range line.glyphs {
			one, err := figure.Of(c.font, glyph.id, ink)
			if err != nil {
				return block{}, err
			}
			figures[i] = append(figures[i], figure.Moved(one, glyph.x, glyph.y))
		}
		bounds := figures[i].Bounds(outline.ToPixels(1, 0, 0))
		if i > 0 {
			step = max(step, float64(descent-bounds.Min.Y)+lineGap*b.unitsPerEm)
		}
		descent = bounds.Max.Y
		b.advance = max(b.advance, line.advance)
	}
	for i, line := range lines {
		indent := 0.0
		if c.rightToLeft {
			indent = b.advance - line.advance
		}
		b.ink = append(b.ink, figure.Moved(figures[i], indent, -step*float64(i)))
	}
	return b, nil
}

// wrap breaks the text into lines no longer than a measure in font units, but for
// a word that is longer by itself.
func (c *compositor) wrap(measure float64) []shapedLine {
	var words segmenter.Segmenter
	words.Init(c.text)
	var lines []shapedLine
	line := ""
	for breaks := words.LineIterator(); breaks.Next(); {
		word := string(breaks.Line().Text)
		if line != "" && c.line(strings.TrimRight(line+word, " ")).advance > measure {
			lines = append(lines, c.line(strings.TrimRight(line, " ")))
			line = ""
		}
		line += word
	}
	return append(lines, c.line(strings.TrimRight(line, " ")))
}

// balance is wrap with the narrowest measure that takes no more lines, which leaves
// no word alone in the last.
func (c *compositor) balance(measure float64) []shapedLine {
	const step, narrowest = 0.95, 0.5
	lines := c.wrap(measure)
	for share := step; share > narrowest; share *= step {
		narrower := c.wrap(measure * share)
		if len(narrower) > len(lines) {
			break
		}
		lines = narrower
	}
	return lines
}

// fill sets the text as large as the request's room allows. The sizes go down by
// half a line at a time: with steps so coarse, most styles of a family get one size,
// and can be compared.
func (c *compositor) fill(request Request) (block, frame, error) {
	const mostLines = 12 // past which painting shrinks the block as a whole
	height := float64(request.Height)
	for lines := 1.0; ; lines += 0.5 {
		room := request.frame(height/(lines*leading), height, firstBaseline)
		room.centred = true
		ems := float64(room.width) / room.em
		if c.whole().hasColours() {
			ems -= 2 * paperSides
		}
		b, err := c.stack(c.balance(ems*float64(c.font.Face.Upem())), request.Ink)
		if err != nil || lines >= mostLines || b.largestScale(room) >= b.fullScale(room) {
			return b, room, err
		}
	}
}
