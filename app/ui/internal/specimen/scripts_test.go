package specimen

import (
	"encoding/json"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/specimen/sample"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// Debian's fonts.
const (
	noto    = "/usr/share/fonts/truetype/noto/"
	notoCJK = "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc"
)

func needNoto(t *testing.T) {
	t.Helper()
	kit.NeedLinux(t, "Debian's Noto fonts")
	for _, path := range []string{noto + "NotoNastaliqUrdu-Regular.ttf", notoCJK} {
		if _, err := os.Stat(path); err != nil {
			kit.Skip(t, path)
		}
	}
}

func shapedByHarfBuzz(t *testing.T, path string, member int, s sample.Sample) []placedGlyph {
	t.Helper()
	t.Setenv("LC_ALL", "C.UTF-8") // hb-shape reads its arguments in the locale's encoding
	output := kit.Run(t, "", "hb-shape", "--no-glyph-names", "--output-format=json",
		"--face-index="+strconv.Itoa(member), "--language="+string(s.Language), path, s.Text)
	var glyphs []struct {
		G          font.GID
		DX, DY, AX float64
	}
	kit.Check(json.Unmarshal(output, &glyphs))
	var placed []placedGlyph
	x := 0.0
	for _, glyph := range glyphs {
		placed = append(placed, placedGlyph{glyph.G, x + glyph.DX, glyph.DY})
		x += glyph.AX
	}
	return placed
}

func TestEachFontGetsWordsOfItsScriptShapedAsHarfBuzzShapesThem(t *testing.T) {
	needNoto(t)
	kit.Need(t, "hb-shape")
	for _, c := range []struct {
		path   string
		member int
		want   language.Language
	}{
		{noto + "NotoSans-Regular.ttf", 0, "en"},
		{noto + "NotoNaskhArabic-Regular.ttf", 0, "ar"},
		{noto + "NotoNastaliqUrdu-Regular.ttf", 0, "ur"}, // joins that go-text's filters drop
		{noto + "NotoSansHebrew-Regular.ttf", 0, "he"},
		{noto + "NotoSansDevanagari-Regular.ttf", 0, "hi"},
		{noto + "NotoSansTamil-Regular.ttf", 0, "ta"},
		{noto + "NotoSansThai-Regular.ttf", 0, "th"},
		{noto + "NotoSerifEthiopic-Regular.ttf", 0, "am"}, // kerning that they drop
		{notoCJK, 0, "ja"},
		{notoCJK, 1, "ko"},
		{notoCJK, 2, "zh-cn"},
		{notoCJK, 3, "zh-tw"},
		{kit.Shared(t, cascadia), 0, "en"}, // has a feature that varies
	} {
		f := kit.Must(outline.Open(kit.Read(c.path), c.member))
		s := sample.For(f)
		if s.Language != c.want {
			t.Errorf("font %d of %s gets %q", c.member, c.path, s.Text)
		}
		got := newCompositor(f, s.Text, s.Language).whole().glyphs
		if want := shapedByHarfBuzz(t, c.path, c.member, s); !slices.Equal(got, want) {
			t.Errorf("%s gives\n%v, not\n%v", c.path, got, want)
		}
	}
}

func TestNastaliqIsSetLargeEnoughToReadAndItsLinesDoNotTouch(t *testing.T) {
	needNoto(t)
	f := kit.Must(outline.Open(kit.Read(noto, "NotoNastaliqUrdu-Regular.ttf"), 0))
	suited := sample.For(f)
	c := newCompositor(f, suited.Text, suited.Language)
	b, room, err := c.fill(sized(Request{Width: 860, Height: 310}))
	if err != nil || room.em < 40 || len(b.ink) < 2 {
		t.Fatalf("it is set at %v points in %d lines (%v)", room.em, len(b.ink), err)
	}
	first := b.ink[0].Bounds(outline.ToPixels(1, 0, 0))
	second := b.ink[1].Bounds(outline.ToPixels(1, 0, 0))
	const bearing = 150 // font units
	if first.Overlaps(second) || max(first.Max.X-second.Max.X, second.Max.X-first.Max.X) > bearing {
		t.Errorf("the lines touch, or are not flush right: %v and %v", first, second)
	}
}

func TestNastaliqKeepsAllItsInk(t *testing.T) {
	needNoto(t)
	line := drawHere(kit.Read(noto, "NotoNastaliqUrdu-Regular.ttf"), Request{Text: "کھینچیں پیچ"}).Sample
	if ink, _ := inkOf(line); !ink.In(line.Rect.Inset(1)) || ink.Dy() < line.Rect.Dy()*3/4 {
		t.Errorf("the ink is at %v in %v", ink, line.Rect)
	}
}
