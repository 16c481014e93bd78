package change_test

import (
	"context"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/plan"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func library() map[string][]byte {
	return map[string][]byte{
		"Desktop/Bold.otf":  style("bold"),
		"Desktop/Book.otf":  style("book"),
		"Complete/Bold.otf": style("bold"),
		"Complete/Thin.otf": style("thin"),
		"Bad/Bold.otf":      style("bold"),
		"Bad/key.pem":       rival.KeyPEM(),
	}
}

// sealAll returns the releases that were sealed, and how many signatures were planned.
func sealAll(o order, paths ...string) (sealed []string, signatures int) {
	ctx := context.Background()
	plans := kit.Must(plan.MakeSeals(ctx, paths, o.Request, o.Key.Certificates))
	for i, report := range kit.Must(change.RunAll(ctx, plans, o.Tools)) {
		signatures += plans[i].Signatures()
		if report.Sealed && isSealed(plans[i].Destination) {
			sealed = append(sealed, plans[i].Path)
		}
	}
	return sealed, signatures
}

func TestSeveralReleasesShareTheirSignaturesAndOneUndo(t *testing.T) {
	for _, out := range []string{"", "dist/{name}", "dist/{name}.zip"} {
		inTree(t, library())
		o := by(acme, plan.Seal, out)
		sealed, planned := sealAll(o, "Bad", "Desktop", "nowhere", "Complete", "./Desktop")
		same(t, sealed, "Desktop", "Complete")
		if planned != 3+2 || o.used.Load() != 3+2 {
			t.Errorf("to %q, three fonts and two lists were to take %d signatures, and took %d", out, planned, o.used.Load())
		}
		undoLast(t)
		same(t, kit.Differing(library(), kit.FilesIn(".")))
	}
}

func TestOneOfSeveralReleasesThatFailsIsLeftAsItWas(t *testing.T) {
	inTree(t, library())
	failing := countdown{}
	failing.start(3) // the first release's list
	sealed, _ := sealAll(by(acme, plan.Seal, "").stampedBy(stampServer(t, failing.fails)), "Desktop", "Complete")
	same(t, sealed, "Complete")
	for _, name := range kit.Differing(library(), kit.FilesIn(".")) {
		if !strings.HasPrefix(name, "Complete/") {
			t.Errorf("%s changed", name)
		}
	}
}

func TestReleasesInEachOthersWayAreNotWritten(t *testing.T) {
	files := library()
	files["Old/desktop/Bold.otf"] = style("old")
	files["Desktop/Extra/Swash.otf"] = style("swash")
	for _, c := range []struct {
		out           string
		paths, sealed []string
	}{
		{"all.zip", []string{"Desktop", "Complete"}, nil},
		{"dist", []string{"Desktop", "Complete"}, nil},
		{"{name}.zip", []string{"Desktop", "Old/desktop", "Complete"}, []string{"Complete"}},
		{"", []string{"Desktop", "Desktop/Extra"}, nil},
	} {
		inTree(t, files)
		sealed, _ := sealAll(by(acme, plan.Seal, c.out), c.paths...)
		same(t, sealed, c.sealed...)
		if changed := kit.Differing(files, kit.FilesIn(".")); len(changed) != len(c.sealed) {
			t.Errorf("%+v: %q changed", c, changed)
		}
	}
}

func master() map[string][]byte {
	return map[string][]byte{
		"Acme/OTF/Bold.otf":        style("bold"),
		"Acme/Var/Acme[wght].ttf":  style("variable"),
		"Acme/Var/Acme[opsz].ttf":  style("optical"),
		"Acme/Var/Acmew.ttf":       style("wide"),
		"Acme/Web/Bold.woff2":      kit.WOFF2(),
		"Acme/Licence.txt":         []byte("Terms"),
		"Acme/Cafe\u0301.md":       nil,
		"Acme/Internal/notes.txt":  []byte("Not for customers"),
		"Acme/Internal/secret.pem": rival.KeyPEM(),
	}
}

func packaging(out string, only ...string) order {
	o := by(acme, plan.Seal, out)
	o.Only = only
	return o
}

