package listing

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/sfnt"
)

func styled(format sfnt.Format, style, version string) *judge.File {
	f := judgedFont(style + "." + string(format))
	f.Format, f.Members = format, []judge.Member{{Info: sfnt.Info{Family: "Acme", Style: style, Version: version}}}
	return f
}

func TestStylesRunFromLightToHeavyAndCountOnce(t *testing.T) {
	want := []string{"Thin", "Extra Light", "Light", "Regular", "SemiBold", "Bold", "Extra-Bold", "Black", "Light Italic", "Italic", "Bold Oblique"}
	var files []*judge.File
	for _, style := range slices.Sorted(slices.Values(want)) {
		files = append(files, styled(sfnt.WOFF2, style, ""), styled(sfnt.Collection, style, ""))
	}
	face := Typefaces(files)[0]
	var got []string
	for _, s := range face.Styles {
		got = append(got, s.Name)
	}
	if regular := face.Regular(); !slices.Equal(got, want) || regular.Name != "Regular" || isWeb(regular.File) {
		t.Errorf("got %q, set in %s", got, regular.File.Path)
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
			f := styled(sfnt.WOFF, strconv.Itoa(i), "")
			f.Members[0].Family, r.Files = name, append(r.Files, f)
		}
		if face, found := r.Typeface(); face.Name != want || found != (want != "") {
			t.Errorf("%s: got %q, want %q", families, face.Name, want)
		}
	}
}
