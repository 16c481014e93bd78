package listing

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/sfnt"
)

func classed(format sfnt.Format, family, style string, traits font.Traits) *judge.File {
	f := judgedFont(fmt.Sprintf("/r/%s-%s-%v.%s", family, style, traits.Variable, format))
	f.Format = format
	f.Members = []judge.Member{{Info: sfnt.Info{Family: family, Style: style}, Traits: &traits}}
	return f
}

func classes(width, weight int, slanted bool) font.Traits {
	return font.Traits{Classes: font.Classes{Width: width, Weight: weight, Slanted: slanted}}
}

func TestStylesRunByWidthWeightAndSlopeAndCountOnce(t *testing.T) {
	variable := classes(5, 250, false)
	variable.Variable = true
	r := release("/r")
	for style, traits := range map[string]font.Traits{
		"Thin": classes(5, 250, false), "Thin Italic": classes(5, 250, false), "ExtraLight": classes(5, 250, false),
		"Regular": classes(5, 400, false), "Kursiv": classes(5, 400, true), "Fett": classes(5, 700, false),
		"Condensed Black": classes(3, 900, false), "Wide Light": classes(7, 300, false),
	} {
		r.Files = append(r.Files, classed(sfnt.WOFF2, "Acme", style, traits), classed(sfnt.Single, "Acme", style, traits))
	}
	r.Files = append(r.Files,
		classed(sfnt.Single, "Acme", "Thin", variable),
		classed(sfnt.WOFF, "Acme Wide Light", "Regular", classes(7, 300, false))) // a converter dropped its typographic names
	var l List
	l.PutRelease(r)
	const want = "[r] Condensed Black/… Thin/… Thin Italic/… ExtraLight/… Regular/… Kursiv/… Fett/… Wide Light/… Variable/…"
	if drawn(&l) != want {
		t.Errorf("got %s", drawn(&l))
	}
	if wide := l.Rows()[8]; len(wide.In(TTF)) != 1 || len(wide.In(WOFF)) != 1 || len(wide.In(OTF)) != 0 {
		t.Errorf("Wide Light has %s", names(wide.Files))
	}
	face := Typefaces(r.Files)[0]
	if regular := face.Regular(); regular.Name != "Regular" || isWeb(regular.File) || face.Count() != "8 styles and 1 variable font" {
		t.Errorf("%s, set in %s", face.Count(), regular.File.Path)
	}
}

func TestKinRunFromNarrowToWide(t *testing.T) {
	r := release("/r")
	for family, width := range map[string]int{"Acme": 5, "Acme Condensed": 3, "Acme Expanded": 7, "Bolt": 1} {
		r.Files = append(r.Files, classed(sfnt.WOFF, family, "B", classes(width, 700, false)))
	}
	var l List
	l.PutRelease(r)
	if drawn(&l) != "[r] Acme Condensed/ B/… Acme/ B/… Acme Expanded/ B/… Bolt/ B/…" {
		t.Errorf("got %s", drawn(&l))
	}
}

func TestFamiliesHaveHeadingsAndAFilterLooksBeneathThem(t *testing.T) {
	r := release("/r", "damaged")
	for _, family := range []string{"Serif", "Sans"} {
		for _, format := range []sfnt.Format{sfnt.Single, sfnt.WOFF2} {
			r.Files = append(r.Files, classed(format, family, "Bold", classes(5, 700, false)))
		}
	}
	var l List
	l.PutRelease(r)
	for _, step := range []struct {
		act  func()
		want string
	}{
		{func() {}, "[r] damaged Sans/ Bold/… Serif/ Bold/…"},
		{func() { l.Fold(2, false) }, "[r] damaged Sans/… Serif/ Bold/…"},
		{func() { l.Fold(0, false) }, "[r]"},
		{func() { l.Show(View{Query: "sans"}) }, "[r] Sans/ Bold/…"},
		{func() { l.Show(View{}) }, "[r]"},
		{func() { l.Reveal(r.Files[4].Path) }, "[r] damaged Sans/ Bold/… Serif/ Bold/…"},
	} {
		step.act()
		if drawn(&l) != step.want {
			t.Fatalf("got %q, want %q", drawn(&l), step.want)
		}
	}
	if l.Current() != r.Files[4] || l.Position() != 3 {
		t.Errorf("%s is on show, at row %d", l.Current().Path, l.Position())
	}
}

func TestAFolderOfAssortedFontsIsOfNoOneFamily(t *testing.T) {
	for families, want := range map[string]string{
		"":                                "",
		"Acme Text,Acme Display,Icons":    "Acme Display",
		"Acme,Acme,Other":                 "Acme",
		"Acme,Other":                      "",
		"Acme,Acme,Other,Another,Further": "",
	} {
		r := release("/r")
		for i, name := range strings.Split(families, ",") {
			r.Files = append(r.Files, classed(sfnt.WOFF, name, strconv.Itoa(i), font.Traits{}))
		}
		if face, found := r.Typeface(); face.Name != want || found != (want != "") {
			t.Errorf("%s: got %q, want %q", families, face.Name, want)
		}
	}
}

// BenchmarkFindingAmongTwoThousandFonts times what one letter typed into Find costs.
func BenchmarkFindingAmongTwoThousandFonts(b *testing.B) {
	r := release("/r")
	for i := range 1000 {
		for _, format := range []sfnt.Format{sfnt.Single, sfnt.WOFF2} {
			family := fmt.Sprint("Acme ", i/20)
			r.Files = append(r.Files, classed(format, family, fmt.Sprint("Style ", i%20), classes(5, 100*(i%9), false)))
		}
	}
	var l List
	l.PutRelease(r)
	for b.Loop() {
		l.Show(View{Query: "a"})
	}
}
