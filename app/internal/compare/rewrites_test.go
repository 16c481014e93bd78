package compare

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestARewriteRedrawsNothingAndAMovedPointRedrawsExactlyItsCharacters(t *testing.T) {
	const seeds = 40
	folder := t.TempDir()
	letters := kit.Write(folder, "Go.ttf", goregular.TTF)
	printed := kit.Run(t, "", kit.Python(t, "fontTools"), "testdata/rewrites.py", letters, folder, strconv.Itoa(seeds))
	moved := strings.Fields(string(printed))
	for seed := range seeds {
		read := func(which string) []byte { return kit.Read(folder, fmt.Sprintf("%d-%s.ttf", seed, which)) }
		if p := pairOf(t, read("drawn"), read("rewritten")); p.Same() || told(p) != "" {
			t.Errorf("seed %d, rewritten: %q in %q; %s", seed, told(p), p.Tables, p.Unread)
		}
		if got, want := told(pairOf(t, read("drawn"), read("moved"))), "redrawn "+moved[seed]; got != want {
			t.Errorf("seed %d: %q, want %q", seed, got, want)
		}
	}
}
