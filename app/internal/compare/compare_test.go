package compare

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/nametable"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

// built holds the fonts of testdata/fonts.py, once a test has asked for them.
var built map[string][]byte

func fonts(t testing.TB) map[string][]byte {
	t.Helper()
	if built == nil {
		folder := t.TempDir()
		kit.Run(t, "", kit.Python(t, "fontTools", "brotli"), "testdata/fonts.py", folder)
		built = kit.FilesIn(folder)
	}
	return built
}

func compareBytes(t testing.TB, old, new []byte, options Options) (*Result, error) {
	folder := t.TempDir()
	return Paths(context.Background(), kit.Write(folder, "old.ttf", old), kit.Write(folder, "new.ttf", new), options)
}

func pairOf(t *testing.T, old, new []byte) Pair {
	t.Helper()
	result, err := compareBytes(t, old, new, Options{})
	if err != nil || len(result.Pairs) != 1 {
		t.Fatalf("got %+v, %v", result, err)
	}
	return result.Pairs[0]
}

// told gives what became of a pair's glyphs in a few words.
func told(p Pair) string {
	if p.Glyphs == nil {
		return "unread"
	}
	var parts []string
	add := func(what, which string) {
		if which != "" {
			parts = append(parts, what+" "+which)
		}
	}
	characters := func(all []Glyph) (codes string) {
		for _, g := range Encoded(all) {
			codes += string(g.Character)
		}
		return codes
	}
	others := func(all []Glyph) string {
		var names []string
		for _, g := range all[len(Encoded(all)):] {
			names = append(names, g.Name)
		}
		if len(names) == 0 {
			return ""
		}
		return fmt.Sprint(names)
	}
	add("added", characters(p.Glyphs.Added))
	add("removed", characters(p.Glyphs.Removed))
	add("redrawn", characters(p.Glyphs.Redrawn))
	add("respaced", characters(p.Glyphs.Respaced))
	add("came", others(p.Glyphs.Added))
	add("went", others(p.Glyphs.Removed))
	add("changed", others(p.Glyphs.Redrawn))
	add("moved", others(p.Glyphs.Respaced))
	return strings.Join(parts, ", ")
}

func TestEachKindOfChangeNamesItsCharactersAndNoOthers(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"plain.ttf", "shuffled.ttf", ""},
		{"plain.ttf", "unnamed.ttf", ""},
		{"plain.ttf", "unnamed-shuffled.ttf", ""},
		{"plain.ttf", "decomposed.ttf", ""},
		{"plain.ttf", "acute.ttf", "redrawn á, changed [acute]"},
		{"plain.ttf", "acute.woff2", "redrawn á, changed [acute]"},
		{"plain.woff2", "alternate.ttf", "changed [a.alt]"},
		{"unnamed.ttf", "unnamed-alternate.ttf", "changed []"},
		{"unnamed.ttf", "unnamed-longer.ttf", "added c, changed []"},
		{"unnamed.ttf", "only-aacute.ttf", "removed ab, went []"},
		{"only-aacute.ttf", "unnamed.ttf", "added ab, came []"},
		{"plain.ttf", "remapped.ttf", "added 😀, removed b, redrawn a"},
		{"plain.ttf", "wider.ttf", "respaced b"},
		{"plain.ttf", "bearing.ttf", "respaced b"},
		{"plain.ttf", "shifted.ttf", "respaced b"},
		{"plain.ttf", "hinted.ttf", ""},
		{"plain.ttf", "merged.ttf", ""},
		{"plain.ttf", "split.ttf", ""},
		{"plain.ttf", "deeper.ttf", ""},
		{"plain.ttf", "turned.ttf", ""},
		{"plain.ttf", "holed.ttf", "redrawn b"},
		{"ring.ttf", "filled.ttf", "redrawn aá"},
		{"plain.ttf", "bitmaps.ttf", "unread"},
		{"plain.ttf", "sequence.ttf", "came [a.alt]"},
		{"sequence-usual.ttf", "sequence.ttf", "changed [a.alt]"},

		{"plain.otf", "slanted.otf", "redrawn abá, changed [acute a.alt]"},
		{"plain.ttf", "doubled.ttf", ""},
		{"plain.otf", "seac.otf", ""},
		{"plain.otf", "acute.otf", "redrawn á, changed [acute]"},
		{"plain.ttf", "plain.otf", ""},
		{"plain.ttf", "merged.otf", ""},
		{"plain.woff", "acute.otf", "redrawn á, changed [acute]"},
		{"acute.otf", "plain.ttf", "redrawn á, changed [acute]"},

		{"variable.ttf", "variable-acute.ttf", "redrawn á, changed [acute]"},
		{"variable.ttf", "variable-inferred.ttf", ""},
		{"variable.ttf", "variable-wide.ttf", ""},
		{"variable.ttf", "plain.ttf", ""},
		{"variable.ttf", "variable-doubled.ttf", ""},
		{"variable.ttf", "variable-doubled-acute.ttf", "redrawn á, changed [acute]"},
		{"variable-tall.ttf", "variable-short.ttf", ""},
		{"variable-tall.ttf", "variable-renumbered.ttf", "redrawn á, changed [acute]"},
		{"black.ttf", "variable-tall.ttf", ""},
		{"variable-tall.ttf", "weight-650.ttf", ""},
		{"black.ttf", "variable.ttf", "redrawn á, changed [acute]"},
		{"hvar.ttf", "hvar-b.ttf", "respaced b"},
		{"variable.ttf", "hvar.ttf", "respaced ab"},
		{"cff2.otf", "cff2-b.otf", "redrawn b"},

		{"layered.ttf", "layered-shuffled.ttf", ""},
		{"layered.ttf", "layered-alternate.ttf", "redrawn b, changed [a.alt]"},
		{"layered.ttf", "layered-darker.ttf", "redrawn b"},
		{"painted.ttf", "painted-shuffled.ttf", ""},
		{"painted.ttf", "painted-alternate.ttf", "redrawn b, changed [a.alt]"},
		{"painted.ttf", "painted-turned.ttf", "redrawn b"},
		{"plain.ttf", "painted.ttf", "redrawn b"},
		{"svg.ttf", "svg-shuffled.ttf", ""},
		{"svg.ttf", "svg-blue.ttf", "redrawn b"},
		{"svg-shared.ttf", "svg-shared-blue.ttf", "unread"},
	} {
		p := pairOf(t, fonts(t)[c.old], fonts(t)[c.new])
		if got := told(p); got != c.want || p.Same() {
			t.Errorf("%s to %s: %q in %q, want %q; %s", c.old, c.new, got, p.Tables, c.want, p.Unread)
		}
	}
}

