package font

import (
	"encoding/binary"
	"fmt"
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
		"Mac Roman":      {macRoman, macBytes, "[{196 3}]"},
		"segments":       {encoding{3, 1}, words(4, 0, 0, 6, 0, 0, 0, 66, 98, 0xFFFF, 0, 65, 97, 0xFFFF, 0xFFC0, 0, 1, 0, 4, 0, 0, 5), "[{65 1} {66 2} {98 5}]"},
		"trimmed":        {encoding{3, 0}, words(6, 0, 0, 0xF041, 2, 4, 900), "[{61505 4}]"},
		"groups":         {encoding{3, 10}, words(12, 0, 0, 0, 0, 0, 0, 1, 1, 0, 1, 1, 0, 7), "[{65536 7} {65537 8}]"},
		"one for many":   {encoding{0, 6}, words(13, 0, 0, 0, 0, 0, 0, 1, 0, 65, 0, 66, 0, 7), "[{65 7} {66 7}]"},
		"overlapping":    {encoding{3, 10}, words(12, 0, 0, 0, 0, 0, 0, 2, 0, 65, 0, 66, 0, 1, 0, 66, 0, 67, 0, 1), refused},
		"past Unicode":   {encoding{3, 10}, words(12, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0xFFFF, 0xFFFF, 0, 1), refused},
		"cut off":        {encoding{3, 1}, words(6, 0, 0, 65, 9, 1), refused},
		"only Shift-JIS": {encoding{3, 2}, words(6, 0, 0, 65, 1, 1), refused},
	} {
		cmap := append(words(0, 1, uint16(c.platform), uint16(c.id), 0, 12), c.subtable...)
		characters, err := Tables{"cmap": cmap, "maxp": words(0, 0x5000, 10)}.Characters()
		got := fmt.Sprint(characters)
		if err != nil {
			got = refused
		}
		if got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}

func TestVersionsAreOrderedAsDecimals(t *testing.T) {
	version := func(name string) Version { return VersionOf(sfnt.Info{Version: name}, nil) }
	for _, c := range []struct {
		a, b string
		want int
	}{
		{"Version 2.1", "2.100;hotconv 1.1.0", 0},
		{"Version 2.010", "Version 2.1", -1},
		{"Version 10.0", "Version 9.9", 1},
		{"1.2.10", "1.2.9", 1},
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
