package listing

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/sfnt"
)

func styled(format sfnt.Format, style, version string) *judge.File {
	f := font(style + "." + string(format))
	f.Format, f.Members = format, []judge.Member{{Info: sfnt.Info{Family: "Acme", Style: style, Version: version}}}
	return f
}

func TestAStyleWhoseVersionDiffersBetweenFormatsIsNamed(t *testing.T) {
	for _, c := range []struct{ desktop, web, want string }{
		{"Version 2.001", "Version 2.000", "1 web font is version 2.000; the same style is 2.001 elsewhere."},
		{"Version 2.010", "Version 2.1", "1 font is version 2.010; the same style is 2.1 elsewhere."},
		{"Version 10.0", "9.9", "1 web font is version 9.9; the same style is 10.0 elsewhere."},
		{"1.2.10", "1.2.9", "1 web font is version 1.2.9; the same style is 1.2.10 elsewhere."},
		{"Version 2.001;hotconv 1.1.0", "Version 2.001; ttfautohint (v1.8)", ""},
		{"Version 2.100", "2.1", ""},
		{"Version 2.001", "", ""},
	} {
		var got string
		for _, note := range staleVersions([]*judge.File{
			styled(sfnt.Collection, "Bold", c.desktop), styled(sfnt.WOFF2, "Bold", c.web), styled(sfnt.WOFF2, "Light", "Version 1.0"),
		}) {
			got += note.Sentence
			if len(note.Places) != 1 || !strings.HasPrefix(note.Places[0], "Bold.") {
				t.Errorf("%q and %q: the note is on %s", c.desktop, c.web, note.Places)
			}
		}
		if got != c.want {
			t.Errorf("%q and %q: got %q, want %q", c.desktop, c.web, got, c.want)
		}
	}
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

func TestAttentionComesWorstFirstAndSoundOnlyWhenAllAre(t *testing.T) {
	sound, damaged, untidy := styled(sfnt.WOFF, "A", ""), styled(sfnt.WOFF, "B", ""), styled(sfnt.WOFF, "C", "")
	damaged.Damage, untidy.Findings = errors.New("cut short"), []sfnt.Finding{{}}
	if notes := attention([]*judge.File{sound}, nil); len(notes) != 1 || notes[0].Tone != report.Good {
		t.Errorf("for a sound font, got %v", notes)
	}
	notes := attention([]*judge.File{sound, untidy, damaged}, nil)
	if len(notes) != 2 || notes[0].Tone != report.Bad || notes[0].Places[0] != damaged.Relative || notes[1].Places[0] != untidy.Relative {
		t.Errorf("got %v", notes)
	}
}
