package change

import (
	"bytes"
	"encoding/pem"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestNoCopyReplacesAnInputUnderAnyName(t *testing.T) {
	for name, prepare := range map[string]func(t *testing.T){
		"a linked folder": func(t *testing.T) { kit.Symlink(t, "fonts", "out") },
		"a linked file":   func(t *testing.T) { kit.Check(os.Mkdir("out", 0o755)); kit.Symlink(t, "../fonts/B.ttf", "out/A.ttf") },
		"a hard link":     func(*testing.T) { kit.Check(errors.Join(os.Mkdir("out", 0o755), os.Link("fonts/A.ttf", "out/A.ttf"))) },
		"a label's link": func(t *testing.T) {
			kit.Check(os.Mkdir("out", 0o755))
			kit.Symlink(t, "../fonts/B.ttf", "out/W.woff2.label")
		},
		"a link to a key ": func(t *testing.T) { kit.Check(os.Mkdir("out", 0o755)); kit.Symlink(t, "../key.pem", "out/B.ttf") },
	} {
		t.Run(name, func(t *testing.T) {
			inTree(t, map[string][]byte{"fonts/A.ttf": style("a"), "fonts/B.ttf": style("b"), "fonts/W.woff2": kit.WOFF2(), "key.pem": acme.KeyPEM()})
			prepare(t)
			r := by(acme, Sign, "out")
			r.Reads = []string{"key.pem"}
			refuses(t, "would overwrite an original", r, "fonts")
		})
	}
}

func TestNothingIsWrittenIntoTheProfile(t *testing.T) {
	inTree(t, map[string][]byte{"A.ttf": plain, "home/backups/1/00001-A.ttf": plain, "home/identities/1.json": {}, "elsewhere.json": {}, "home/sample/Go.ttf": plain})
	t.Setenv("FONTSEAL_HOME", "home")
	kit.Symlink(t, "../elsewhere.json", "home/settings.json")
	kit.Symlink(t, "home/identities", "keys")
	refuses(t, "where FontSeal keeps", by(acme, Sign, "home/backups/1"), "A.ttf")
	refuses(t, "where FontSeal keeps", by(acme, Sign, ""), "home/backups")
	same(t, does(t, by(acme, Sign, ""), "home/sample"), "home/sample/Go.ttf")
	for _, path := range []string{"home/identities/1.json", "keys/new.json", "home/roots.json", "home/ROOTS.JSON", "elsewhere.json"} {
		if err := (Export{Path: path, Data: acme.CertPEM(), Confirmed: true}).Write(); !errors.Is(err, errProfile) {
			t.Errorf("%s gives %v", path, err)
		}
	}
}

func TestAmongOriginalsOnlyAnEarlierRunsCopiesAreReplaced(t *testing.T) {
	for _, action := range []Action{Sign, Placeholder, Remove, Repair, Seal} {
		t.Run(string(action), func(t *testing.T) {
			inTree(t, map[string][]byte{"fonts/A.ttf": style("1"), "fonts/W.woff2": kit.WOFF2(), "fonts/static/A.ttf": style("static")})
			if action != Placeholder {
				does(t, by(acme, Sign, ""), "fonts/static") // an original may be signed by the same key
			}
			refuses(t, "would overwrite an original", by(acme, action, "fonts/static"), "fonts")

			r := by(acme, action, "fonts/out")
			does(t, r, "fonts")
			kit.Write("", "fonts/A.ttf", style("2"))
			if changed := does(t, r, "fonts"); !slices.Contains(changed, "fonts/out/A.ttf") {
				t.Errorf("the second run changed %q", changed)
			}
			other := map[bool]Action{true: Sign, false: Placeholder}[action == Placeholder]
			refuses(t, "would overwrite an original", by(acme, other, "fonts/out"), "fonts")
			kit.Write("", "fonts/out/A.ttf", style("edited since"))
			refuses(t, "would overwrite an original", r, "fonts")
		})
	}
}

func TestARunWithNoRecordOfItsCopiesCanBeRepeated(t *testing.T) {
	inTree(t, map[string][]byte{"fonts/A.ttf": plain, "fonts/W.woff2": kit.WOFF2()})
	does(t, by(acme, Sign, "fonts/out"), "fonts")
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	refuses(t, "would overwrite an original", by(rival, Sign, "fonts/out"), "fonts")
	same(t, does(t, by(acme, Sign, "fonts/out"), "fonts"))
}

func TestAReadOnlyFontCostsNoSignature(t *testing.T) {
	inTree(t, map[string][]byte{"A.ttf": plain})
	kit.Check(os.Chmod("A.ttf", 0o444))
	refuses(t, "read-only", signing(func() { t.Error("the key was used") }), "A.ttf")
	refuses(t, "read-only", by(acme, Placeholder, ""), "A.ttf")
	same(t, does(t, by(acme, Sign, "out"), "A.ttf"), "out/A.ttf")
}

func TestAFileIsNoFolderForCopies(t *testing.T) {
	inTree(t, map[string][]byte{"A.ttf": plain, "notes": {}})
	refuses(t, "notes: it is a file", by(acme, Sign, "notes"), "A.ttf")
}

func TestOfTwoRunsOnOneFileOnlyOneReportsASignature(t *testing.T) {
	for _, c := range []struct{ out, name string }{{"", "A.ttf"}, {"out", "A.ttf"}, {"", "W.woff2"}, {"out", "W.woff2"}} {
		inTree(t, map[string][]byte{"A.ttf": plain, "W.woff2": kit.WOFF2()})
		slow := signing(func() { said(by(rival, Sign, c.out), c.name) })
		slow.OutputFolder = c.out
		o := runAll(t.Context(), slow, c.name)[0]
		if s := verdictOn(o.Destination).Signatures(); !errors.Is(o.Err, safefile.ErrChanged) || !s[0].Certificate.Equal(rival.Cert()) {
			t.Errorf("%+v: %s", c, o.Sentence())
		}
	}
}

func TestAnExportReplacesOnlyAnEmptyFileOrOneOfItsKind(t *testing.T) {
	html, json := kit.Must(report.Document{}.HTML()), kit.Must(report.Document{}.JSON())
	request := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE REQUEST", Bytes: []byte{1}})
	inTree(t, nil)
	for name, c := range map[string]struct {
		old                           []byte
		byReport, byCert, ifConfirmed bool
	}{
		"empty":               {nil, true, true, true},
		"an HTML report":      {html, true, false, true},
		"a JSON report":       {json, true, false, true},
		"a certificate":       {rival.CertPEM(), false, true, true},
		"a request":           {request, false, false, true},
		"notes and a PEM":     {append([]byte("Keep this.\n"), rival.CertPEM()...), false, false, true},
		"a web page":          {[]byte("<!DOCTYPE html><title>About the FontSeal report</title>"), false, false, true},
		"other JSON":          {[]byte(`{"version": 1, "files": []}`), false, false, true},
		"a zip":               {kit.Zip(map[string][]byte{"report.html": html}), false, false, true},
		"a font":              {plain, false, false, false},
		"a key and its chain": {append(rival.CertPEM(), rival.KeyPEM()...), false, false, false},
	} {
		for i, e := range []Export{kit.Must(ReportExport("x", false, report.Document{})), {Path: "x", Data: acme.CertPEM()}, {Path: "x", Data: acme.CertPEM(), Confirmed: true}} {
			kit.Write("", "x", c.old)
			err, want := e.Write(), []bool{c.byReport, c.byCert, c.ifConfirmed}[i]
			if (err == nil) != want || !bytes.Equal(kit.Read("x"), map[bool][]byte{true: e.Data, false: c.old}[want]) {
				t.Errorf("%s, export %d: %v", name, i, err)
			}
		}
	}
	kit.Write("", "old.html", html)
	does(t, by(acme, Label, ""), "old.html")
	e := kit.Must(ReportExport("old.html", false, report.Document{Files: []*judge.File{verdictOn("old.html")}}))
	if e.Confirmed = true; !errors.Is(e.Write(), errInput) {
		t.Error("a report replaced the file that it is about")
	}
}