func TestSignaturesAndPackingAreNoDifference(t *testing.T) {
	plain := fonts(t)["plain.ttf"]
	signer := dsig.Signer(kit.NewRoot("Root").Issue("Acme Type"))
	signed := kit.Must(dsig.Sign(context.Background(), kit.Must(sfnt.Parse(plain)), signer, dsig.SignOptions{}))
	for name, other := range map[string][]byte{"signed": signed.Bytes(), "WOFF": fonts(t)["plain.woff"], "WOFF2": fonts(t)["plain.woff2"]} {
		if p := pairOf(t, plain, other); !p.Same() || told(p) != "" {
			t.Errorf("%s: %q differ; %s", name, p.Tables, told(p))
		}
	}
}

func TestGooglesWOFF2EncoderMakesNoDifference(t *testing.T) {
	font := kit.Write(t.TempDir(), "Go.ttf", goregular.TTF)
	kit.Run(t, "", "woff2_compress", font)
	if p := pairOf(t, goregular.TTF, kit.Read(filepath.Dir(font), "Go.woff2")); !p.Same() {
		t.Errorf("%q differ", p.Tables)
	}
}

func TestNamesAndWarnings(t *testing.T) {
	p := pairOf(t, fonts(t)["plain.ttf"], fonts(t)["relicensed.ttf"])
	if want := []NameChange{{13, nametable.Windows, 0x409, "Free", "One seat"}}; !slices.Equal(p.Names, want) {
		t.Errorf("the names are %v", p.Names)
	}
	if !slices.Equal(p.Tables, []string{"OS/2", "name"}) || !p.EmbeddingChanged() || !p.KeptVersion() {
		t.Errorf("got %+v", p)
	}
	for _, name := range []string{"bumped.ttf", "plain.otf"} {
		p = pairOf(t, fonts(t)["plain.ttf"], fonts(t)[name])
		if p.KeptVersion() || p.KeptRevision() || p.EmbeddingChanged() {
			t.Errorf("%s gets a warning", name)
		}
	}
}

