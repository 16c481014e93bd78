package outline

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const (
	sourceSans     = "cases/files/cff2-subroutines.otf"
	adobePrototype = "corpus/unsigned/AdobeVFPrototype-Subset.otf"
)

// contour is a list of segments, each a list of coordinates.
type contour [][]float64

func contoursOf(path Path) []contour {
	var contours []contour
	for _, segment := range path {
		if segment.Op == opentype.SegmentOpMoveTo {
			contours = append(contours, nil)
		}
		var coordinates []float64
		for _, point := range segment.ArgsSlice() {
			coordinates = append(coordinates, float64(point.X), float64(point.Y))
		}
		last := len(contours) - 1
		contours[last] = append(contours[last], coordinates)
	}
	return contours
}

// near allows for fontTools not rounding a location to 14 bits.
func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 0.05 })
}

// sameContour allows ours the closing line that fontTools leaves implied.
func sameContour(ours, theirs contour) bool {
	if len(ours) == len(theirs)+1 && near(ours[0], ours[len(theirs)]) {
		ours = ours[:len(theirs)]
	}
	return slices.EqualFunc(ours, theirs, near)
}

func TestCFF2OutlinesAreThoseThatFontToolsDraws(t *testing.T) {
	python := kit.Python(t, "fontTools")
	for _, c := range []struct {
		file     string
		location font.Location
		segments int
	}{
		{sourceSans, font.Location{200}, 46691},
		{sourceSans, font.Location{650}, 46691},
		{adobePrototype, font.Location{900, 70}, 86},
	} {
		t.Run(fmt.Sprint(c.file, c.location), func(t *testing.T) {
			t.Parallel()
			path := kit.Shared(t, c.file)
			args := []string{"testdata/draw.py", path}
			for _, value := range c.location {
				args = append(args, fmt.Sprint(value))
			}
			var want [][]contour
			kit.Check(json.Unmarshal(kit.Run(t, ".", python, args...), &want))

			f := kit.Must(Open(kit.Read(path), 0))
			kit.Check(f.MoveTo(c.location))
			segments := 0
			for id := range f.NumGlyphs() {
				got := contoursOf(kit.Must(f.Glyph(gotext.GID(id))))
				if !slices.EqualFunc(got, want[id], sameContour) {
					t.Fatalf("glyph %d is\n%v, not\n%v", id, got, want[id])
				}
				segments += len(slices.Concat(want[id]...))
			}
			if segments != c.segments {
				t.Errorf("%d segments were compared, not %d", segments, c.segments)
			}
		})
	}
}

func TestADamagedCFF2TableIsReadOrRefusedWithoutAPanic(t *testing.T) {
	sound := kit.Read(kit.Shared(t, adobePrototype))
	start, length := kit.Place(sound, "CFF2")
	random := rand.New(rand.NewPCG(1, 2))
	refused := 0
	for range 300 {
		damaged := slices.Clone(sound)
		damaged[start+random.IntN(length)] = byte(random.Uint32())
		if err := readAll(damaged); errors.Is(err, ErrUnreadable) {
			refused++
		} else if err != nil {
			t.Fatal(err)
		}
	}
	if refused == 0 {
		t.Error("no damage was noticed")
	}
}

func readAll(file []byte) error {
	f, err := Open(file, 0)
	for id := 0; err == nil && id < f.NumGlyphs(); id++ {
		_, err = f.Glyph(gotext.GID(id))
	}
	return err
}

func TestEachFormOfFDSelectGivesEachGlyphItsFontDict(t *testing.T) {
	for _, data := range [][]byte{
		{0, 1, 1, 0},
		{3, 0, 2, 0, 0, 1, 0, 2, 0, 0, 3},
		{4, 0, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 3},
	} {
		got := make([]uint16, 3)
		if err := fillFDSelect(got, data); err != nil || !slices.Equal(got, []uint16{1, 1, 0}) {
			t.Errorf("format %d gives %v, %v", data[0], got, err)
		}
	}
}

