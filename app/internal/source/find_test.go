package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fontseal/fontseal/dsig/label"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var plain = kit.Font(kit.Tables()...)

func files(contents map[string]string) fstest.MapFS {
	all := fstest.MapFS{}
	for name, content := range contents {
		all[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return all
}

func labelFor(name string) string {
	return string(label.Format(kit.Must(label.New(name, "Acme", strings.NewReader("")))))
}

func found(inputs []Input) (names []string) {
	for _, in := range inputs {
		name := filepath.ToSlash(in.Relative)
		if errors.Is(in.Err, ErrMissing) {
			name += " (missing)"
		}
		names = append(names, name)
	}
	return names
}

// watchedFS notes the files that are opened.
type watchedFS struct {
	fstest.MapFS
	opened *[]string
}

func (w watchedFS) Open(name string) (fs.File, error) {
	*w.opened = append(*w.opened, name)
	return w.MapFS.Open(name)
}

func TestASearchOpensOnlyFilesWhoseNamesSayNothing(t *testing.T) {
	tree := map[string]string{"d/A.ttf": "broken", "d/B.ttf.bak": string(plain), "d/C": string(plain), "d/README": "text"}
	for _, name := range []string{"Film.MOV", "Art.psd", "Book.indd", "Old.zip", "Specimen.pdf", "OFL.txt", "A.glyphs", ".B.otf.icloud"} {
		tree["d/"+name] = string(plain)
	}
	var opened []string
	got := found(Search{}.FindIn(t.Context(), watchedFS{files(tree), &opened}, []string{"d"}).Inputs)
	if !slices.Equal(got, []string{"A.ttf", "B.ttf.bak", "C"}) || !slices.Equal(opened, []string{"d/B.ttf.bak", "d/C", "d/README"}) {
		t.Errorf("found %q, having opened %q", got, opened)
	}
}

func TestWhatCouldHoldFontsIsNamed(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"A.ttf", "A.ufo/glyphs/a.glif", "A.glyphs", ".B.ttf.icloud", ".C.ttf", ".old/D.ttf", "Web.zip", "E.pfb", ".git/F.ttf", "OFL.txt"} {
		kit.Write(dir, name, plain)
	}
	kit.Write(dir, "._A.ttf", []byte(kit.AppleDouble))
	kit.Symlink(t, t.TempDir(), filepath.Join(dir, "static"))
	kit.Symlink(t, "unmounted", filepath.Join(dir, "drive"))
	var got []string
	for _, p := range (Search{}).Find(t.Context(), []string{dir}).Passed() {
		got = append(got, fmt.Sprint(p.Relative, " ", p.StandsIn))
	}
	if want := []string{".B.ttf.icloud true", ".C.ttf false", ".old false", "A.glyphs false", "A.ufo false", "E.pfb false", "Web.zip false", "drive true", "static true"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestVerifyingTakesLabelledFilesAndMissesThoseThatAreGone(t *testing.T) {
	tree := files(map[string]string{
		"d/A.zip": "", "d/A.zip.label": "", "d/B.pdf": "", "d/b.PDF.LABEL": "", "d/\u00E9.txt": "", "d/e\u0301.txt.label": "", "d/.hidden": "", "d/.hidden.label": "",
		"d/Gone.woff2.label": labelFor("A.zip"), "d/unlabelled.pdf": "", "d/._A.zip.label": "",
	})
	got := found(Search{Verifying: true}.FindIn(t.Context(), tree, []string{"d"}).Inputs)
	if !slices.Equal(got, []string{".hidden", "A.zip", "B.pdf", "\u00E9.txt", "Gone.woff2 (missing)"}) {
		t.Errorf("got %q", got)
	}
}

func TestOnlyAFileThatIsWhollyALabelStandsForAnother(t *testing.T) {
	other := labelFor("Web.zip")
	tree := files(map[string]string{
		"Web.zip": "", "Web.zip.label": other, "saved.txt": "\uFEFF" + other, "Web (1).label": other,
		"page.txt": `<meta http-equiv="PICS-Label" content='` + other + `'>`, "headers": "PICS-Label: " + strings.ReplaceAll(other, "\n", " "),
		"tail": other + "PK\x03\x04", "Desktop.zip": other, "A.ttf": other, "notes.txt": other, "notes.txt.label": "",
	})
	for name := range tree {
		want := map[string]string{"Web.zip.label": "Web.zip", "saved.txt": "Web.zip", "Web (1).label": "Web.zip", "notes.txt.label": "notes.txt"}[name]
		if in := (Search{AnyFile: true}).FindIn(t.Context(), tree, []string{name}).Inputs[0]; in.Name != cmp.Or(want, name) {
			t.Errorf("%s stands for %s", name, in.Name)
		}
	}
	if in := (Search{Label: "Web.zip.label"}).FindIn(t.Context(), tree, []string{"saved.txt"}).Inputs[0]; in.Name != "saved.txt" {
		t.Errorf("with a label given, the file is %s", in.Name)
	}
}

// cancellingFS ends a context at the first file that is opened.
type cancellingFS struct {
	watchedFS
	cancel func()
}

func (c cancellingFS) Open(name string) (fs.File, error) {
	c.cancel()
	return c.watchedFS.Open(name)
}

func TestASearchStopsWhenItIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var opened []string
	tree := files(map[string]string{"d/a/1": string(plain), "d/a/2": "", "d/b/3": ""})
	if got := (Search{}).FindIn(ctx, cancellingFS{watchedFS{tree, &opened}, cancel}, []string{"d"}); len(got.Inputs) > 0 || len(opened) != 1 {
		t.Errorf("found %q, having opened %q", found(got.Inputs), opened)
	}
}

func TestAZipOpensLikeAFolderAndIsReadAgainWhenItChanges(t *testing.T) {
	inner := kit.Zip(map[string][]byte{"C.ttf": plain})
	path := kit.Write(t.TempDir(), "Acme.ZIP", kit.Zip(map[string][]byte{"OTF/Bold.otf": plain, "inner.zip": inner, "__MACOSX/OTF/._Bold.otf": nil}))
	result := Search{}.Find(t.Context(), []string{path})
	in := result.Inputs[0]
	if len(result.Inputs) != 1 || in.Path != path+"/OTF/Bold.otf" || in.LabelPath() != in.Path+".label" || len(result.Passed()) != 1 {
		t.Fatalf("got %+v", result.Inputs)
	}
	before := in.StateNow()
	kit.Write("", path, kit.Zip(map[string][]byte{"OTF/Bold.otf": []byte("new")}))
	if data, err := Read(in.FS, in.Name, 1<<20); string(data) != "new" || in.StateNow() == before || !result.Tree().Outdated() {
		t.Errorf("got %q, %v", data, err)
	}
	kit.Write("", path+".label", nil)
	if in := (Search{Labelled: true}).Find(t.Context(), []string{path}).Inputs[0]; in.InZip {
		t.Error("a labelled zip was opened")
	}
}

func TestThePathOfAnEntryCanBeNamed(t *testing.T) {
	t.Chdir(kit.WriteAll(t.TempDir(), map[string][]byte{
		"Acme.zip": kit.Zip(map[string][]byte{"OTF/Bold.otf": plain, "OTF/Léger.otf": plain, "OTF2/Bold.otf": plain}), "A.ttf": plain,
	}))
	for name, want := range map[string][]string{
		"Acme.zip/OTF/Bold.otf":        {"OTF/Bold.otf"},
		"./Acme.zip/OTF/":              {"OTF/Bold.otf", "OTF/Léger.otf"},
		"Acme.zip/OTF/Le\u0301ger.otf": {"OTF/Léger.otf"},
		"Acme.zip/OTF/Bold":            nil,
		"Acme.zip/../A.ttf/x":          nil,
		"A.ttf/OTF":                    nil,
		"nowhere/Acme.zip/OTF":         nil,
	} {
		result := Search{}.Find(t.Context(), []string{name})
		if failed := result.Inputs[0].Err != nil; failed != (want == nil) || !failed && !slices.Equal(found(result.Inputs), want) {
			t.Errorf("%s gives %q, %v", name, found(result.Inputs), result.Inputs[0].Err)
		}
		if result.Tree() != nil {
			t.Errorf("%s is taken for a whole release", name)
		}
	}
}
