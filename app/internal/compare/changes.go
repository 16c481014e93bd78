package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// drawings is two fonts, read in full.
type drawings struct {
	old, new   *drawing
	unitsPerEm float64 // of the new font
	scale      float64 // from the old font's units to the new one's
	tolerance  float64 // see Glyphs.Tolerance
}

func (c *glyphComparer) drawBoth(ctx context.Context, old, new member) (*drawings, error) {
	// Making quadratic curves of cubic ones moves them by a thousandth of the em, and
	// each font is rounded to its grid.
	const conversionError = 0.003
	both := &drawings{unitsPerEm: float64(new.tables.UnitsPerEm())}
	both.scale = both.unitsPerEm / float64(old.tables.UnitsPerEm())
	if !sameGrid(old.tables, new.tables) {
		both.tolerance = conversionError * both.unitsPerEm
	}
	var (
		drawers        sync.WaitGroup
		oldErr, newErr error
	)
	drawers.Go(func() { both.old, oldErr = c.old.draw(ctx, old, sharedSpace(old.Axes, new.Axes), c.step) })
	both.new, newErr = c.new.draw(ctx, new, sharedSpace(new.Axes, old.Axes), c.step)
	drawers.Wait()
	switch {
	case oldErr != nil:
		return nil, fmt.Errorf("in the old font, %w", oldErr)
	case newErr != nil:
		return nil, fmt.Errorf("in the new font, %w", newErr)
	}
	return both, nil
}

// change is what became of one glyph.
type change struct{ redrawn, respaced bool }

func (d *drawings) changes(ctx context.Context, pairs []glyphPair) ([]change, error) {
	changes := make([]change, len(pairs))
	for i, pair := range pairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		old, new := d.old.glyphs[pair.old], d.new.glyphs[pair.new]
		movedByHmtx := old.stored == new.stored && old.placed != new.placed
		c := &changes[i]
		c.redrawn = old.colours != new.colours || d.redrawnAtDefault(pair)
		c.respaced = movedByHmtx || d.widthsDiffer(float64(old.advance), float64(new.advance))
		if d.tolerance == 0 {
			c.redrawn = c.redrawn || old.outlineDeltas != new.outlineDeltas
			c.respaced = c.respaced || old.widthDeltas != new.widthDeltas
		}
	}
	if d.tolerance == 0 {
		return changes, nil
	}
	// Deltas of other points on another grid can't be compared, so the instances are.
	return changes, d.atEachInstance(func(string) error {
		for i, pair := range pairs {
			if err := ctx.Err(); err != nil {
				return err
			}
			c := &changes[i]
			c.redrawn = c.redrawn || !d.lookAlike(pair)
			c.respaced = c.respaced || math.Abs(d.old.advance(pair.old)*d.scale-d.new.advance(pair.new)) > d.tolerance
		}
		return nil
	})
}

func (d *drawings) redrawnAtDefault(pair glyphPair) bool {
	if d.tolerance > 0 {
		return !d.lookAlike(pair)
	}
	old, new := d.old.glyphs[pair.old], d.new.glyphs[pair.new]
	return old.stored != new.stored && old.placed != new.placed
}

func (d *drawings) lookAlike(pair glyphPair) bool {
	old, new := d.paths(pair)
	return alike(old, new, d.tolerance)
}

// widthsDiffer allows for rounding where the two ems are of different sizes.
func (d *drawings) widthsDiffer(old, new float64) bool {
	if d.scale == 1 {
		return old != new
	}
	return math.Abs(old*d.scale-new) > max(1, d.scale)
}

func (d *drawings) name(pair glyphPair) string {
	return cmp.Or(d.new.name(pair.new), d.old.name(pair.old))
}

// paths returns a glyph's two outlines, in the new font's units.
func (d *drawings) paths(pair glyphPair) (old, new outline.Path) {
	return d.old.path(pair.old).Transformed(outline.Matrix{XX: d.scale, YY: d.scale}), d.new.path(pair.new)
}
