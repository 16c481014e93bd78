package outline

import (
	"cmp"
	"errors"
	"fmt"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
)

const (
	// maxNesting is how deep go-text follows components before it drops them.
	maxNesting = 20
	// maxGlyphWork bounds one glyph, whose components could otherwise double at each depth.
	maxGlyphWork = 1 << 22
	// visitWork is what go-text spends on a glyph or a component before its first point.
	visitWork = 16

	glyphHeaderSize = 10
)

// Component is a glyph inside another. Its matrix has the offset at the default location.
type Component struct {
	Glyph  gotext.GID
	Matrix Matrix
	flags  uint16 // those that bear on where it is drawn
}

// MatrixOf returns the transform of a component that has a plain offset.
func MatrixOf(part tables.CompositeGlyphPart) Matrix {
	s := part.Scale
	dx, dy := part.ArgsAsTranslation()
	return Matrix{float64(s[0]), float64(s[1]), float64(s[2]), float64(s[3]), float64(dx), float64(dy)}
}

// glyf knows what each TrueType glyph is made of, and so what drawing it will take.
// The drawing is go-text's.
type glyf struct {
	glyphs []glyphCost
	face   faceLoader // of the face that draws them
}

type glyphCost struct {
	components []Component
	ownWork    int

	// With the components, once measure has been there.
	points, work, depth int
}

func (f *Font) trueTypeReader() (glyphReader, error) {
	if f.HasCubicGlyf() {
		return nil, unsupported("cubic curves in TrueType outlines")
	}
	f.glyf = &glyf{glyphs: make([]glyphCost, f.numGlyphs)}
	f.glyf.face = func() (*gotext.Face, error) { return f.Face, nil }
	loading := budget{left: baseWork + loadingPerByte*f.work.bytes}
	data, gvar := f.Glyf(), f.Read("gvar")
	for id := range f.glyf.glyphs {
		glyph := &f.glyf.glyphs[id]
		if err := cmp.Or(glyph.read(data.Glyph(id)), data.Err()); err != nil {
			return nil, unreadable(err)
		}
		glyph.ownWork = (visitWork + glyph.points + len(glyph.components)) * (1 + tupleCount(gvar, id))
		if err := loading.spend(glyph.ownWork); err != nil {
			return nil, err
		}
	}
	return f.trueTypeGlyph, nil
}

// read finds a glyph's components, or the number of its points.
func (g *glyphCost) read(data []byte) error {
	header := font.NewReader("glyf", data)
	switch contours := header.Int16(0); {
	case contours > 0:
		g.points = header.Uint16(glyphHeaderSize+2*(contours-1)) + 1
	case contours < 0:
		composite, _, err := tables.ParseCompositeGlyph(data[glyphHeaderSize:])
		g.components = make([]Component, 0, len(composite.Glyphs))
		for _, part := range composite.Glyphs {
			flags := part.Flags &^ (haveInstructions | overlapCompound)
			g.components = append(g.components, Component{gotext.GID(part.GlyphIndex), MatrixOf(part), flags})
		}
		return err
	}
	return nil
}

// tupleCount returns how many sets of deltas gvar has for a glyph.
func tupleCount(gvar *font.Reader, id int) int {
	const flagsAt, dataAt, offsetsAt, longOffsets, countMask = 14, 16, 20, 1, 0x0FFF
	offset := func(id int) int {
		if gvar.Uint16(flagsAt)&longOffsets != 0 {
			return gvar.Uint32(offsetsAt + 4*id)
		}
		return 2 * gvar.Uint16(offsetsAt+2*id)
	}
	if offset(id) == offset(id+1) {
		return 0
	}
	return gvar.Uint16(gvar.Uint32(dataAt)+offset(id)) & countMask
}

func (f *Font) trueTypeGlyph(id gotext.GID, _ Path) (Path, error) {
	if err := f.payFor(id); err != nil {
		return nil, err
	}
	face, err := f.glyf.face()
	if err != nil {
		return nil, unreadable(err)
	}
	glyph, ok := face.GlyphDataOutline(id)
	if !ok {
		return nil, unreadable(errors.New("the glyf table is damaged"))
	}
	return glyph.Segments, nil
}

func (f *Font) payFor(id gotext.GID) error {
	glyph, err := f.glyf.measure(id, 0)
	if err != nil {
		return unreadable(err)
	}
	return f.work.spend(glyph.work)
}

var errEndless = errors.New("a glyph's components have no end")

// measure adds up a glyph's work. It also finds the components that go-text would
// silently leave out: those that don't exist, and those that contain themselves.
func (g *glyf) measure(id gotext.GID, depth int) (*glyphCost, error) {
	if int(id) >= len(g.glyphs) {
		return nil, fmt.Errorf("a component is glyph %d, which does not exist", id)
	}
	glyph := &g.glyphs[id]
	if depth+glyph.depth > maxNesting {
		return nil, errEndless
	}
	if glyph.work > 0 {
		return glyph, nil
	}
	whole := *glyph
	whole.work = glyph.ownWork
	for _, component := range glyph.components {
		part, err := g.measure(component.Glyph, depth+1)
		if err != nil {
			return nil, err
		}
		whole.points += part.points
		whole.work += part.work + part.points // its points are copied at each depth
		whole.depth = max(whole.depth, part.depth+1)
		if whole.work > maxGlyphWork {
			return nil, errEndless
		}
	}
	*glyph = whole
	return glyph, nil
}

// Components returns the glyphs that a TrueType composite is made of, in the order in
// which its path has them, and none for any other glyph.
func (f *Font) Components(id gotext.GID) []Component {
	if f.glyf == nil {
		return nil
	}
	return f.glyf.glyphs[id].components
}