func TestAPackageHoldsOnlyWhatWasAskedFor(t *testing.T) {
	for _, c := range []struct{ only, want []string }{
		{[]string{"Web", "*.txt"}, []string{"Licence.txt", "Web/Bold.woff2", "Web/Bold.woff2.label"}},
		{[]string{"./OTF/", "Caf\u00e9.md"}, []string{"Cafe\u0301.md", "OTF/Bold.otf"}},
		{[]string{"**/*.{otf,txt}"}, []string{"Internal/notes.txt", "Licence.txt", "OTF/Bold.otf"}},
		{[]string{"/otf", "*.TXT"}, []string{"Licence.txt", "OTF/Bold.otf"}},
		{[]string{"Var/Acme[opsz].ttf"}, []string{"Var/Acme[opsz].ttf"}},
	} {
		inTree(t, master())
		does(t, by(acme, plan.Label, ""), "Acme/Web/Bold.woff2")
		kit.Write("", "Master.zip", kit.Zip(kit.FilesIn(".")))
		does(t, packaging("copy/Acme", c.only...), "Acme")
		does(t, packaging("new.zip", c.only...), "Acme")
		does(t, packaging("less.zip", c.only...), "Master.zip")
		for path, files := range map[string]map[string][]byte{
			"copy/Acme": kit.FilesIn("copy"),
			"new.zip":   kit.Unzip(kit.Read("new.zip")),
			"less.zip":  kit.Unzip(kit.Read("less.zip")),
		} {
			var places []string
			for _, name := range slices.Sorted(maps.Keys(files)) {
				if !strings.Contains(name, "SHA256SUMS") {
					places = append(places, strings.TrimPrefix(name, "Acme/"))
				}
			}
			if !slices.Equal(places, c.want) || !isSealed(path) {
				t.Errorf("with %q, %s holds %q and is %s", c.only, path, places, releaseAt(path).Status())
			}
		}
	}
}

func TestAPackageThatIsNotWhatWasMeantIsRefused(t *testing.T) {
	inTree(t, master())
	refuses(t, "“License.txt” matches no file", packaging("out.zip", "Web", "License.txt"), "Acme")
	refuses(t, "“**/*.otf” looks in its folders too", packaging("out.zip", "*.otf"), "Acme")
	refuses(t, "as “Web” does", packaging("out.zip", "Acme/Web"), "Acme")
	refuses(t, "is no pattern", packaging("out.zip", "Web", "[a-"), "Acme")
	refuses(t, "matches no file", packaging("out.zip", "Web", ""), "Acme")
	refuses(t, "no fonts among", packaging("out.zip", "*.txt"), "Acme")
	refuses(t, "only as a copy", packaging("", "Web"), "Acme")
	refuses(t, "private key", packaging("out.zip", "Web", "Internal"), "Acme")
}

func TestEarlierCopiesInsideAReleaseAreNotShipped(t *testing.T) {
	for _, c := range []struct{ earlier, out string }{
		{"Acme/dist/Acme-0.9", "Acme/dist/{name}-{version}"},
		{"Acme/Acme-0.9.zip", "{name}/{name}-{version}.zip"},
		{"Acme/dist/0.9/Acme.zip", "Acme/dist/1.0/Acme.zip"},
		{"Acme/dist/Web.zip", "Acme/dist/Desktop.zip"},
	} {
		inTree(t, map[string][]byte{"Acme/Go.ttf": goregular.TTF, "Acme/Acme-2.zip": kit.Zip(nil)})
		does(t, by(acme, plan.Seal, c.earlier), "Acme")
		o := by(acme, plan.Seal, c.out)
		p := kit.Must(plan.MakeSeals(t.Context(), []string{"Acme"}, o.Request, o.Key.Certificates))[0]
		var listed []string
		for _, step := range p.Steps() {
			if step.Listed != "" && step.Role != plan.ListFile {
				listed = append(listed, step.Listed)
			}
		}
		same(t, listed, "Acme-2.zip", "Go.ttf") // that zip is not sealed, and so is no copy
	}
}