func TestAChangeInAnotherMasterIsPlacedThere(t *testing.T) {
	for _, names := range [][2]string{{"variable.ttf", "variable-acute.ttf"}, {"cff2.otf", "cff2-b.otf"}} {
		p := pairOf(t, fonts(t)[names[0]], fonts(t)[names[1]])
		if at := p.Spots[p.Glyphs.Redrawn[0].Spot]; at.Name != "Black" || at.Old[0] != 900 || at.New[0] != 900 {
			t.Errorf("%s is placed at %+v", names[1], at)
		}
	}
}

func TestKerningIsMeasured(t *testing.T) {
	for _, c := range []struct {
		old, new string
		want     Kerning
	}{
		{"kerned.ttf", "kerned-tight.ttf", Kerning{0, 2, 2, 2, KerningChange{'a', 'b', -40, -200}, ""}},
		{"kerned.ttf", "plain.otf", Kerning{0, 2, 0, 2, KerningChange{'a', 'b', -40, 0}, ""}},
		{"kerned.ttf", "kerned-old.ttf", Kerning{0, 2, 2, 1, KerningChange{'a', 'b', -40, -41}, ""}},
		{"kerned.ttf", "kerned-second.ttf", Kerning{OldPairs: 2, NewPairs: 2}},
		{"kerned.ttf", "kerned-ligature.ttf", Kerning{OldPairs: 2, NewPairs: 2}},
		{"variable-kerned.ttf", "variable-kerned-black.ttf", Kerning{1, 1, 1, 1, KerningChange{'a', 'b', -60, -61}, ""}},
	} {
		if got := pairOf(t, fonts(t)[c.old], fonts(t)[c.new]).Kerning; got != c.want {
			t.Errorf("%s to %s: %+v, want %+v", c.old, c.new, got, c.want)
		}
	}
}

func TestWhatOneFontHasOverAnotherIsNamed(t *testing.T) {
	for name, holds := range map[string]func(Pair) bool{
		"hinted.ttf":    func(p Pair) bool { return p.Hints && !p.OverlapFlags },
		"flagged.ttf":   func(p Pair) bool { return p.OverlapFlags && !p.Hints },
		"licensed.woff": func(p Pair) bool { return p.Metadata && len(p.Tables) == 0 && !p.KeptVersion() },
		"only-a.woff2":  func(p Pair) bool { return p.NewIsSubset() && !p.OldIsSubset() && !p.KeptVersion() },
		"kerned.ttf":    func(p Pair) bool { return slices.Equal(p.Features.Added, []string{"kern"}) },
		"doubled.ttf":   func(p Pair) bool { return len(p.LineSpacing.Changes) > 0 }, // the same numbers on twice the em
		"taller.ttf": func(p Pair) bool {
			changes := p.LineSpacing.Changes
			return len(changes) == 1 && changes[0].Table == "hhea" && changes[0].New.LineGap == 90
		},
	} {
		if p := pairOf(t, fonts(t)["plain.ttf"], fonts(t)[name]); p.Same() || !holds(p) {
			t.Errorf("%s: %+v", name, p)
		}
	}
}

func TestLineSpacingIsComparedAlongTheAxes(t *testing.T) {
	p := pairOf(t, fonts(t)["variable.ttf"], fonts(t)["variable-deep.ttf"])
	lines := p.LineSpacing
	if len(lines.Changes) != 1 || lines.Changes[0].New.Descender != -70 || p.Spots[lines.Spot].Name != "Black" {
		t.Errorf("got %+v", lines)
	}
	if lines = pairOf(t, fonts(t)["black-deep.ttf"], fonts(t)["variable-deep.ttf"]).LineSpacing; lines.Changes != nil {
		t.Errorf("beside its own instance: %+v", lines)
	}
}

func TestACollectionsOrderIsADifference(t *testing.T) {
	r := kit.Must(compareBytes(t, fonts(t)["old.ttc"], fonts(t)["swapped.ttc"], Options{}))
	if len(r.Changed()) != 2 || !r.Pairs[0].Reordered || len(r.Pairs[0].Tables) > 0 {
		t.Errorf("the pairs are %+v", r.Pairs)
	}
}

func TestACollectionsMembersAreMatchedByStyle(t *testing.T) {
	r := kit.Must(compareBytes(t, fonts(t)["old.ttc"], fonts(t)["new.ttc"], Options{}))
	if len(r.Pairs) != 1 || r.Pairs[0].New.Member != 1 || told(r.Pairs[0]) != "redrawn á, changed [acute]" {
		t.Fatalf("the pairs are %+v", r.Pairs)
	}
	if len(r.Added) != 1 || r.Added[0].Style != "Light" || len(r.Removed) != 1 || r.Removed[0].Style != "Bold" {
		t.Errorf("%v came and %v went", r.Added, r.Removed)
	}
}

