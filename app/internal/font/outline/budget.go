package outline

import (
	"errors"

	"github.com/fontseal/fontseal/app/internal/font"
)

// Work is counted in points and charstring operators. Components and subroutines let a
// small font ask for billions, where real fonts take less than 10 for each of their bytes.
const (
	baseWork       = 1 << 23 // a fraction of a second
	drawingPerByte = 32
	loadingPerByte = 8
)

var errTooMuchWork = unreadable(errors.New("its glyphs repeat their parts far more than a real font's do"))

// budget is the work that a font may still ask for.
type budget struct{ left, bytes int }

func budgetFor(t font.Tables) budget {
	b := budget{left: baseWork, bytes: len(t[t.OutlineTable()]) + len(t["gvar"])}
	b.renew()
	return b
}

// renew allows for drawing every glyph again.
func (b *budget) renew() { b.left += drawingPerByte * b.bytes }

func (b *budget) spend(work int) error {
	if work > b.left {
		return errTooMuchWork
	}
	b.left -= work
	return nil
}

// WorkLeft falls with each point that is drawn, for a caller with a budget of its own.
func (f *Font) WorkLeft() int { return f.work.left }
