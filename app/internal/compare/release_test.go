package compare

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/dsig/label"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// release gives each place a font of testdata/fonts.py, or else the text itself.
func release(t *testing.T, places map[string]string) map[string][]byte {
	files := map[string][]byte{}
	for place, content := range places {
		files[place] = []byte(content)
		if font, known := fonts(t)[content]; known {
			files[place] = font
		}
	}
	return files
}

func aLabel() string {
	return string(label.Format(kit.Must(label.New("A", "Acme Type", strings.NewReader("")))))
}

// compareReleases compares a folder with a zip.
func compareReleases(t *testing.T, old, new map[string]string) *Result {
	folder := kit.WriteAll(t.TempDir(), release(t, old))
	zip := kit.Write(t.TempDir(), "New.zip", kit.Zip(release(t, new)))
	return kit.Must(Paths(context.Background(), folder, zip, Options{}))
}

func TestMovedFoldersAndSealsAreNoDifference(t *testing.T) {
	r := compareReleases(t, map[string]string{
		"hinted/A.ttf": "plain.ttf", "unhinted/A.ttf": "acute.ttf", "web/A.woff2": "plain.woff2", "B.ttf": "bold.ttf",
		"LICENCE": "Terms", "web/LICENCE": "Web terms", "Broken.ttf": "no font",
	}, map[string]string{
		"Acme/z/hinted/A.ttf": "plain.ttf", "Acme/a/unhinted/A.ttf": "acute.ttf", "Acme/A.woff2": "plain.woff2", "Acme/B.ttf": "bold.ttf",
		"Acme/z/LICENCE": "Terms", "Acme/a/LICENCE": "Web terms", "Acme/Broken.ttf": "no font",
		"Acme/SHA256SUMS": "", "Acme/SHA256SUMS.label": aLabel(), "Acme/A.woff2.label": aLabel(),
	})
	if !r.Same() || len(r.Pairs) != 4 {
		t.Errorf("got %+v", r)
	}
}

