package compared

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/compare"
	face "github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

func font(style, place string, format compare.Format) compare.Font {
	info := sfnt.Info{Name: "Acme " + style, Family: "Acme", Style: style, Embedding: "Installable"}
	return compare.Font{Info: info, Place: place, Format: format, Number: face.Version{Named: "1.0", Revision: "1.000"}}
}

func changed() compare.Pair {
	p := compare.Pair{Old: font("Bold", "B.ttf", compare.TTF), New: font("Bold", "B.ttf", compare.TTF), Tables: []string{"OS/2", "glyf", "loca"}}
	p.New.Embedding = "Restricted"
	p.Glyphs = &compare.Glyphs{Redrawn: []rune{'x', 0x5D0, 0x1F600}, Unencoded: compare.Unencoded{Changed: []string{"x.alt", ""}}}
	return p
}

func says(t *testing.T, r *compare.Result, wanted ...string) {
	t.Helper()
	all := strings.Join(strings.Fields(strings.Join(Lines(r), " | ")), " ")
	for _, want := range wanted {
		if !strings.Contains(all, want) {
			t.Errorf("%q is not in: %s", want, all)
		}
	}
}

func TestAChangedFontIsToldInADesignersWords(t *testing.T) {
	says(t, &compare.Result{Pairs: []compare.Pair{changed()}},
		"warning: Changed, but still version 1.0.",
		"warning: Embedding permissions changed from Installable to Restricted.",
		"Version 1.0 in both",
		"Redrawn 3 characters: x (U+0078) U+05D0 😀 (U+1F600)",
		"2 glyphs that no character reaches: x.alt and 1 more",
		"outlines (glyf, loca)")
}

func TestAStyleThatIsGoneIsToldFromOneOfItsFormats(t *testing.T) {
	gone := []compare.Font{font("Bold", "B.woff", compare.WOFF), font("Light", "L.ttf", compare.TTF), font("Light", "L.woff", compare.WOFF)}
	says(t, &compare.Result{Releases: true, Pairs: []compare.Pair{changed()}, Removed: gone},
		"1 font has changed and 3 fonts are gone.", "still version 1.0: B.ttf.",
		"Gone Acme Light (L.ttf, L.woff) | Gone Acme Bold as WOFF (B.woff)")
}

func TestALongLicenceIsQuotedWhereItDiffers(t *testing.T) {
	p, terms := changed(), strings.Repeat("Whereas the parties agree.\n", 100)
	p.Names = []compare.NameChange{{ID: 13, Old: terms + "Five seats.", New: terms + "One seat."}}
	says(t, &compare.Result{Pairs: []compare.Pair{p}}, "Licence “…", "agree. Five seats.” → “…", "agree. One seat.”")
}

func TestTextFromAFontStaysText(t *testing.T) {
	const sly = "\x1b[2J\u202e\n"
	p := changed()
	p.New.Name = sly
	p.New.Place = sly
	p.Tables = []string{sly}
	p.Names = []compare.NameChange{{ID: 1, Old: sly, New: "A"}}
	p.Glyphs.Added = []rune(sly)
	p.Glyphs.Unencoded.Added = []string{sly}
	r := &compare.Result{Releases: true, Pairs: []compare.Pair{p}, Added: []compare.Font{p.New}, Troubles: []compare.Trouble{{Path: sly, Reason: sly}}}
	r.Files.Changed = []string{sly}
	for _, line := range append(append(Lines(r), Troubles(r)...), string(JSON(r))) {
		if text.Visible(line) != line {
			t.Errorf("%q is not safe to show", line)
		}
	}
}

func TestCharactersAreLeftOutUnlessEveryFontWasRead(t *testing.T) {
	unreadPair := changed()
	unreadPair.Glyphs = nil
	for want, pairs := range map[string][]compare.Pair{
		`{"added":[],"removed":[],"redrawn":["U+0078","U+05D0","U+1F600"],"respaced":[]}`: {changed(), changed()},
		"": {changed(), unreadPair},
	} {
		var keys map[string]json.RawMessage
		if err := json.Unmarshal(JSON(&compare.Result{Pairs: pairs}), &keys); err != nil || string(keys["characters"]) != want {
			t.Errorf("got %s, %v", keys["characters"], err)
		}
	}
}
