package woff2

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func unpack(data []byte) (*sfnt.Font, error) {
	packed, err := sfnt.Parse(data)
	if err != nil {
		return nil, err
	}
	return Unpack(packed)
}

func tablesOf(font *sfnt.Font) (tables []kit.Table) {
	for _, t := range font.Members()[0].Tables {
		tables = append(tables, kit.Table{Tag: t.Tag, Data: font.Data(t)})
	}
	return tables
}

// byGoogle packs a font with the format's reference implementation.
func byGoogle(t *testing.T, font []byte) []byte {
	folder := t.TempDir()
	kit.Run(t, folder, "woff2_compress", kit.Write(folder, "font.ttf", font))
	return kit.Read(folder, "font.woff2")
}

// withFontTools runs a script on the files, whose paths it finds in sys.argv.
func withFontTools(t *testing.T, script string, paths ...string) {
	t.Helper()
	kit.Run(t, "", kit.Python(t, "fontTools", "brotli"), append([]string{"-c", "import sys\nfrom fontTools.ttLib import TTFont, woff2\n" + script}, paths...)...)
}

const sameFont = `
ours, theirs = TTFont(sys.argv[1], fontNumber=int(sys.argv[3])), TTFont(sys.argv[2])
assert sorted(ours.reader.keys()) == sorted(theirs.reader.keys())
for tag in set(theirs.reader.keys()) - {"glyf", "loca", "head"}:
    assert ours.reader[tag] == theirs.reader[tag], tag
if "glyf" in theirs:
    for name in theirs.getGlyphOrder():
        assert ours["glyf"][name] == theirs["glyf"][name], name
`

func wantSame(t *testing.T, ours *sfnt.Font, member string, theirs []byte) {
	t.Helper()
	folder := t.TempDir()
	withFontTools(t, sameFont, kit.Write(folder, "ours", ours.Bytes()), kit.Write(folder, "theirs", theirs), member)
}

func TestEveryGlyphComesOutAsFontToolsHasIt(t *testing.T) {
	// Go Regular is given what it lacks: a composite, an overlap, and the longest steps.
	const pack = `
from fontTools.pens.ttGlyphPen import TTGlyphPen
font = TTFont(sys.argv[1])
glyf, pen = font["glyf"], TTGlyphPen(font.getGlyphSet())
for matrix in (1, 0, 0, 1, 3, 400), (.5, 0, 0, .5, 1, 1), (.5, 0, 0, 1, 1, 1), (1, .5, 0, 1, 0, 0):
    pen.addComponent("A", matrix)
glyf["B"] = pen.glyph()
glyf["B"].program = glyf["A"].program
pen.moveTo((-9000, 0)), pen.lineTo((9000, 5000)), pen.lineTo((8000, -2000)), pen.closePath()
glyf["C"] = pen.glyph()
glyf["D"].flags[0] |= 0x40
for name in font.getGlyphOrder():
    glyf[name].recalcBounds(glyf)
    font["hmtx"][name] = font["hmtx"][name][0], glyf[name].xMin
font.save(sys.argv[1])
woff2.compress(sys.argv[1], sys.argv[2], transform_tables={"glyf", "loca", "hmtx"})
woff2.compress(sys.argv[1], sys.argv[3], transform_tables=set())
`
	folder := t.TempDir()
	source := kit.Write(folder, "a.ttf", goregular.TTF)
	transformed := filepath.Join(folder, "b")
	plain := filepath.Join(folder, "c")
	withFontTools(t, pack, source, transformed, plain)
	for _, packed := range [][]byte{kit.Read(transformed), kit.Read(plain), byGoogle(t, kit.Read(source))} {
		font := kit.Must(unpack(packed))
		wantSame(t, font, "0", packed)
		if font.Info(0).Name != "Go Regular" || !strings.HasPrefix(font.Info(0).Version, "Version 2.") {
			t.Errorf("got %+v", font.Info(0))
		}
	}
}