func TestAReleaseSaysWhatCameWentAndChanged(t *testing.T) {
	r := compareReleases(t, map[string]string{
		"TTF/Regular.ttf": "plain.ttf", "OTF/Regular.otf": "plain.otf", "Regular.woff": "plain.woff", "TTF/Bold.ttf": "bold.ttf",
		"Licence.txt": "Terms", "Specimen.pdf": "%PDF",
	}, map[string]string{
		"fonts/Regular.ttf": "acute.ttf", "fonts/Regular.otf": "plain.otf", "fonts/Light.ttf": "light.ttf",
		"docs/Licence.txt": "New terms", "News.txt": "News",
	})
	places := func(fonts []Font) (all []string) {
		for _, f := range fonts {
			all = append(all, f.Place)
		}
		return all
	}
	got := [][]string{places(r.Added), places(r.Removed), r.Files.Added, r.Files.Removed, r.Files.Changed}
	want := [][]string{{"fonts/Light.ttf"}, {"Regular.woff", "TTF/Bold.ttf"}, {"News.txt"}, {"Specimen.pdf"}, {"docs/Licence.txt"}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
	if changed := r.Changed(); len(changed) != 1 || changed[0].Old.Place != "TTF/Regular.ttf" || !changed[0].KeptVersion() {
		t.Errorf("the changed fonts are %+v", changed)
	}
}

func TestAFileThatIsRenamedOrTakesAnothersPlaceIsADifference(t *testing.T) {
	for _, c := range [][2]map[string]string{
		{{"A.ttf": "plain.ttf"}, {"a.ttf": "plain.ttf"}},
		{{"A.ttf": "plain.ttf", "B.ttf": "bold.ttf"}, {"B.ttf": "plain.ttf", "A.ttf": "bold.ttf"}},
		{{"400/f.ttf": "plain.ttf", "700/f.ttf": "bold.ttf"}, {"v2/700/f.ttf": "plain.ttf", "v2/400/f.ttf": "bold.ttf"}},
	} {
		r := compareReleases(t, c[0], c[1])
		if len(r.Changed()) != len(c[0]) || !r.Pairs[0].Renamed || len(r.Pairs[0].Tables) > 0 {
			t.Errorf("%v to %v: %+v", c[0], c[1], r.Pairs)
		}
	}
	r := compareReleases(t,
		map[string]string{"A.ttf": "plain.ttf", "web/Terms": "Web", "app/Terms": "App"},
		map[string]string{"A.ttf": "plain.ttf", "web/Terms": "App", "app/Terms": "Web", "B.label": "no label"})
	if want := (Lists{Added: []string{"B.label"}, Changed: []string{"app/Terms", "web/Terms"}}); !reflect.DeepEqual(r.Files, want) {
		t.Errorf("the files are %+v", r.Files)
	}
}

func TestSubsetsAreMatchedByTheirCharacters(t *testing.T) {
	r := compareReleases(t,
		map[string]string{"0.woff2": "only-a.woff2", "1.woff2": "only-b.woff2"},
		map[string]string{"0.woff2": "only-b.woff2", "1.woff2": "only-a.woff2"})
	if len(r.Pairs) != 2 || r.Pairs[0].Old.Place != "1.woff2" || len(r.Pairs[0].Tables)+len(r.Pairs[1].Tables) > 0 {
		t.Errorf("the pairs are %+v", r.Pairs)
	}
	r = compareReleases(t, map[string]string{"a.woff2": "only-a.woff2"}, map[string]string{"b.woff2": "only-b.woff2"})
	if len(r.Pairs) > 0 {
		t.Errorf("subsets with no character in common are a pair: %+v", r.Pairs)
	}
}

func TestACharacterThatGoesToAnotherSubsetIsNotRemoved(t *testing.T) {
	old := map[string]string{"0.woff2": "only-ab.woff2"}
	r := compareReleases(t, old, map[string]string{"0.woff2": "only-a.woff2", "1.woff2": "only-b.woff2"})
	if p := r.Pairs[0]; told(p) != "" || p.Glyphs.Moved != 1 || p.Same() {
		t.Errorf("split in two: %q, %+v", told(p), p.Glyphs)
	}
	if r = compareReleases(t, old, map[string]string{"0.woff2": "only-a.woff2"}); told(r.Pairs[0]) != "removed b" {
		t.Errorf("cut: %q", told(r.Pairs[0]))
	}
}

func TestAnInnerZipIsSaidToBeUnsearched(t *testing.T) {
	files := map[string]string{"A.ttf": "plain.ttf", "web/Kit.zip": string(kit.Zip(map[string][]byte{"B.ttf": {1}}))}
	if r := compareReleases(t, files, files); !r.Same() || !reflect.DeepEqual(r.Unsearched, []string{"web/Kit.zip"}) {
		t.Errorf("got %+v", r)
	}
}

func TestADamagedFontInAReleaseIsTrouble(t *testing.T) {
	cut := string(fonts(t)["bold.ttf"][:400])
	r := compareReleases(t, map[string]string{"A.ttf": "plain.ttf", "B.ttf": "bold.ttf"}, map[string]string{"A.ttf": "plain.ttf", "B.ttf": cut})
	if r.Same() || len(r.Troubles) != 1 || len(r.Removed)+len(r.Files.Added) > 0 {
		t.Errorf("got %+v", r)
	}
}

func TestAFontIsLookedForInAReleaseByItsStyle(t *testing.T) {
	folder := kit.WriteAll(t.TempDir(), release(t, map[string]string{"1.ttf": "bold.ttf", "2.otf": "acute.otf", "3.ttf": "plain.ttf", "Licence.txt": "Terms"}))
	r := kit.Must(Paths(context.Background(), folder, kit.Write(t.TempDir(), "A.woff2", fonts(t)["plain.woff2"]), Options{}))
	if !r.Same() || r.Pairs[0].Old.Place != "3.ttf" {
		t.Errorf("got %+v", r)
	}
}
