package specimen

import (
	"context"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"unicode"

	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestMain(m *testing.M) {
	ServeIfChild()
	os.Exit(m.Run())
}

func tryDraw(path, name string) (Specimen, error) {
	request := Request{Name: name, NameSize: 30, LineSize: 18, Scale: 1, Ink: color.NRGBA{A: 0xFF}}
	return Draw(context.Background(), os.DirFS(filepath.Dir(path)), filepath.Base(path), request)
}

func draw(path, name string) Specimen { return kit.Must(tryDraw(path, name)) }

func TestANameIsSetOnlyInAFontThatHasItsLetters(t *testing.T) {
	path := kit.Write(t.TempDir(), "font", kit.WOFF(goregular.TTF, "", ""))
	if s := draw(path, "Go Шрифт"); s.Text != samples[0] || !slices.Contains(s.Name.Pix, 0xFF) || !slices.Contains(s.Line.Pix, 0xFF) {
		t.Errorf("nothing is drawn for %q", s.Text)
	}
	if draw(path, "Go 字").Name != nil {
		t.Error("a name is set with a missing glyph")
	}
}

func TestAWOFF2IsSetAsTheFontThatItWasPackedFrom(t *testing.T) {
	kit.Need(t, "woff2_compress")
	folder := t.TempDir()
	font := kit.Write(folder, "Go.ttf", goregular.TTF)
	kit.Run(t, folder, "woff2_compress", font)
	if !slices.Equal(draw(filepath.Join(folder, "Go.woff2"), "").Line.Pix, draw(font, "").Line.Pix) {
		t.Error("the two lines differ")
	}
}

func TestAFontWithoutLatinShowsItsOwnCharacters(t *testing.T) {
	for name, script := range map[string]*unicode.RangeTable{"unsigned/AmiriQuranColored.ttf": unicode.Arabic, "damaged/fa-regular-400.ttf": unicode.Co} {
		if s := draw(kit.Shared(t, "corpus/"+name), ""); !unicode.Is(script, []rune(s.Text)[0]) || slices.Max(s.Line.Pix) < 0x80 {
			t.Errorf("%s shows %q", name, s.Text)
		}
	}
}

func TestAFontWhoseOutlinesAreLostGivesNoBlankSpecimen(t *testing.T) {
	font := slices.Clone(goregular.TTF)
	at, length := kit.Place(font, "loca")
	clear(font[at:][:length])
	if _, err := tryDraw(kit.Write(t.TempDir(), "font", font), ""); err == nil {
		t.Error("a blank line counts as a specimen")
	}
}
