package judge

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

var (
	releaseRoot = kit.NewRoot("Release Root")
	foundry     = releaseRoot.Issue("Acme Type")
	bare        = kit.Font(kit.Tables()...)
)

func trusting() *Inspector {
	pool := new(trust.Pool)
	kit.Check(pool.Add(releaseRoot.Cert().Raw))
	return &Inspector{Roots: func() *trust.Pool { return pool }}
}

func signedBy(p kit.Party, style string) []byte {
	font := kit.Must(sfnt.Parse(kit.Font(append(kit.Tables(), kit.Table{Tag: "CFF ", Data: []byte(style)})...)))
	return kit.Must(dsig.Sign(context.Background(), font, dsig.Signer(p), dsig.SignOptions{})).Bytes()
}

func labelBy(p kit.Party, name string, data []byte) []byte {
	l := kit.Must(label.New(name, "Acme Type", bytes.NewReader(data)))
	kit.Check(l.Sign(dsig.Signer(p)))
	return label.Format(l)
}

// sealedBy seals by hand, as the manual describes the format.
func sealedBy(p kit.Party, files map[string][]byte, extraLines ...string) map[string][]byte {
	list := []byte(strings.Join(extraLines, ""))
	for name, data := range files {
		list = fmt.Appendf(list, "%x  %s\n", sha256.Sum256(data), name)
	}
	files = maps.Clone(files)
	files["SHA256SUMS"], files["SHA256SUMS.label"] = list, labelBy(p, "SHA256SUMS", list)
	return files
}

func family() map[string][]byte {
	return map[string][]byte{
		"OTF/Bold.otf": signedBy(foundry, "bold"), "OTF/L\u00E9ger.otf": signedBy(foundry, "light"), "web/Bold.woff2": kit.WOFF2(),
		"LICENSE": []byte("All rights"), "docs/Specimen.pdf": []byte("%PDF"), "web/.htaccess": []byte("Allow"), "A.ufo/a.glif": []byte("<glyph "),
		"old.zip": kit.Zip(map[string][]byte{"A.ttf": bare}), ".well-known/note": []byte("hello"),
	}
}

// forms judges files as a folder, a zip, a zip with a top folder, and that unpacked.
var forms = map[string]func(map[string][]byte) (fs.FS, string){
	"folder":   func(files map[string][]byte) (fs.FS, string) { return asFS(under("r/", files)), "" },
	"unpacked": func(files map[string][]byte) (fs.FS, string) { return asFS(under("r/Acme/", files)), "Acme/" },
	"zip":      func(files map[string][]byte) (fs.FS, string) { return asFS(map[string][]byte{"r": kit.Zip(files)}), "" },
	"zip with a top folder": func(files map[string][]byte) (fs.FS, string) {
		return asFS(map[string][]byte{"r": kit.Zip(under("Acme/", files))}), "Acme/"
	},
}

func under(folder string, files map[string][]byte) map[string][]byte {
	moved := map[string][]byte{}
	for name, data := range files {
		moved[folder+name] = data
	}
	return moved
}

func asFS(files map[string][]byte) fstest.MapFS {
	all := fstest.MapFS{}
	for name, data := range files {
		all[name] = &fstest.MapFile{Data: data}
	}
	return all
}

func releaseIn(files fs.FS) *Release {
	return trusting().Release(context.Background(), ReleaseSearch.FindIn(context.Background(), files, []string{"r"}).Tree(), nil)
}

func judged(files map[string][]byte) *Release { return releaseIn(asFS(under("r/", files))) }

func TestAnyOneChangeRemovalAdditionOrRenamingFailsAndIsNamed(t *testing.T) {
	sealed, random := sealedBy(foundry, family()), rand.New(rand.NewPCG(12, 0))
	names := slices.Sorted(maps.Keys(family()))
	fresh := []string{"New.otf", "OTF/bold.otf.x", ".hidden", ".github/config", "B.ufo/b.glif", "._folder/A.ttf", "Thumbs.db/A.ttf", "web/SHA256SUMS", "web/stray.label"}
	for _, form := range slices.Sorted(maps.Keys(forms)) {
		if tree, _ := forms[form](sealed); releaseIn(tree).Status() != dsig.Trusted {
			t.Fatalf("%s: untouched, it is %+v", form, releaseIn(tree))
		}
		for range 120 {
			files, old, added := maps.Clone(sealed), names[random.IntN(len(names))], fresh[random.IntN(len(fresh))]
			var want [3][]string
			switch random.IntN(5) {
			case 0:
				files[old] = slices.Clone(files[old])
				files[old][random.IntN(len(files[old]))] ^= 1 << random.IntN(8)
				want[0] = []string{old}
			case 1:
				files[old], want[0] = [][]byte{nil, signedBy(foundry, "another"), append(slices.Clone(files[old]), 0)}[random.IntN(3)], []string{old}
			case 2:
				delete(files, old)
				want[1] = []string{old}
			case 3:
				files[added], want[2] = files[old], []string{added}
			default:
				files[added], want[1], want[2] = files[old], []string{old}, []string{added}
				delete(files, old)
			}
			tree, top := forms[form](files)
			r := releaseIn(tree)
			for i, got := range [3][]string{r.Changed, r.Missing, r.Added} {
				if r.Status() != dsig.Modified || len(got) != len(want[i]) || len(got) > 0 && got[0] != top+want[i][0] {
					t.Fatalf("%s: want %q, but it is %s with %q, %q, %q", form, want, r.Status(), r.Changed, r.Missing, r.Added)
				}
			}
		}
	}
}

