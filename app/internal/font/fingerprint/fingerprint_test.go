package fingerprint

import (
	"encoding/binary"
	"errors"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func readerOf(data []byte) (*Reader, font.CharacterMap) {
	f := kit.Must(font.Open(data)).Font(0)
	return NewReader(f.Tables), kit.Must(f.CharacterMap())
}

// Catalogues hold these values, so they must never change.
func TestVersion1StaysAsItIs(t *testing.T) {
	reader, characters := readerOf(goregular.TTF)
	for code, want := range map[rune]Glyph{
		' ': {Advance: 569},
		'H': {Outline: 0x5be909ee, Advance: 1479},
		'g': {Outline: 0x45daa856, Advance: 1139, Directions: 1, Curved: true},
	} {
		id, _ := characters.Glyph(code)
		if got := kit.Must(reader.Glyph(id)); got != want {
			t.Errorf("%q is %#v", code, got)
		}
	}
}

func TestCopiesThatDrawTheSameHaveTheSameFingerprints(t *testing.T) {
	path, folder := kit.Shared(t, "corpus/signed/CascadiaMonoItalic.ttf"), t.TempDir()
	kit.Run(t, ".", kit.Python(t, "fontTools", "brotli"), "testdata/copies.py", path, "600", folder)
	original, characters := readerOf(kit.Read(path))
	space := kit.Must(original.DesignSpace())
	location := space.Default()
	location[space.Axis("wght")] = 600
	kit.Check(original.MoveTo(location))
	for _, name := range []string{"instance.ttf", "rewritten.woff2", "scaled.ttf"} {
		reader, kept := readerOf(kit.Read(folder, name))
		reader.ScaleTo(original.unitsPerEm)
		copied := kit.Must(reader.Print(t.Context(), kept)).Characters
		var differing []rune
		for _, c := range copied {
			id, _ := characters.Glyph(c.Code)
			if kit.Must(original.Glyph(id)) != c.Glyph {
				differing = append(differing, c.Code)
			}
		}
		if len(copied) < 300 || len(differing) > 0 {
			t.Errorf("%s: of %d characters, these differ: %q", name, len(copied), string(differing))
		}
	}
}

func TestStoredPointsGiveTheFingerprintsOfDrawnOnes(t *testing.T) {
	for _, path := range kit.Must(filepath.Glob(filepath.Join(kit.Shared(t, "corpus/signed"), "*.ttf"))) {
		quick, characters := readerOf(kit.Read(path))
		drawn, _ := readerOf(kit.Read(path))
		drawn.stored = nil
		got, want := kit.Must(quick.Print(t.Context(), characters)), kit.Must(drawn.Print(t.Context(), characters))
		if !slices.Equal(got.Characters, want.Characters) || !slices.Equal(got.Proportions, want.Proportions) {
			t.Errorf("%s differs", path)
		}
		if quick.outlines != nil {
			t.Errorf("%s was drawn all the same", path)
		}
	}
}

func TestAnInkBoxHoldsTheCurvesAndNotTheirHandles(t *testing.T) {
	for name, c := range map[string]struct {
		points []point
		top    int32
	}{
		"quadratic": {[]point{{starts: true}, {x: 50, y: 100, kind: quadratic}, {x: 100}, {y: 900, starts: true}}, 50},
		"cubic":     {[]point{{y: 100, kind: cubic, starts: true}, {x: 100, y: 100, kind: cubic}, {x: 100}, {}}, 75},
	} {
		if got := inkBox(c.points, 1); got != [4]int32{0, 0, 100, c.top} {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestAMovedPointAndAReversedContourAreSeen(t *testing.T) {
	square := func(from, to float64) []point {
		return []point{{x: from, y: from, starts: true}, {x: from, y: to}, {x: to, y: to}, {x: to, y: from}}
	}
	var h hasher
	ring := slices.Concat(square(0, 90), square(30, 60))
	before := h.hash(ring, 1)
	ring[5], ring[7] = ring[7], ring[5]
	if after := h.hash(ring, 1); after.Outline != before.Outline || after.Directions == before.Directions {
		t.Errorf("reversed: %v became %v", before, after)
	}
	ring[2].x++
	if h.hash(ring, 1).Outline == before.Outline {
		t.Error("a moved point was not seen")
	}
}

func TestTheLeastRotationIsFoundWherePointsRepeat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		keys := make([]key, 1+random.IntN(9))
		for i := range keys {
			keys[i] = key(random.IntN(3))
		}
		var rotations [][]key
		for i := range keys {
			rotations = append(rotations, slices.Concat(keys[i:], keys[:i]))
		}
		if got := appendLeastRotation(nil, keys); !slices.Equal(got, slices.MinFunc(rotations, slices.Compare)) {
			t.Fatalf("%v gives %v", keys, got)
		}
	}
}

func TestASmallFontOfNestedComponentsIsRefused(t *testing.T) {
	const argumentsAreXY, more = 0x02, 0x20
	tables := kit.Must(font.Open(goregular.TTF)).Font(0).Tables
	composite := func(part, times int) []byte {
		words := []uint16{0xFFFF, 0, 0, 0, 0}
		words = append(words, slices.Repeat([]uint16{argumentsAreXY | more, uint16(part), 0}, times)...)
		words[len(words)-3] = argumentsAreXY
		return kit.Must(binary.Append(nil, binary.BigEndian, words))
	}
	simple := slices.Concat([]byte{0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 29, 0, 0}, slices.Repeat([]byte{0x37}, 90))
	all := [][]byte{simple, composite(0, 60), composite(1, 60)}
	var glyf []byte
	loca := []byte{0, 0}
	for id := range tables.GlyphCount() {
		glyph := composite(2, 1)
		if id < len(all) {
			glyph = all[id]
		}
		glyf = append(glyf, glyph...)
		loca = binary.BigEndian.AppendUint16(loca, uint16(len(glyf)/2))
	}
	tables["glyf"], tables["loca"] = glyf, loca
	_, err := NewReader(tables).Print(t.Context(), kit.Must(tables.CharacterMap()))
	if !errors.Is(err, outline.ErrUnreadable) {
		t.Errorf("got %v", err)
	}
}

// FuzzGlyphs overwrites a part of one table, since a whole font is too large to fuzz well.
func FuzzGlyphs(f *testing.F) {
	sound := kit.Must(font.Open(goregular.TTF)).Font(0).Tables
	tags := []string{"glyf", "loca", "hmtx", "cmap", "head", "maxp", "hhea"}
	f.Add(uint8(0), uint16(200), []byte{0xFF, 0xFF, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 40, 1, 1})
	f.Fuzz(func(t *testing.T, table uint8, at uint16, data []byte) {
		tables, tag := maps.Clone(sound), tags[int(table)%len(tags)]
		tables[tag] = slices.Clone(tables[tag])
		copy(tables[tag][int(at)%len(tables[tag]):], data)
		tables.OutlineSum()
		characters, _ := tables.CharacterMap()
		_, err := NewReader(tables).Print(t.Context(), characters.UpTo(0xFF))
		if err != nil && !errors.Is(err, outline.ErrUnreadable) && !errors.Is(err, outline.ErrUnsupported) {
			t.Error(err)
		}
	})
}
