package listing

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

func TestOnlyAFolderOfFamiliesIsALibrary(t *testing.T) {
	for holds, want := range map[string]int{
		"Acme/OTF=Acme, Acme/TTF=Acme, Bolt=Bolt":                      2,
		"Sans=Acme Sans, Serif=Acme Serif":                             2,
		"01=Acme, 02=Bolt, Crane.zip":                                  3,
		"acme-1.0=Acme, acme-2.0=Acme, bolt=Bolt":                      3,
		"Acme.zip, Bolt.zip":                                           2,
		"OTF=Acme, TTF=Acme":                                           0,
		"OTF=Acme, TTF=Acme, Icons=Pictos":                             0,
		"static=Acme, variable=Acme Variable":                          0,
		"Acme Desktop=Acme, Acme Web=Acme":                             0,
		"OTF=Acme, Sources.zip, Specimens.zip":                         0,
		".=Acme, Bolt=Bolt, Crane=Crane":                               0,
		"fonts/Mono=Acme Mono, fonts/Text=Acme Text, docs/Licence.txt": 0,
	} {
		r := release("/r")
		for item := range strings.SplitSeq(holds, ", ") {
			place, family, isFont := strings.Cut(item, "=")
			if !isFont {
				r.Others = append(r.Others, source.Input{Path: filepath.FromSlash("/r/" + place)})
				continue
			}
			f := judgedFont(filepath.Join("/r", place, "font"))
			f.Members = []judge.Member{{Info: sfnt.Info{Family: family}}}
			r.Files = append(r.Files, f)
		}
		if got := r.library().Members; len(got) != want {
			t.Errorf("%s: got %q, want %d", holds, got, want)
		}
	}
}

func TestARangeOfReleasesTakesThemWholeAndAFilterTakesAPartOfEach(t *testing.T) {
	var l List
	for _, path := range []string{"/a", "/b", "/c"} {
		l.PutRelease(release(path, "x.otf", "y.ttf"))
	}
	l.Select(0)
	l.Extend(3)
	if wholes := l.Wholes(); len(wholes) != 2 || wholes[1].Title() != "b" {
		t.Errorf("%d releases are selected", len(wholes))
	}
	l.Show(View{Query: "otf"})
	l.SelectAll()
	portions := l.Portions()
	if l.Wholes() != nil || len(portions) != 3 || strings.Join(portions[2].Places(false), " ") != "x.otf" {
		t.Errorf("the portions are %v", portions)
	}
}

func TestTheDocumentsBesideASelectionHoldNoOtherFonts(t *testing.T) {
	r := release("/r", "Bold.ttf")
	r.Files[0].Relative = "Bold.ttf"
	for _, place := range strings.Fields("OFL.txt logo.svg Bold.svg otf.zip Bold.pfb Acme.glyphs Acme.ufo/lib.plist") {
		r.Others = append(r.Others, source.Input{Name: place, Relative: filepath.FromSlash(place)})
	}
	if got := strings.Join(r.Documents(), " "); got != "OFL.txt logo.svg" {
		t.Errorf("the documents are %s", got)
	}
}
