package specimen

import (
	"bytes"
	"cmp"
	"context"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const (
	sourceSans = "cases/files/cff2-subroutines.otf"
	cascadia   = "corpus/signed/CascadiaMonoItalic.ttf"
)

var green = color.NRGBA{G: 0xFF, A: 0xFF}

func TestMain(m *testing.M) {
	ServeIfChild()
	os.Exit(m.Run())
}

func sized(request Request) Request {
	request.NameSize = 30
	request.Width = cmp.Or(request.Width, 1600)
	request.Height = cmp.Or(request.Height, 40)
	request.Scale = 1
	request.Ink = green
	return request
}

func drawInChild(path string, request Request) (Specimen, error) {
	return Draw(context.Background(), os.DirFS(filepath.Dir(path)), filepath.Base(path), sized(request))
}

func drawHere(font []byte, request Request) Specimen {
	return kit.Must(render(sized(request), [][]byte{font}))
}

// smallFonts returns the fonts of testdata/fonts.py by name.
func smallFonts(t *testing.T) map[string][]byte {
	folder := t.TempDir()
	kit.Run(t, ".", kit.Python(t, "fontTools"), "testdata/fonts.py", folder)
	return kit.FilesIn(folder)
}

// inkOf returns where a picture has ink, and how much.
func inkOf(picture *image.NRGBA) (bounds image.Rectangle, amount int) {
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if alpha := picture.NRGBAAt(x, y).A; alpha > 0 {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
				amount += int(alpha)
			}
		}
	}
	return bounds, amount
}

func TestANameIsSetOnlyInAFontThatHasItsLetters(t *testing.T) {
	path := kit.Write(t.TempDir(), "font", kit.WOFF(goregular.TTF, "", ""))
	s := kit.Must(drawInChild(path, Request{Name: "Go Шрифт"}))
	if !strings.HasPrefix(s.Text, "The quick") || !slices.Contains(s.Name.Pix, 0xFF) || !slices.Contains(s.Sample.Pix, 0xFF) {
		t.Errorf("nothing is drawn for %q", s.Text)
	}
	if drawHere(goregular.TTF, Request{Name: "Go 字"}).Name != nil {
		t.Error("a name is set with a missing glyph")
	}
}

func TestAWOFF2IsSetAsTheFontThatItWasPackedFrom(t *testing.T) {
	kit.Need(t, "woff2_compress")
	folder := t.TempDir()
	kit.Run(t, folder, "woff2_compress", kit.Write(folder, "Go.ttf", goregular.TTF))
	if !slices.Equal(drawHere(kit.Read(folder, "Go.woff2"), Request{}).Sample.Pix, drawHere(goregular.TTF, Request{}).Sample.Pix) {
		t.Error("the two lines differ")
	}
}

func TestAFamilyIsDrawnTogetherThoughOneOfItsFontsCannotBe(t *testing.T) {
	files := fstest.MapFS{"good": {Data: goregular.TTF}, "bad": {Data: []byte("no font")}}
	var orders []Order
	for _, name := range []string{"good", "bad", "good"} {
		orders = append(orders, Order{File{files, name}, sized(Request{Name: strings.Repeat("n", 1+len(orders))})})
	}
	drawn := kit.Must(DrawAll(context.Background(), orders))
	if drawn[1].Name != nil || drawn[2].Name.Rect.Dx() < 2*drawn[0].Name.Rect.Dx() {
		t.Errorf("the names are %q, %q and %q", drawn[0].Title, drawn[1].Title, drawn[2].Title)
	}
}

func TestTheChildSaysWhyAFileHasNoSpecimen(t *testing.T) {
	_, err := drawInChild(kit.Write(t.TempDir(), "font", []byte("not a font at all")), Request{})
	if err == nil || !strings.Contains(err.Error(), "not an OpenType font") {
		t.Errorf("got %v", err)
	}
}

func TestAFontWhoseOutlinesAreLostGivesNoBlankSpecimen(t *testing.T) {
	font := slices.Clone(goregular.TTF)
	at, length := kit.Place(font, "loca")
	clear(font[at:][:length])
	if s := drawHere(font, Request{Name: "Go"}); s.Sample != nil || s.Name != nil || s.NoSample != errNoInk.Error() {
		t.Errorf("a blank line counts as a specimen: %q", s.NoSample)
	}
}

func TestAFontWhoseFeaturesCantBeReadIsNotDrawnWithoutThem(t *testing.T) {
	for _, tag := range []string{"GSUB", "GPOS"} {
		font := kit.Read(kit.Shared(t, cascadia))
		at, _ := kit.Place(font, tag)
		const lookupListOffset = 8
		copy(font[at+lookupListOffset:], "\x00\x08")
		if s := drawHere(font, Request{}); s.Sample != nil || !strings.Contains(s.NoSample, tag) {
			t.Errorf("with a damaged %s: %q", tag, s.NoSample)
		}
	}
}

func TestASymbolFontsNameIsNotSetInIt(t *testing.T) {
	font := slices.Clone(goregular.TTF)
	at, _ := kit.Place(font, "OS/2")
	font[at+30] = 12 // the family class of symbols
	if s := drawHere(font, Request{Name: "Go"}); s.Name != nil || s.Sample == nil {
		t.Errorf("the name is set in symbols, or there is no line: %q", s.NoSample)
	}
}