// withTable returns a font in which one table has been edited.
func withTable(font []byte, tag string, edit func(data []byte) []byte) []byte {
	parsed := kit.Must(sfnt.Parse(font))
	var tables []kit.Table
	for _, t := range parsed.Members()[0].Tables {
		data := slices.Clone(parsed.Data(t))
		if t.Tag == tag {
			data = edit(data)
		}
		if t.Tag == "head" && len(data) >= 12 {
			clear(data[8:12])
		}
		tables = append(tables, kit.Table{Tag: t.Tag, Data: data})
	}
	return kit.Font(tables...)
}

func TestAnEditOfARandomTableNamesExactlyThatOne(t *testing.T) {
	random := rand.New(rand.NewPCG(22, 1))
	for range 100 {
		tables := kit.RandomTables(random)
		tag := tables[random.IntN(len(tables))].Tag
		old := kit.Font(tables...)
		new := withTable(old, tag, func(data []byte) []byte {
			if tag == "head" || len(data) == 0 {
				return append(data, 0)
			}
			data[random.IntN(len(data))] ^= 1 << random.IntN(8)
			return data
		})
		if p := pairOf(t, old, new); !slices.Equal(p.Tables, []string{tag}) {
			t.Fatalf("%q was edited, and %q are named", tag, p.Tables)
		}
	}
}

func TestOutlinesThatAreCutShortAreNeverCalledTheSame(t *testing.T) {
	for name, tags := range map[string][]string{
		"plain.ttf": {"glyf", "loca", "hmtx", "cmap"}, "plain.otf": {"CFF "}, "cff2.otf": {"CFF2"},
		"hvar.ttf": {"gvar", "HVAR", "fvar"}, "painted.ttf": {"COLR", "CPAL"}, "svg.ttf": {"SVG "},
	} {
		for _, tag := range tags {
			cut := withTable(fonts(t)[name], tag, func(data []byte) []byte { return data[:len(data)/3] })
			if p := pairOf(t, fonts(t)[name], cut); p.Glyphs != nil || p.Unread == "" || p.Same() {
				t.Errorf("%s with a third of its %s: %q", name, tag, told(p))
			}
		}
	}
}

// FuzzTables puts other bytes into one table of a sound font.
func FuzzTables(f *testing.F) {
	names := []string{"hvar.ttf", "seac.otf", "cff2.otf", "painted.ttf", "layered.ttf", "svg.ttf"}
	for i, name := range names {
		font := kit.Must(sfnt.Parse(fonts(f)[name]))
		for _, table := range font.Members()[0].Tables {
			f.Add(uint8(i), table.Tag, font.Data(table))
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, tag string, data []byte) {
		sound := fonts(t)[names[int(which)%len(names)]]
		if tag == "head" && len(data) < 12 {
			return
		}
		edited := withTable(sound, tag, func([]byte) []byte { return slices.Clone(data) })
		result, err := compareBytes(t, sound, edited, Options{})
		if err != nil {
			return
		}
		for _, p := range result.Pairs {
			if len(p.Tables) > 1 || p.Same() && told(p) != "" || (p.Glyphs == nil) == (p.Unread == "") {
				t.Errorf("an edit of %q gives %q, %q, %q", tag, p.Tables, told(p), p.Unread)
			}
		}
	})
}

func TestAFileThatIsNoWholeFontIsAnError(t *testing.T) {
	for want, data := range map[string][]byte{"cut short": goregular.TTF[:90000], "a web page": []byte("<html>")} {
		if _, err := compareBytes(t, goregular.TTF, data, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestProgressRisesToTheEndAndCancellingStopsIt(t *testing.T) {
	var steps []int
	var all int
	kit.Must(compareBytes(t, goregular.TTF, gobold.TTF, Options{Progress: func(done, total int) {
		steps = append(steps, done)
		all = total
	}}))
	if len(steps) < 4 || !slices.IsSorted(steps) || steps[len(steps)-1] != all {
		t.Errorf("progress went %v of %d", steps, all)
	}

	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	folder, calls := t.TempDir(), 0
	_, err := Paths(ctx, kit.Write(folder, "a.ttf", goregular.TTF), kit.Write(folder, "b.ttf", gobold.TTF), Options{Progress: func(int, int) {
		calls++
		cancel()
	}})
	if !errors.Is(err, context.Canceled) || calls >= len(steps) {
		t.Errorf("after %d steps of %d: %v", calls, len(steps), err)
	}
}
