package font

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func words(values ...uint16) []byte { return kit.Must(binary.Append(nil, binary.BigEndian, values)) }

func TestEachFormOfCharacterMapIsReadOrRefused(t *testing.T) {
	const refused = "refused"
	macBytes := append(words(0, 262, 0), make([]byte, 256)...)
	macBytes[6+0x80] = 3
	for name, c := range map[string]struct {
		encoding
		subtable []byte
		want     string
	}{
		"Mac Roman":       {macRoman, macBytes, "[{196 3}]"},
		"segments":        {encoding{3, 1}, words(4, 0, 0, 6, 0, 0, 0, 66, 98, 0xFFFF, 0, 65, 97, 0xFFFF, 0xFFC0, 0, 1, 0, 4, 0, 0, 5), "[{65 1} {66 2} {98 5}]"},
		"trimmed":         {encoding{3, 0}, words(6, 0, 0, 0xF041, 2, 4, 900), "[{61505 4}]"},
		"groups":          {encoding{3, 10}, words(12, 0, 0, 0, 0, 0, 0, 1, 1, 0, 1, 1, 0, 7), "[{65536 7} {65537 8}]"},
		"past the glyphs": {encoding{3, 10}, words(12, 0, 0, 0, 0, 0, 0, 1, 0, 65, 0x10, 0, 0, 8), "[{65 8} {66 9}]"},
		"one for many":    {encoding{0, 6}, words(13, 0, 0, 0, 0, 0, 0, 1, 0, 65, 0, 66, 0, 7), "[{65 7} {66 7}]"},
		"overlapping":     {encoding{3, 10}, words(12, 0, 0, 0, 0, 0, 0, 2, 0, 65, 0, 66, 0, 1, 0, 66, 0, 67, 0, 1), refused},
		"past Unicode":    {encoding{3, 10}, words(12, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0xFFFF, 0xFFFF, 0, 1), refused},
		"cut off":         {encoding{3, 1}, words(6, 0, 0, 65, 9, 1), refused},
		"only Shift-JIS":  {encoding{3, 2}, words(6, 0, 0, 65, 1, 1), refused},
	} {
		cmap := append(words(0, 1, uint16(c.platform), uint16(c.id), 0, 12), c.subtable...)
		characters, err := Tables{"cmap": cmap, "maxp": words(0, 0x5000, 10)}.CharacterMap()
		var pairs []string
		for code, glyph := range characters.All() {
			pairs = append(pairs, fmt.Sprintf("{%d %d}", code, glyph))
		}
		got := fmt.Sprint(pairs)
		if err != nil {
			got = refused
		}
		if got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}

func TestTheRevisionDecidesWhichVersionIsLater(t *testing.T) {
	for older, newer := range map[Version]Version{
		{"1.25", "1.250"}:  {"1.3", "1.300"},
		{"4.1", "1.000"}:   {"2.000", "2.000"}, // the first has its editor's version in its name
		{"1.000", "1.000"}: {"1.100", "1.000"},
		{"1.0.6", "1.000"}: {"2.001", "2.001"},
		{"2.9.0", "2.900"}: {"2.10.0", "2.100"},
		{"1.0", "1.000"}:   {"1.1", ""},
	} {
		if older.Compare(newer) >= 0 || newer.Compare(older) <= 0 {
			t.Errorf("%v is not before %v", older, newer)
		}
	}
}

func TestVersionsAreOrderedAsTheyAreMeant(t *testing.T) {
	version := func(name string) Version { return Font{Info: sfnt.Info{Version: name}}.Version() }
	for _, c := range []struct {
		a, b string
		want int
	}{
		{"Version 2.1", "2.100;hotconv 1.1.0", 0},
		{"Version 2.010", "Version 2.1", -1},
		{"Version 10.0", "Version 9.9", 1},
		{"1.2.10", "1.2.9", 1},
		{"2.10.0", "2.9.0", 1},
		{"2.100.0", "2.99.0", 1},
		{"3.11", "3.9", 1},
		{"1.05", "1.1", -1},
		{"1.207", "1.3", -1},
		{"", "1", -1},
	} {
		if got := version(c.a).Compare(version(c.b)); got != c.want {
			t.Errorf("%q to %q is %d", c.a, c.b, got)
		}
	}
}

func TestAStyleIsKnownWithoutItsTypographicNames(t *testing.T) {
	style := func(family, name string) Style { return StyleOf(sfnt.Info{Family: family, Style: name}) }
	if style("Acme Sans", "Semi Bold") != style("AcmeSans-SemiBold", "Regular") || style("Acme", "Light") == style("Acme", "Light Italic") {
		t.Error("styles are confused")
	}
}

func TestSetsAgreeWithTheirCharactersTakenOneByOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	setOf := func(has func(rune) bool) (set Set) {
		for code := range rune(24) {
			if has(code) {
				set = set.With(Range{code, code})
			}
		}
		return set
	}
	atRandom := func(rune) bool { return random.IntN(3) > 0 }
	for range 500 {
		a, b := setOf(atRandom), setOf(atRandom)
		if want := setOf(func(c rune) bool { return a.Has(c) && !b.Has(c) }); !slices.Equal(a.Minus(b), want) {
			t.Fatalf("%v less %v is %v", a, b, a.Minus(b))
		}
		if want := setOf(func(c rune) bool { return a.Has(c) || b.Has(c) }); !slices.Equal(a.Union(b), want) {
			t.Fatalf("%v with %v is %v", a, b, a.Union(b))
		}
	}
}

func TestAFontThatMapsEveryCharacterTakesOneRun(t *testing.T) {
	cmap := words(0, 1, 3, 10, 0, 12, 13, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0x10, 0xFFFF, 0, 1)
	characters := kit.Must(Tables{"cmap": cmap, "maxp": words(0, 0x5000, 2)}.CharacterMap())
	if len(characters) != 1 || characters.Set().Len() != 0x110000 || !characters.IsFallback(2) {
		t.Errorf("got %v", characters)
	}
}

func TestAVariableFontNamesItsAxesAndInstances(t *testing.T) {
	file := kit.Must(Open(kit.Read(kit.Shared(t, "cases/files/cff2-subroutines.otf"))))
	space := kit.Must(file.Font(0).DesignSpace())
	if want := []Axis{{"wght", "Weight", 200, 200, 900}}; !slices.Equal(space.Axes, want) {
		t.Errorf("the axes are %v", space.Axes)
	}
	last := space.Instances[len(space.Instances)-1]
	if last.Name != "Black" || !slices.Equal(last.Location, Location{900}) {
		t.Errorf("the last instance is %v", last)
	}
}