func TestACompositeGlyphIsWholeOrRefused(t *testing.T) {
	sound := kit.Must(Open(goregular.TTF, 0))
	a, _ := sound.Face.NominalGlyph('A')
	b, _ := sound.Face.NominalGlyph('B')
	for name, c := range map[string]struct {
		component gotext.GID
		want      error
	}{
		"another glyph":   {b, nil},
		"a missing glyph": {0xFFF0, ErrUnreadable},
		"itself":          {a, ErrUnreadable},
	} {
		file := slices.Clone(goregular.TTF)
		glyfStart, _ := kit.Place(file, "glyf")
		offset := 2 * int(binary.BigEndian.Uint16(sound.Table("loca")[2*a:]))
		const argsAreXY = 2
		composite := []uint16{0xFFFF, 0, 0, 0, 0, argsAreXY, uint16(c.component), 0}
		kit.Must(binary.Encode(file[glyfStart+offset:], binary.BigEndian, composite))

		path, err := kit.Must(Open(file, 0)).Glyph(a)
		if !errors.Is(err, c.want) || err == nil && len(path) != len(kit.Must(sound.Glyph(b))) {
			t.Errorf("a glyph made of %s gives %d segments, %v", name, len(path), err)
		}
	}
}

func TestTheStandardEncodingHasItsAccentsInPlace(t *testing.T) {
	names := strings.Fields(standardEncoding)
	for code, name := range map[int]string{65: "A", 126: "asciitilde", 161: "exclamdown", 194: "acute", 207: "caron", 232: "Lslash", 245: "dotlessi", 251: "germandbls"} {
		if names[code-32] != name {
			t.Errorf("code %d is %s, want %s", code, names[code-32], name)
		}
	}
}

func TestSubroutinesThatMultiplyAreRefused(t *testing.T) {
	const firstSubroutine, call, back = 139 - 107, 29, 11
	table := &cffTable{charstrings: [][]byte{{firstSubroutine, call, 14}}, privates: []privateDict{{}}, fdSelect: []uint16{0}}
	for depth := range byte(8) {
		table.globalSubrs = append(table.globalSubrs, append(slices.Repeat([]byte{firstSubroutine + depth + 1, call}, 100), back))
	}
	table.globalSubrs = append(table.globalSubrs, []byte{back})
	if _, err := (&charstringRunner{table: table, work: &budget{left: baseWork}}).run(0, nil); !errors.Is(err, ErrUnreadable) || !strings.Contains(err.Error(), "no end") {
		t.Errorf("got %v", err)
	}
}

func TestALocationThatWouldBeMisdrawnIsRefused(t *testing.T) {
	for _, c := range []struct {
		table  string
		offset int
		want   error
	}{
		{"avar", 1, ErrUnsupported}, // its version
		{"gvar", 13, ErrUnreadable}, // its count of glyphs
	} {
		file := kit.Read(kit.Shared(t, "corpus/signed/CascadiaMonoItalic.ttf"))
		start, _ := kit.Place(file, c.table)
		file[start+c.offset] = 2
		if err := kit.Must(Open(file, 0)).MoveTo(font.Location{700, 1}); !errors.Is(err, c.want) {
			t.Errorf("with its %s changed: %v", c.table, err)
		}
	}
}

func TestAMaskIsInkWhereTheGlyphIs(t *testing.T) {
	f := kit.Must(Open(goregular.TTF, 0))
	o, _ := f.Face.NominalGlyph('O')
	path := kit.Must(f.Glyph(o)).Transformed(ToPixels(0.05, -300, 40))
	bounds := path.Bounds()
	mask := path.Mask(bounds)
	middle := bounds.Min.Add(bounds.Size().Div(2))
	stroke := image.Pt(bounds.Min.X+4, middle.Y)
	if mask.AlphaAt(middle.X, middle.Y).A != 0 || mask.AlphaAt(stroke.X, stroke.Y).A != 0xFF {
		t.Errorf("the O in %v has no counter, or no stroke", bounds)
	}
}

func TestFontDictsThatRepeatOneLargeSetOfSubroutinesAreRefused(t *testing.T) {
	const privateAndItsSubrs, fontDicts = "\x8D\x13", 200 // the subroutines are 2 bytes on
	index := func(items int, item string) []byte {
		data := []byte{byte(items >> 8), byte(items), 2}
		for i := range items + 1 {
			data = binary.BigEndian.AppendUint16(data, uint16(1+i*len(item)))
		}
		return append(data, strings.Repeat(item, items)...)
	}
	data := append([]byte(privateAndItsSubrs), index(10_000, "")...)
	top := dict{fdArrayKey: {float64(len(data))}}
	data = append(data, index(fontDicts, "\x8D\x8B\x12")...) // a private DICT of 2 bytes, at 0
	if err := (&cffTable{countSize: 2}).parseFontDicts(data, top); err == nil || !strings.Contains(err.Error(), "repeat") {
		t.Errorf("got %v", err)
	}
}
