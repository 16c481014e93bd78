// Package fingerprint says what a character looks like, in four bytes.
//
// A fingerprint depends on one font at one place on its axes, and on nothing else. It
// stays the same when a font is repacked, subset, hinted or decomposed, when its
// contours are reordered, reversed or started elsewhere, and when an instance is cut
// from it. docs/formats.md has the definition.
package fingerprint

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	gotext "github.com/go-text/typesetting/font"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// Version is that of the definition. Fingerprints are stored in catalogues, so any
// change to the result needs a new version beside this one.
const Version = 1

// ErrFallback is for a font such as Last Resort; see font.CharacterMap.IsFallback.
var ErrFallback = errors.New("it is a fallback font, which shows a few glyphs for a great many characters")

// Glyph is the fingerprint of one glyph.
type Glyph struct {
	Outline uint32 // 0 for a glyph with no ink
	Advance int32

	// Directions stands for which contours run against which. Outline ignores that,
	// though reversing one contour of an O fills its counter. It is never stored.
	Directions uint32

	// Curved tells a drawing from a bar or a box, which unrelated fonts can share.
	Curved bool
}

// Character is the fingerprint of one character.
type Character struct {
	Code rune
	Glyph
}

// Print is the fingerprints of a font at one place on its axes.
type Print struct {
	UnitsPerEm  int
	Characters  []Character  // in order
	Proportions []Proportion // of those among 0–9, A–Z and a–z that have ink, in order
}

// Reader takes a font's fingerprints. It is not safe for concurrent use.
type Reader struct {
	font.Tables

	stored      *stored       // or nil
	outlines    *outline.Font // nil until it is needed
	outlinesErr error

	unitsPerEm int
	scale      float64

	// Both hold what was found at the present location.
	known []knownGlyph
	parts map[gotext.GID]part

	// Kept for their memory.
	path   outline.Path
	points []point
	hasher hasher
}

type knownGlyph struct {
	Glyph
	known bool
}

// NewReader starts at the font's default location. The errors of its methods are
// package outline's.
func NewReader(tables font.Tables) *Reader {
	return &Reader{
		Tables:     tables,
		stored:     storedOf(tables),
		unitsPerEm: tables.UnitsPerEm(),
		scale:      1,
		known:      make([]knownGlyph, tables.GlyphCount()),
		parts:      map[gotext.GID]part{},
	}
}

// Outlines returns the font that is being read, for its paths and its glyphs' names.
// Move it only with Reader.MoveTo.
func (r *Reader) Outlines() (*outline.Font, error) {
	if r.outlines == nil && r.outlinesErr == nil {
		r.outlines, r.outlinesErr = outline.OpenForOutlines(r.Tables)
	}
	return r.outlines, r.outlinesErr
}

func (r *Reader) isMoved() bool { return r.outlines != nil && r.outlines.IsMoved() }

// MoveTo goes to a location, or with nil to the default.
func (r *Reader) MoveTo(location font.Location) error {
	if location == nil && r.outlines == nil {
		return nil
	}
	outlines, err := r.Outlines()
	if err != nil {
		return err
	}
	clear(r.known)
	clear(r.parts)
	return outlines.MoveTo(location)
}

func (r *Reader) advance(id uint16) (float32, error) {
	if r.outlines == nil {
		return float32(r.stored.metrics[id].Advance), nil
	}
	return r.outlines.Advance(gotext.GID(id))
}

// ScaleTo makes the fingerprints those of the font scaled to another em. That undoes
// a web kit's scaling from 1,000 units to 2,048.
func (r *Reader) ScaleTo(unitsPerEm int) {
	if unitsPerEm == r.unitsPerEm {
		return
	}
	clear(r.known)
	r.unitsPerEm = unitsPerEm
	r.scale = float64(unitsPerEm) / float64(max(1, r.UnitsPerEm()))
	if r.stored != nil {
		r.stored.scale = r.scale
	}
}

// Glyph returns a glyph's fingerprint.
func (r *Reader) Glyph(id uint16) (Glyph, error) {
	if int(id) < len(r.known) && r.known[id].known {
		return r.known[id].Glyph, nil
	}
	points, err := r.placed(gotext.GID(id))
	if err != nil {
		return Glyph{}, fmt.Errorf("glyph %d: %w", id, err)
	}
	advance, err := r.advance(id)
	if err != nil {
		return Glyph{}, fmt.Errorf("glyph %d: %w", id, err)
	}
	glyph := r.hasher.hash(points, r.scale)
	glyph.Advance = int32(round(round(float64(advance)) * r.scale))
	r.known[id] = knownGlyph{glyph, true}
	return glyph, nil
}

// Shape is like a glyph's Outline, but stays the same if the glyph is moved sideways.
// It is 0 for one that can't be read.
func (r *Reader) Shape(id uint16) uint32 {
	points, err := r.placed(gotext.GID(id))
	if err != nil || len(points) == 0 {
		return 0
	}
	left := slices.MinFunc(points, func(a, b point) int { return cmp.Compare(a.x, b.x) }).x
	for i := range points {
		points[i].x -= left
	}
	return r.hasher.hash(points, r.scale).Outline
}

// Print returns the fingerprints of some characters: those of the font's own map, or
// of another member of a collection that shares its glyphs.
func (r *Reader) Print(ctx context.Context, characters font.CharacterMap) (Print, error) {
	const stride = 256 // between two looks at ctx
	if characters.IsFallback(len(r.known)) {
		return Print{}, ErrFallback
	}
	p := Print{UnitsPerEm: r.unitsPerEm, Characters: make([]Character, 0, characters.Set().Len())}
	for code, id := range characters.All() {
		if len(p.Characters)%stride == 0 && ctx.Err() != nil {
			return Print{}, ctx.Err()
		}
		glyph, err := r.Glyph(id)
		if err != nil {
			return Print{}, err
		}
		p.Characters = append(p.Characters, Character{code, glyph})
		if glyph.Outline == 0 || !isMeasured(code) {
			continue
		}
		points, err := r.placed(gotext.GID(id))
		if err != nil {
			return Print{}, err
		}
		p.Proportions = append(p.Proportions, Proportion{code, glyph.Advance, inkBox(points, r.scale)})
	}
	return p, nil
}

// round takes halves upwards, as the OpenType specification and fontTools do.
func round(value float64) float64 { return math.Floor(value + 0.5) }

// Places returns where a font's copies are usually cut: its default, its named instances,
// and every hundred of its weight axis, which Google Fonts serves. The default comes
// first, and a place that the designer did not name has no name.
func Places(space font.DesignSpace) []font.Instance {
	const step, heaviest = 100, 1000
	places := []font.Instance{{Location: space.Default()}}
	add := func(place font.Instance) {
		at := slices.IndexFunc(places, func(p font.Instance) bool { return slices.Equal(p.Location, place.Location) })
		switch {
		case at < 0:
			places = append(places, place)
		case places[at].Name == "":
			places[at].Name = place.Name
		}
	}
	for _, instance := range space.Instances {
		add(instance)
	}
	if at := space.Axis("wght"); at >= 0 {
		for weight := float32(step); weight <= heaviest; weight += step {
			if space.Axes[at].Minimum <= weight && weight <= space.Axes[at].Maximum {
				location := space.Default()
				location[at] = weight
				add(font.Instance{Location: location})
			}
		}
	}
	return places
}
