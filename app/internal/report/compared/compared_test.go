package compared

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

func fontOf(style, place string, format compare.Format) compare.Font {
	info := sfnt.Info{Name: "Acme " + style, Family: "Acme", Style: style, Embedding: "Installable"}
	return compare.Font{Info: info, Place: place, Format: format, UnitsPerEm: 1000, Number: font.Version{Named: "1.0", Revision: "1.000"}}
}

func glyphs(characters string) (all []compare.Glyph) {
	for _, r := range characters {
		all = append(all, compare.Glyph{Character: r})
	}
	return all
}

func unencodedGlyphs(names ...string) (all []compare.Glyph) {
	for id, name := range names {
		all = append(all, compare.Glyph{Character: compare.NoCharacter, Name: name, Old: id, New: id})
	}
	return all
}

// updated has a new version, and whatever else an edit gives it.
func updated(style string, edit func(*compare.Pair)) compare.Pair {
	p := compare.Pair{Old: fontOf(style, style+".ttf", compare.TTF), New: fontOf(style, style+".ttf", compare.TTF)}
	p.New.Number = font.Version{Named: "1.1", Revision: "1.100"}
	p.Content = compare.Content{Tables: []string{"head", "name"}, Glyphs: &compare.Glyphs{}}
	p.Names = []compare.NameChange{{ID: 3, Old: "1.0;" + style, New: "1.1;" + style}, {ID: 5, Old: "1.0", New: "1.1"}}
	edit(&p)
	return p
}

func changed() compare.Pair {
	p := compare.Pair{Old: fontOf("Bold", "B.ttf", compare.TTF), New: fontOf("Bold", "B.ttf", compare.TTF)}
	p.Tables = []string{"OS/2", "glyf", "loca"}
	p.New.Embedding = "Restricted"
	p.Glyphs = &compare.Glyphs{Redrawn: append(glyphs("x\u05D0😀"), unencodedGlyphs("x.alt", "")...)}
	return p
}

func says(t *testing.T, r *compare.Result, wanted ...string) {
	t.Helper()
	all := strings.Join(strings.Fields(strings.Join(Lines(r, false), " | ")), " ")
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
		"Redrawn 3 characters: x (U+0078) U+05D0 😀 (U+1F600)",
		"Glyphs redrawn 2 glyphs: x.alt and 1 more",
		"Tables OS/2, glyf, loca")
}

func TestARedrawingAwayFromTheDefaultSaysWhere(t *testing.T) {
	p := changed()
	p.Spots = []compare.Spot{{}, {Name: "Retina"}}
	p.Glyphs.Redrawn[1].Spot = 1
	p.Glyphs.Redrawn[2].Spot = 1
	says(t, &compare.Result{Pairs: []compare.Pair{p}},
		"Where 2 redrawn characters are the same at the default; U+05D0 differs at Retina")
}

func TestReleaseNotesDoNotGiveOneFamilyTheVersionOfAnother(t *testing.T) {
	other := updated("Bold", func(p *compare.Pair) {
		p.New.Family, p.New.Number.Named, p.New.Number.Revision = "Zenith", "9.0", "9.000"
	})
	notes := Markdown(&compare.Result{Releases: true, Pairs: []compare.Pair{other, changed()}}, false)
	if !strings.HasPrefix(notes, "## Changes in Acme 1.0\n") {
		t.Error(notes)
	}
}

