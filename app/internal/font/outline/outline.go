// Package outline reads a font's glyph outlines whole, or refuses.
//
// It stands on go-text, which gives a part of some outlines with no error: a
// CFF2 glyph up to the end of its first subroutine, a TrueType composite less
// its missing components, nothing of an accented CFF glyph. Whatever draws or
// compares outlines therefore asks Font.Glyph, and never the face.
//
// The work of loading and of drawing is held to a budget in proportion to the font's size.
package outline

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/cff"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/sfnt"
)

// Every error of this package is one of these three, with details added.
var (
	// ErrUnsupported is for a sound font that uses something which we can't read.
	ErrUnsupported = errors.New("the font is sound, and the limit is ours")
	// ErrUnreadable is for a font that breaks its format's rules.
	ErrUnreadable = errors.New("the font's outlines can't be read")
	// ErrNoOutlines is for a font that has none, such as one of bitmaps alone.
	ErrNoOutlines = errors.New("the font has no outlines")
)

// Font is one font of a file, at one place in its design space. It is not safe
// for concurrent use.
type Font struct {
	font.Tables

	// Face gives the character map, glyph names, advances, colours and shaping.
	Face *gotext.Face

	numGlyphs int
	glyphs    glyphReader // nil if the font has no outlines
	work      budget

	space    font.DesignSpace
	spaceErr error
	avar     *tables.Avar // once readVariations has passed
	gvar     tables.Gvar

	glyf *glyf // or nil

	cff            *cff.CFF           // or nil
	standardGlyphs map[int]gotext.GID // see standardGlyph

	regions   []tables.VariationRegion // of a CFF2 table
	scalars   []float64                // of the regions, at scalarsAt
	scalarsAt []tables.Coord
}

// glyphReader reads a glyph from one of the three kinds of outline table.
// It may append to an empty path that it is given, for its memory.
type glyphReader func(id gotext.GID, into Path) (Path, error)

// Open reads a member, counted from 0, of a font file in any format that
// sfnt.Parse knows. A variable font starts at its default instance.
func Open(data []byte, member int) (_ *Font, err error) {
	defer catch(&err)
	packed, err := sfnt.Parse(data)
	if err != nil {
		return nil, unreadable(err)
	}
	file, err := font.Unpack(packed)
	if err != nil {
		return nil, unreadable(err)
	}
	loaders, err := opentype.NewLoaders(bytes.NewReader(file.Bytes()))
	if err != nil {
		return nil, unreadable(err)
	}
	if member < 0 || member >= len(loaders) {
		return nil, unreadable(fmt.Errorf("the file has no font %d", member+1))
	}
	return open(file.Font(member).Tables, func() (*gotext.Face, error) {
		loaded, err := gotext.NewFont(loaders[member])
		if err != nil {
			return nil, err
		}
		return gotext.NewFace(loaded), nil
	})
}

// emptyCmap stands in for a character map that is not needed, since go-text loads no font without one.
const emptyCmap = "\x00\x00\x00\x01\x00\x03\x00\x01\x00\x00\x00\x0C\x00\x06\x00\x0A\x00\x00\x00\x00\x00\x00"

// OpenForOutlines is Open for a caller that reads every glyph and sets no text.
// Its Face has advances, but no characters, layout or colours, which go-text would
// take long over, and no second copy of a CFF table.
func OpenForOutlines(all font.Tables) (_ *Font, err error) {
	defer catch(&err)
	needed := only(all, "head", "maxp", "hhea", "hmtx", "post", "fvar", "avar", "gvar", "HVAR")
	needed["cmap"] = []byte(emptyCmap)
	withGlyphs := only(all, "glyf", "loca")
	maps.Copy(withGlyphs, needed)
	if all.IsVariable() {
		return open(all, loaderOf(withGlyphs))
	}
	f, err := open(all, loaderOf(needed))
	if err == nil && f.glyf != nil {
		// go-text parses all of glyf at once, so that waits until a glyph is drawn.
		f.glyf.face = sync.OnceValues(loaderOf(withGlyphs))
	}
	return f, err
}