func TestARealFileAndItsDamagedCopies(t *testing.T) {
	whole := kit.Read(kit.Shared(t, "corpus/web/SourceSans3-ExtraLightIt.woff2"))
	font := kit.Must(unpack(whole))
	wantSame(t, font, "0", whole)
	if font.Info(0).Family != "Source Sans 3" || Check(kit.Must(sfnt.Parse(whole))) != nil {
		t.Errorf("got %+v", font.Info(0))
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		cut := 200 + r.IntN(len(whole)-210)
		zeroed := append(slices.Clone(whole[:cut]), make([]byte, len(whole)-cut)...)
		relabelled := slices.Clone(whole[:cut])
		be.PutUint32(relabelled[8:], uint32(cut))
		for _, data := range [][]byte{whole[:cut], zeroed, relabelled} {
			if packed, err := sfnt.Parse(data); err == nil && Check(packed) == nil {
				t.Errorf("a cut at %d goes unseen", cut)
			}
		}
		holed := slices.Clone(whole)
		clear(holed[cut/2 : cut/2+512])
		if _, err := unpack(holed); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("a hole at %d gives %v", cut/2, err)
		}
	}
}

func TestACollectionHasAllItsFonts(t *testing.T) {
	packed := byGoogle(t, kit.Collection(tablesOf(kit.Must(sfnt.Parse(goregular.TTF))), tablesOf(kit.Must(sfnt.Parse(gobold.TTF)))))
	font := kit.Must(unpack(packed))
	if len(kit.Must(sfnt.Parse(packed)).Members()) != 2 || font.Info(0).Name != "Go Regular" || font.Info(1).Name != "Go Bold" {
		t.Fatalf("got %+v", font.Members())
	}
	wantSame(t, font, "1", byGoogle(t, gobold.TTF))
}

func TestTablesComeOutAsTheyWentIn(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 50 {
		tables := append(kit.RandomTables(r), kit.Table{Tag: "DSIG", Data: make([]byte, i*3000)})
		got := tablesOf(kit.Must(unpack(kit.PackWOFF2(tables...))))
		if !slices.EqualFunc(got, tables, func(a, b kit.Table) bool { return a.Tag == b.Tag && bytes.Equal(a.Data, b.Data) }) {
			t.Fatalf("round %d differs", i)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	sound := kit.PackWOFF2(kit.Tables()...)
	edited := func(at int, with ...byte) []byte {
		return slices.Replace(slices.Clone(sound), at, at+len(with), with...)
	}
	for says, data := range map[string][]byte{
		"not hold an OpenType":   edited(4, 'x'),
		"out of place":           edited(31, 50),
		"other data follows":     edited(23, sound[23]-8),
		"packed in an unknown":   edited(48, 0x41, 0x81, 0x80, 0x80, 0, 54),
		"compressed data is":     edited(53, 53),
		"lists a table twice":    kit.PackWOFF2(kit.Head(), kit.Head()),
		`"head") is missing`:     kit.PackWOFF2(kit.Tables()[1:]...),
		`table "head" is garble`: kit.PackWOFF2(kit.Table{Tag: "head", Data: make([]byte, 54)}),
	} {
		if _, err := unpack(data); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestTheUnpackedSizeIsCapped(t *testing.T) {
	packed := kit.PackWOFF2(kit.Head(), kit.Table{Tag: "huge", Data: make([]byte, 1<<21)})
	packed[bytes.Index(packed, []byte("huge"))+4] = 0xFF // the first digit of its length
	if _, err := unpack(packed); !errors.Is(err, ErrTooLarge) || !errors.Is(Check(kit.Must(sfnt.Parse(packed))), ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func FuzzWOFF2(f *testing.F) {
	f.Add(kit.PackWOFF2(kit.Tables()...))
	// Fuzzing seldom gets through a Brotli stream, so the transforms get the input too.
	f.Add([]byte("\x00\x00\x00\x01\x00\x02\x00\x00" + "\x00\x00\x00\x04\x00\x00\x00\x01\x00\x00\x00\x02\x00\x00\x00\x04\x00\x00\x00\x06\x00\x00\x00\x0c\x00\x00\x00\x00" +
		"\x00\x01\xff\xff" + "\x02" + "\x01\x55" + "\x07\x08\x09\x00" + "\x00\x00\x00\x00\x01\x01" + "\x40\x00\x00\x0012345678" + "\x80"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if g, whole := restoreGlyphs(data); whole {
			restoreMetrics(data, data, g.xMins)
		}
		packed, err := sfnt.Parse(data)
		if err != nil || packed.Format() != sfnt.WOFF2 {
			return
		}
		if font, err := Unpack(packed); err == nil && (Check(packed) != nil || len(font.Members()) != len(packed.Members())) {
			t.Error("the file unpacks, but not as its directory says")
		}
	})
}