func TestLitterAndAccentFormsChangeNothing(t *testing.T) {
	files := sealedBy(foundry, family())
	files["OTF/Le\u0301ger.otf"] = files["OTF/L\u00E9ger.otf"]
	if r := judged(files); len(r.Added) != 1 {
		t.Errorf("a twin in the other accent form gives %q", r.Added)
	}
	delete(files, "OTF/L\u00E9ger.otf")
	maps.Copy(files, kit.Litter())
	if r := judged(files); r.Status() != dsig.Trusted || len(r.Fonts()) != 3 || r.OtherFiles() != 6 {
		t.Errorf("got %s: %+v", r.Status(), r)
	}
}

func TestAReleasesVerdictIsItsLists(t *testing.T) {
	stranger, hash := kit.Party{}.Issue("Acme Type"), strings.Repeat("0", 64)
	with := func(files map[string][]byte, name string, data []byte) map[string][]byte {
		files[name] = data
		if data == nil {
			delete(files, name)
		}
		return files
	}
	swapped := sealedBy(foundry, with(family(), "LICENSE", []byte("No rights")))
	for name, c := range map[string]struct {
		files map[string][]byte
		want  dsig.Status
	}{
		"no seal":                {family(), dsig.Unsigned},
		"no label":               {with(sealedBy(foundry, family()), "SHA256SUMS.label", nil), dsig.Unsigned},
		"no list":                {with(sealedBy(foundry, family()), "SHA256SUMS", nil), dsig.Modified},
		"a garbled label":        {with(sealedBy(foundry, family()), "SHA256SUMS.label", []byte("(")), dsig.Malformed},
		"a list to match":        {with(swapped, "SHA256SUMS.label", sealedBy(foundry, family())["SHA256SUMS.label"]), dsig.Modified},
		"sealed by a stranger":   {sealedBy(stranger, family()), dsig.Untrusted},
		"a stranger's font":      {sealedBy(foundry, with(family(), "A.otf", signedBy(stranger, "x"))), dsig.Trusted},
		"an unsigned font":       {sealedBy(foundry, with(family(), "A.otf", bare)), dsig.Trusted},
		"a font cut short":       {sealedBy(foundry, with(family(), "A.otf", bare[:len(bare)-40])), dsig.Malformed},
		"an empty font":          {sealedBy(foundry, with(family(), "A.woff2", []byte{})), dsig.Malformed},
		"a void label inside":    {sealedBy(foundry, with(family(), "LICENSE.label", labelBy(foundry, "LICENSE", nil))), dsig.Modified},
		"a list that points out": {sealedBy(foundry, family(), hash+"  ../secret\n"), dsig.Malformed},
	} {
		if r := judged(c.files); r.Status() != c.want {
			t.Errorf("%s: got %s, want %s", name, r.Status(), c.want)
		}
	}
}

func TestALinkIsNoPartOfARelease(t *testing.T) {
	files := sealedBy(foundry, family())
	outside := kit.WriteAll(t.TempDir(), files)
	for _, name := range []string{"LICENSE", "OTF"} {
		dir := kit.WriteAll(t.TempDir(), files)
		kit.Check(os.RemoveAll(filepath.Join(dir, name)))
		kit.Symlink(t, filepath.Join(outside, name), filepath.Join(dir, name))
		if r := trusting().Release(t.Context(), ReleaseSearch.Find(t.Context(), []string{dir}).Tree(), nil); r.Status() != dsig.Modified {
			t.Errorf("with %s linked, it is %s", name, r.Status())
		}
	}
}

func TestAFileNamedAloneGetsTheVerdictOfTheListAboveIt(t *testing.T) {
	files := sealedBy(foundry, family())
	files["web/New.woff2"], files["OTF/Bold.otf"] = kit.WOFF2(), signedBy(foundry, "swapped")
	dir := kit.WriteAll(t.TempDir(), files)
	for name, want := range map[string]dsig.Status{"web/Bold.woff2": dsig.Trusted, "LICENSE": dsig.Trusted, "web/New.woff2": dsig.Unsigned, "OTF/Bold.otf": dsig.Modified, "docs": dsig.Trusted} {
		var got []dsig.Status
		trusting().Inspect(t.Context(), ReleaseSearch.Find(t.Context(), []string{filepath.Join(dir, name)}).Inputs, func(f *File) { got = append(got, f.Status()) })
		if !slices.Equal(got, []dsig.Status{want}) {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestALabelNeverHidesDamage(t *testing.T) {
	stale := slices.Clone(bare)
	at, _ := kit.Place(stale, "glyf")
	stale[at]++
	woff2 := kit.WOFF2()
	for name, data := range map[string][]byte{
		"empty.ttf": {}, "page.otf": []byte("<html>"), "short.ttf": bare[:len(bare)-40], "stale.ttf": stale, "stale": stale, "short.woff2": woff2[:len(woff2)-1],
	} {
		for _, labelsOnly := range []bool{false, true} {
			inspector, tree := trusting(), asFS(map[string][]byte{"r/" + name: data, "r/" + name + ".label": labelBy(foundry, name, data)})
			inspector.LabelsOnly = labelsOnly
			for _, path := range []string{"r", "r/" + name} {
				inspector.Inspect(t.Context(), source.Search{AnyFile: labelsOnly, Verifying: true}.FindIn(t.Context(), tree, []string{path}).Inputs, func(f *File) {
					if f.Status() == dsig.Trusted && len(f.Label.Notes) == 0 {
						t.Errorf("%s passes in silence (labels only: %t)", name, labelsOnly)
					}
				})
			}
		}
	}
}
