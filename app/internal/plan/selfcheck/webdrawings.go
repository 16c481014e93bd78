package selfcheck

import (
	"context"
	"slices"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
	"github.com/fontseal/fontseal/app/internal/judge"
)

const (
	// drawingCopies is how many times its unpacked size a font takes while it is drawn,
	// with its web font beside it.
	drawingCopies = 16

	// conversionTolerance is how far, in ems, converting a letter's curves may move its edges.
	conversionTolerance = 0.004
)

// drawer reads the fonts of one style again, where their traits don't show whether
// they draw alike. A true web font never needs that, unless it was made separately.
type drawer struct {
	worker  *batch.Worker
	desktop map[*member]*drawnFont // nil for one that can't be drawn
}

type drawnFont struct {
	*fingerprint.Reader
	characters font.CharacterMap
}

func (d *drawer) open(m *member) *drawnFont {
	content, err := judge.Load(d.worker, m.file.Input, drawingCopies)
	if err != nil || content.Font == nil {
		return nil
	}
	file, err := font.Open(slices.Clone(content.Data)) // the worker uses its buffer again
	if err != nil || m.index >= file.Count() {
		return nil
	}
	one := file.Font(m.index)
	characters, err := one.CharacterMap()
	if err != nil {
		return nil
	}
	return &drawnFont{fingerprint.NewReader(one.Tables), characters}
}

// drawsOtherwise reports whether a web font is seen to have other outlines than a desktop
// font. What can't be drawn says nothing against it.
func (d *drawer) drawsOtherwise(ctx context.Context, web, desktop *member) bool {
	if ctx.Err() != nil {
		return false
	}
	if _, tried := d.desktop[desktop]; !tried {
		d.desktop[desktop] = d.open(desktop)
	}
	copied, original := d.open(web), d.desktop[desktop]
	if copied == nil || original == nil {
		return false
	}
	em := min(web.UnitsPerEm, desktop.UnitsPerEm)
	copied.ScaleTo(em)
	original.ScaleTo(em)
	// Only the letters' proportions survive a change of curves, or of the em.
	if web.TrueType != desktop.TrueType || web.UnitsPerEm != desktop.UnitsPerEm {
		return proportionsDiffer(ctx, copied, original)
	}
	for _, place := range sharedExtremes(web.Space, desktop.Space) {
		moved := place == nil || copied.MoveTo(place) == nil && original.MoveTo(place) == nil
		differs := moved && outlinesDiffer(ctx, copied, original, web.Kept.Hmtx == desktop.Kept.Hmtx)
		if place != nil {
			_ = original.MoveTo(nil) // the default is never refused
		}
		if differs {
			return true
		}
	}
	return false
}

// sharedExtremes returns nil for the default, and the ends of the axes of two fonts that
// have the same ones. If they don't, their defaults differ too, and it returns nothing.
func sharedExtremes(web, desktop font.DesignSpace) []font.Location {
	const mostAxes = 8
	sameRange := func(a, b font.Axis) bool {
		return a.Tag == b.Tag && a.Minimum == b.Minimum && a.Default == b.Default && a.Maximum == b.Maximum
	}
	if !slices.EqualFunc(web.Axes, desktop.Axes, sameRange) {
		return nil
	}
	places := []font.Location{nil}
	for i, axis := range web.Axes[:min(len(web.Axes), mostAxes)] {
		for _, end := range []float32{axis.Minimum, axis.Maximum} {
			if end != axis.Default {
				place := web.Default()
				place[i] = end
				places = append(places, place)
			}
		}
	}
	return places
}

// outlinesDiffer lets a glyph move sideways where both fonts state the same side bearings.
// That comes of a converter working out the glyphs' bounding boxes anew.
func outlinesDiffer(ctx context.Context, web, desktop *drawnFont, sameBearings bool) bool {
	taken, _ := web.Print(ctx, web.characters)
	return slices.ContainsFunc(taken.Characters, func(c fingerprint.Character) bool {
		id, found := desktop.characters.Glyph(c.Code)
		if !found || unicode.IsControl(c.Code) {
			return false
		}
		glyph, err := desktop.Glyph(id)
		if err != nil || glyph.Outline == c.Outline {
			return false
		}
		own, _ := web.characters.Glyph(c.Code)
		return !sameBearings || web.Shape(own) != desktop.Shape(id)
	})
}

func proportionsDiffer(ctx context.Context, web, desktop *drawnFont) bool {
	own, _ := web.Print(ctx, web.characters.UpTo(unicode.MaxASCII))
	other, _ := desktop.Print(ctx, desktop.characters.UpTo(unicode.MaxASCII))
	for distance := range own.Distances(other) {
		if distance > conversionTolerance {
			return true
		}
	}
	return false
}
