package outline

import (
	"encoding/binary"
	"slices"

	gotext "github.com/go-text/typesetting/font"
)

// go-text parses all of glyf when it loads a font, which takes longer than drawing the few glyphs
// that differ between two versions. So OpenForOutlines leaves a static font's glyphs for later.

// Expect says which glyphs are about to be drawn, so that the others need not be loaded. Those
// can still be drawn, at the cost of loading all.
func (f *Font) Expect(ids []int) (err error) {
	defer catch(&err)
	if f.glyf == nil || f.glyf.loaded == nil || len(ids) == 0 {
		return nil
	}
	wanted := slices.Clone(f.glyf.loaded)
	for waiting := slices.Clone(ids); len(waiting) > 0; {
		id := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if id >= len(wanted) || wanted[id] {
			continue
		}
		wanted[id] = true
		for _, component := range f.glyf.glyphs[id].components {
			waiting = append(waiting, int(component.Glyph))
		}
	}
	return f.load(wanted)
}

// faceFor returns a face that can draw a TrueType glyph.
func (f *Font) faceFor(id gotext.GID) (*gotext.Face, error) {
	if f.glyf.loaded == nil {
		return f.Face, nil
	}
	if !f.glyf.loaded[id] {
		if err := f.load(slices.Repeat([]bool{true}, f.numGlyphs)); err != nil {
			return nil, err
		}
	}
	return f.glyf.face, nil
}

// load makes a face in which the glyphs that are not wanted are empty.
func (f *Font) load(wanted []bool) error {
	const indexToLocFormat = 50
	stored := f.Glyf()
	var glyphs []byte
	loca := make([]byte, 4, 4+4*len(wanted))
	for id, isWanted := range wanted {
		if isWanted {
			glyphs = append(glyphs, stored.Glyph(id)...)
		}
		loca = binary.BigEndian.AppendUint32(loca, uint32(len(glyphs)))
	}
	needed := only(f.Tables, "maxp", "hhea", "hmtx")
	needed["cmap"], needed["glyf"], needed["loca"] = []byte(emptyCmap), glyphs, loca
	needed["head"] = slices.Clone(f.Table("head"))
	binary.BigEndian.PutUint16(needed["head"][indexToLocFormat:], 1)
	loader, err := loaderOf(needed)
	if err != nil {
		return err
	}
	loaded, err := gotext.NewFont(loader)
	if err != nil {
		return unreadable(err)
	}
	f.glyf.face, f.glyf.loaded = gotext.NewFace(loaded), wanted
	return nil
}