func TestInkIsNeverCropped(t *testing.T) {
	outsize := smallFonts(t)["outsize"]
	for text, squares := range map[string]int{"A": 1, "B": 1, "C": 1, strings.Repeat("A", MaxText): MaxText} {
		line := drawHere(outsize, Request{Text: text}).Sample
		ink, _ := inkOf(line)
		if line.Rect.Dy() != 40 || line.Rect.Dx() > maxWidth+4 || !ink.In(line.Rect.Inset(1)) {
			t.Errorf("%.3s has ink at %v in %v", text, ink, line.Rect)
		}
		if side := ink.Dx() / squares; side < 11 || side < ink.Dy()-1 || side > ink.Dy()+1 {
			t.Errorf("%.3s is not %d squares but %v", text, squares, ink.Size())
		}
	}
}

func TestColourGlyphsAreInTheirColoursOrRefusedInWords(t *testing.T) {
	fonts := smallFonts(t)
	red := color.NRGBA{R: 0xFF, A: 0xFF}
	blue := color.NRGBA{B: 0xFF, A: 0xFF}
	for _, name := range []string{"layers", "linear", "radial", "sweep", "turned", "composite", "bitmap"} {
		s := drawHere(fonts[name], Request{Text: "A"})
		if s.Sample == nil {
			t.Errorf("%s: %s", name, s.NoSample)
			continue
		}
		got := []color.NRGBA{s.Sample.NRGBAAt(14, 16), s.Sample.NRGBAAt(36, 16), s.Sample.NRGBAAt(25, 38)}
		if !slices.Equal(got, []color.NRGBA{red, blue, paper}) {
			t.Errorf("%s is %v on the left, on the right and below", name, got)
		}
	}
	for name, want := range map[string]string{
		"svg":      "the limit is ours: we can't show its colours",
		"hue":      "the limit is ours: we can't show the way in which it blends",
		"circular": "have no end",
		"edgeless": "has no edge",
	} {
		s := drawHere(fonts[name], Request{Name: "A", Text: "A"})
		if s.Sample != nil || s.Name != nil || !strings.Contains(s.NoSample, want) {
			t.Errorf("%s is drawn, or says %q", name, s.NoSample)
		}
	}
}

func TestAColourFontThatAlsoHasBlackLettersShowsItsColours(t *testing.T) {
	s := drawHere(smallFonts(t)["lettered"], Request{Height: 100})
	if !strings.HasPrefix(s.Text, "★ THE QUICK") {
		t.Errorf("the sample is %q", s.Text)
	}
	if red := []byte{0xFF, 0, 0, 0xFF}; !bytes.Contains(s.Sample.Pix, bytes.Repeat(red, 3)) {
		t.Error("the sample has no red")
	}
}

func TestTheSampleFillsItsRoomAndStaysInIt(t *testing.T) {
	amount := 0
	for _, room := range []Request{{Width: 300, Height: 80}, {Width: 600, Height: 150}, {Width: 860, Height: 310}} {
		picture := drawHere(goregular.TTF, room).Sample
		ink, more := inkOf(picture)
		size := picture.Rect.Size()
		if size.X > int(room.Width) || size.Y != int(room.Height) || !ink.In(picture.Rect.Inset(1)) {
			t.Errorf("in %v by %v, the ink is at %v in %v", room.Width, room.Height, ink, size)
		}
		if ink.Dx() < int(room.Width)*2/3 || ink.Dy() < int(room.Height)/2 || more < 2*amount {
			t.Errorf("in %v by %v, the ink takes only %v", room.Width, room.Height, ink.Size())
		}
		amount = more
	}
}

func TestAVariableFontIsDrawnAndTitledAtAnInstance(t *testing.T) {
	for _, c := range []struct {
		file, byDefault, boldest string
	}{
		{sourceSans, "SourceSans3VF ExtraLight", "SourceSans3VF Black"},
		{cascadia, "Cascadia Mono Italic", "Cascadia Mono Bold Italic"},
	} {
		font := kit.Read(kit.Shared(t, c.file))
		first := drawHere(font, Request{NameInstance: true})
		last := drawHere(font, Request{NameInstance: true, Location: first.Space.Instances[len(first.Space.Instances)-1].Location})
		_, light := inkOf(first.Sample)
		_, bold := inkOf(last.Sample)
		if first.Title != c.byDefault || last.Title != c.boldest || bold < light*6/5 {
			t.Errorf("%q has %d of ink, and %q has %d", first.Title, light, last.Title, bold)
		}
	}
}

func TestTheUsersTextIsSetAndWhatTheFontLacksIsNamed(t *testing.T) {
	s := drawHere(goregular.TTF, Request{Text: "a字\n字 b\u200D"})
	if s.Sample == nil || s.Lacking != "字" {
		t.Errorf("%q is lacking; %s", s.Lacking, s.NoSample)
	}
	if s := drawHere(goregular.TTF, Request{Text: " "}); !strings.Contains(s.NoSample, "this text") {
		t.Errorf("a space is blamed on the font: %q", s.NoSample)
	}
}

func TestNumbersInRightToLeftTextAreInTheirPlace(t *testing.T) {
	f := kit.Must(outline.Open(kit.Read(kit.Shared(t, "corpus/unsigned/AmiriQuranColored.ttf")), 0))
	ids := func(texts ...string) (all []uint32) {
		for _, text := range texts {
			for _, glyph := range newCompositor(f, text, "").whole().glyphs {
				all = append(all, uint32(glyph.id))
			}
		}
		return all
	}
	if got, want := ids("د ١٢ ر"), ids("ر", " ", "١", "٢", " ", "د"); !slices.Equal(got, want) {
		t.Errorf("the glyphs are %v, not %v", got, want)
	}
}