func TestAStyleThatIsGoneIsToldFromOneOfItsFormats(t *testing.T) {
	gone := []compare.Font{fontOf("Bold", "B.woff", compare.WOFF), fontOf("Light", "L.ttf", compare.TTF), fontOf("Light", "L.woff", compare.WOFF)}
	says(t, &compare.Result{Releases: true, Pairs: []compare.Pair{changed()}, Removed: gone},
		"1 font has changed and 3 fonts are gone.", "still version 1.0: Acme Bold (B.ttf).",
		"Gone 1 style: Acme Light (L.ttf, L.woff) | Gone 1 file of styles that both have: B.woff")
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
	p.Glyphs.Added = append(glyphs(sly), unencodedGlyphs(sly)...)
	p.Features.Added = []string{sly}
	p.New.Family = sly
	r := &compare.Result{Releases: true, Pairs: []compare.Pair{p}, Added: []compare.Font{p.New}, Troubles: []compare.Trouble{{Path: sly, Reason: sly}}}
	r.Files.Changed = []string{sly}
	for _, line := range slices.Concat(Lines(r, false), Lines(r, true), Troubles(r), strings.Split(Markdown(r, false), "\n"), []string{string(JSON(r))}) {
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

func TestEachChangeIsNamedWithItsNumbers(t *testing.T) {
	weight := func(most, bold float32) font.DesignSpace {
		return font.DesignSpace{
			Axes:      []font.Axis{{Tag: "wght", Minimum: 100, Default: 400, Maximum: most}},
			Instances: []font.Instance{{Name: "Bold", Location: font.Location{bold}}, {Name: fmt.Sprint("W", most), Location: font.Location{most}}},
		}
	}
	for _, c := range []struct {
		edit   func(*compare.Pair)
		wanted []string
	}{
		{func(*compare.Pair) {}, []string{"The font differs in its version. | Version 1.0 → 1.1 | Characters None"}},
		{func(p *compare.Pair) { p.Names = []compare.NameChange{{ID: 13, New: "One desk"}} }, []string{"its version and licence."}},
		{func(p *compare.Pair) { p.Tables = []string{"GPOS"} }, []string{"its version and glyph positioning."}},
		{func(p *compare.Pair) {
			p.LineSpacing.Changes = []compare.LineChange{{Table: "typo", New: font.LineMetrics{Descender: -250}}}
		},
			[]string{"Line spacing changed, so documents will reflow.", "typo descender 0 → −250"}},
		{func(p *compare.Pair) {
			p.Glyphs.Respaced = []compare.Glyph{{Character: 'a', OldWidth: 500, NewWidth: 520}, {Character: 'b', Shift: -4}}
		}, []string{"will reflow", "a (U+0061) 500 → 520, b (U+0062) moved 4 left"}},
		{func(p *compare.Pair) {
			p.Kerning = compare.Kerning{OldPairs: 9, NewPairs: 9, Changed: 3, Largest: compare.KerningChange{First: 'T', Second: 'o', Old: -40, New: -200}}
		}, []string{"its version and kerning.", "3 ASCII pairs changed; the largest T o: −40 → −200"}},
		{func(p *compare.Pair) { p.Kerning = compare.Kerning{OldPairs: 9, Changed: 9} }, []string{"Kerning removed all of it, from 9"}},
		{func(p *compare.Pair) { p.Old.Space, p.New.Space = weight(800, 700), weight(900, 650) }, []string{
			"Instances removed W800", "wght 100 to 800 (default 400) → 100 to 900 (default 400)", "Bold wght 700 → 650",
			"Instances added W900",
		}},
		{func(p *compare.Pair) { p.Glyphs.Removed = []compare.Glyph{{Character: '0', Selector: 0xFE00}} },
			[]string{"1 variation sequence: U+0030 U+FE00"}},
	} {
		says(t, &compare.Result{Pairs: []compare.Pair{updated("Bold", c.edit)}}, c.wanted...)
	}
}

func family() *compare.Result {
	r := &compare.Result{Releases: true}
	for i := range 18 {
		r.Pairs = append(r.Pairs, updated(fmt.Sprint("W", i), func(p *compare.Pair) {
			p.New.Classes.Slanted, p.Old.Classes.Slanted = i%2 == 1, i%2 == 1
			p.Glyphs.Added = glyphs("ß")
			p.Glyphs.Removed = glyphs("¤")
			if i%2 == 1 {
				p.Glyphs.Redrawn = glyphs("f")
			}
			if i < 7 {
				p.Glyphs.Redrawn = append(p.Glyphs.Redrawn, glyphs("g")...)
			}
		}))
	}
	return r
}

func TestAReleaseIsToldOnceWithItsLossesFirst(t *testing.T) {
	says(t, family(), "18 fonts have changed. | | In all 18 fonts | Removed 1 character: ¤ (U+00A4) | Version 1.0 → 1.1 | "+
		"Added 1 character: ß (U+00DF) | | In the 9 italic fonts | Redrawn 1 character: f (U+0066) | | "+
		"In some fonts only | Redrawn 1 character: g (U+0067) — in 7 of the 18 fonts")
	every := strings.Join(Lines(family(), true), "\n")
	for _, p := range family().Pairs {
		if !strings.Contains(every, Title(p)) {
			t.Errorf("%s is not among all the fonts:\n%s", Title(p), every)
		}
	}
}

func TestReleaseNotesEscapeAFontsOwnText(t *testing.T) {
	r := family()
	r.Old = "/home/someone/Acme"
	r.Pairs[0].New.Family = "<b>"
	r.Files.Added = []string{"[a](http://b) *c* @d `e` &f; www.g"}
	notes := Markdown(r, false)
	for _, want := range []string{
		"## Changes in &lt;b&gt; 1.1\n", "\n### In all 18 fonts\n\n- **Removed:** 1 character: ¤",
		"\\[a\\](http&#58;//b) \\*c\\* &#64;d \\`e\\` &amp;f; www&#46;g",
	} {
		if !strings.Contains(notes, want) || strings.Contains(notes, "someone") {
			t.Errorf("%q is not in:\n%s", want, notes)
		}
	}
}