// only returns those of some tables that a font has.
func only(all font.Tables, tags ...string) font.Tables {
	kept := font.Tables{}
	for _, tag := range tags {
		if all.Has(tag) {
			kept[tag] = all[tag]
		}
	}
	return kept
}

// faceLoader has go-text load a font.
type faceLoader func() (*gotext.Face, error)

// loaderOf gives go-text some tables as if they were a whole font.
func loaderOf(t font.Tables) faceLoader {
	return func() (*gotext.Face, error) {
		var list []opentype.Table
		for tag, content := range t {
			list = append(list, opentype.Table{Tag: opentype.MustNewTag(tag), Content: content})
		}
		return gotext.ParseTTF(bytes.NewReader(opentype.WriteTTF(list)))
	}
}

func open(all font.Tables, load faceLoader) (_ *Font, err error) {
	f := &Font{Tables: all, numGlyphs: all.GlyphCount(), work: budgetFor(all)}
	f.space, f.spaceErr = all.DesignSpace()
	// This comes first, since it refuses what go-text would take too much memory to load.
	f.glyphs, err = f.chooseReader()
	if err != nil {
		return nil, err
	}
	f.Face, err = load()
	if err != nil {
		return nil, unreadable(err)
	}
	return f, nil
}

func (f *Font) chooseReader() (glyphReader, error) {
	if f.Has("VARC") {
		return nil, unsupported("variable composite glyphs")
	}
	switch f.OutlineTable() {
	case "CFF ":
		return f.cffReader()
	case "CFF2":
		return f.cff2Reader()
	case "glyf":
		return f.trueTypeReader()
	}
	return nil, nil
}

// NumGlyphs is one more than the last glyph's ID.
func (f *Font) NumGlyphs() int { return f.numGlyphs }

// Glyph returns a glyph's whole outline, which is empty for a space.
func (f *Font) Glyph(id gotext.GID) (Path, error) { return f.GlyphOver(id, nil) }

// GlyphOver is Glyph that may use the memory of a path which is no longer needed.
func (f *Font) GlyphOver(id gotext.GID, spent Path) (_ Path, err error) {
	defer catch(&err)
	if f.glyphs == nil {
		return nil, ErrNoOutlines
	}
	if id >= gotext.GID(f.numGlyphs) {
		return nil, unreadable(fmt.Errorf("there is no glyph %d", id))
	}
	return f.glyphs(id, spent[:0])
}

// Advance returns a glyph's width where the font now is.
func (f *Font) Advance(id gotext.GID) (_ float32, err error) {
	defer catch(&err)
	// Without HVAR, go-text draws the glyph to learn its width.
	if f.glyf != nil && f.IsMoved() && !f.Has("HVAR") {
		if err := f.payFor(id); err != nil {
			return 0, err
		}
	}
	return f.Face.HorizontalAdvance(id), nil
}

// GlyphName returns a glyph's name, or "" if it has none.
func (f *Font) GlyphName(id gotext.GID) string {
	defer catch(new(error)) // go-text v0.3.5 lets an index in post lead one past the last name
	if f.cff != nil {
		return f.cff.GlyphName(id)
	}
	return f.Face.GlyphName(id)
}

// PostNames returns the name that post gives each glyph, or nil unless it names them all.
func PostNames(all font.Tables) (names []string) {
	f, err := OpenForOutlines(only(all, "head", "maxp", "post"))
	if err != nil {
		return nil
	}
	for id := range gotext.GID(f.numGlyphs) {
		names = append(names, f.GlyphName(id))
	}
	if slices.Contains(names, "") {
		return nil
	}
	return names
}

func unreadable(cause error) error {
	return fmt.Errorf("%w: %w", ErrUnreadable, cause)
}

func unsupported(feature string) error {
	return fmt.Errorf("%w: we can't draw %s", ErrUnsupported, feature)
}

// catch turns a panic into an error. go-text trusts some of a font's offsets
// and indexes.
func catch(err *error) {
	if recover() != nil {
		*err = unreadable(errors.New("an offset or a count leads outside its table"))
	}
}
