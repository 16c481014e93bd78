package change_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func linkInOut(t *testing.T, target, name string) {
	kit.Check(os.Mkdir("out", 0o755))
	kit.Symlink(t, target, "out/"+name)
}

func TestNoCopyReplacesAnInputUnderAnyName(t *testing.T) {
	for name, prepare := range map[string]func(t *testing.T){
		"a linked folder":  func(t *testing.T) { kit.Symlink(t, "fonts", "out") },
		"a linked file":    func(t *testing.T) { linkInOut(t, "../fonts/B.ttf", "A.ttf") },
		"a hard link":      func(*testing.T) { kit.Check(errors.Join(os.Mkdir("out", 0o755), os.Link("fonts/A.ttf", "out/A.ttf"))) },
		"a label's link":   func(t *testing.T) { linkInOut(t, "../fonts/B.ttf", "W.woff2.label") },
		"a link to a key ": func(t *testing.T) { linkInOut(t, "../key.pem", "B.ttf") },
	} {
		t.Run(name, func(t *testing.T) {
			inTree(t, map[string][]byte{"fonts/A.ttf": style("a"), "fonts/B.ttf": style("b"), "fonts/W.woff2": kit.WOFF2(), "key.pem": acme.KeyPEM()})
			prepare(t)
			r := by(acme, plan.Sign, "out")
			r.Secrets = []string{"key.pem"}
			refuses(t, "would overwrite an original", r, "fonts")
		})
	}
}

func TestNothingIsWrittenIntoTheProfile(t *testing.T) {
	inTree(t, map[string][]byte{"A.ttf": plain, "home/backups/1/00001-A.ttf": plain, "home/identities/1.json": {}, "elsewhere.json": {}, "home/sample/Go.ttf": plain})
	t.Setenv("FONTSEAL_HOME", "home")
	kit.Symlink(t, "../elsewhere.json", "home/settings.json")
	kit.Symlink(t, "home/identities", "keys")
	refuses(t, "where FontSeal keeps", by(acme, plan.Sign, "home/backups/1"), "A.ttf")
	refuses(t, "where FontSeal keeps", by(acme, plan.Sign, ""), "home/backups")
	changed := does(t, by(acme, plan.Sign, ""), "home/sample")
	isBackup := func(name string) bool { return strings.HasPrefix(name, "home/backups/") }
	same(t, slices.DeleteFunc(changed, isBackup), "home/sample/Go.ttf")
}

func TestAmongOriginalsOnlyAnEarlierRunsCopiesAreReplaced(t *testing.T) {
	for _, action := range []plan.Action{plan.Sign, plan.Placeholder, plan.Remove, plan.Repair, plan.Seal} {
		t.Run(string(action), func(t *testing.T) {
			inTree(t, map[string][]byte{"fonts/A.ttf": style("1"), "fonts/W.woff2": kit.WOFF2(), "fonts/static/A.ttf": style("static")})
			if action != plan.Placeholder {
				does(t, by(acme, plan.Sign, ""), "fonts/static") // an original may be signed by the same key
			}
			refuses(t, "would overwrite an original", by(acme, action, "fonts/static"), "fonts")

			r := by(acme, action, "fonts/out")
			does(t, r, "fonts")
			kit.Write("", "fonts/A.ttf", style("2"))
			if changed := does(t, r, "fonts"); !slices.Contains(changed, "fonts/out/A.ttf") {
				t.Errorf("the second run changed %q", changed)
			}
			other := map[bool]plan.Action{true: plan.Sign, false: plan.Placeholder}[action == plan.Placeholder]
			refuses(t, "would overwrite an original", by(acme, other, "fonts/out"), "fonts")
			kit.Write("", "fonts/out/A.ttf", style("edited since"))
			refuses(t, "would overwrite an original", r, "fonts")
		})
	}
}

func TestARunWithNoRecordOfItsCopiesCanBeRepeated(t *testing.T) {
	inTree(t, map[string][]byte{"fonts/A.ttf": plain, "fonts/W.woff2": kit.WOFF2()})
	does(t, by(acme, plan.Sign, "fonts/out"), "fonts")
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	refuses(t, "would overwrite an original", by(rival, plan.Sign, "fonts/out"), "fonts")
	same(t, does(t, by(acme, plan.Sign, "fonts/out"), "fonts"))
}

func TestAReadOnlyFontCostsNoSignature(t *testing.T) {
	inTree(t, map[string][]byte{"A.ttf": plain})
	kit.Check(os.Chmod("A.ttf", 0o444))
	refuses(t, "read-only", by(acme, plan.Sign, ""), "A.ttf")
	refuses(t, "read-only", by(acme, plan.Placeholder, ""), "A.ttf")
	same(t, does(t, by(acme, plan.Sign, "out"), "A.ttf"), "out/A.ttf")
}

func TestAFileIsNoFolderForCopies(t *testing.T) {
	inTree(t, map[string][]byte{"A.ttf": plain, "notes": {}})
	refuses(t, "notes: it is a file", by(acme, plan.Sign, "notes"), "A.ttf")
}

func TestOfTwoRunsOnOneFileOnlyOneReportsASignature(t *testing.T) {
	for _, c := range []struct{ out, name string }{{"", "A.ttf"}, {"out", "A.ttf"}, {"", "W.woff2"}, {"out", "W.woff2"}} {
		inTree(t, map[string][]byte{"A.ttf": plain, "W.woff2": kit.WOFF2()})
		slow := hookedBy(acme, plan.Sign, c.out, func() { said(by(rival, plan.Sign, c.out), c.name) })
		_, report := attempt(t.Context(), slow, c.name)
		o := report.Outcomes[0]
		signer := verdictOn(o.Destination).Signatures()[0].Certificate
		if !errors.Is(o.Err, safefile.ErrChanged) || !signer.Equal(rival.Cert()) {
			t.Errorf("%+v: %v", c, o.Err)
		}
	}
}

func TestNoCopyIsWrittenThroughALink(t *testing.T) {
	links := map[string]string{
		"out/OTF/Bold.otf":         "../../mine/Bold.otf",
		"out/OTF/Light.otf":        "../../mine/nothing yet",
		"out/OTF":                  "../mine",
		"out/LICENSE":              "../mine/Bold.otf",
		"out/SHA256SUMS":           "../mine/Bold.otf",
		"out/SHA256SUMS.label":     "../mine/Bold.otf",
		"out/web/Bold.woff2":       "../../mine/Bold.otf",
		"out/Acme.zip":             "../mine/Bold.otf",
		"out/web/Bold.woff2.label": "../../mine/Bold.otf",
	}
	for link, target := range links {
		inTree(t, shipped())
		kit.Write("", "Acme.zip", kit.Zip(shipped()))
		kit.Write("", "mine/Bold.otf", []byte("my only copy"))
		kit.Check(os.MkdirAll(filepath.Dir(link), 0o755))
		kit.Symlink(t, target, link)
		before := kit.FilesIn("mine")

		told := said(by(acme, plan.Seal, "out").replacing(), "Acme")
		told += said(by(acme, plan.Sign, "out").replacing(), "Acme", "Acme.zip")
		told += said(by(acme, plan.Seal, "out/Acme.zip").replacing(), "Acme")
		if changed := kit.Differing(before, kit.FilesIn("mine")); changed != nil || !strings.Contains(told, "link is in the way") {
			t.Errorf("through %s, %q changed:\n%s", link, changed, told)
		}
	}
}

func TestTheFolderForCopiesMayItselfBeALink(t *testing.T) {
	inTree(t, shipped())
	kit.Check(os.Mkdir("real", 0o755))
	kit.Symlink(t, "real", "out")
	said(by(acme, plan.Seal, "out"), "Acme")
	if !isSealed("real") {
		t.Error("it is not sealed")
	}
}

func TestADestinationThatCannotBeWrittenCostsNoSignature(t *testing.T) {
	for why, prepare := range map[string]func(){
		"folder has that name":   func() { kit.Check(os.MkdirAll("out/OTF/Light.otf", 0o755)) },
		"place of a folder":      func() { kit.Write("", "out/web", nil) },
		"label can't be written": func() { kit.Check(os.MkdirAll("out/SHA256SUMS.label", 0o755)) },
		"read-only":              func() { kit.Check(os.Chmod(kit.Write("", "out/LICENSE", nil), 0o444)) },
	} {
		if why == "place of a folder" && runtime.GOOS == "windows" {
			continue // it tells that from a missing folder by no error
		}
		inTree(t, shipped())
		prepare()
		refuses(t, why, by(acme, plan.Seal, "out"), "Acme")
	}
}

func TestNamesakesStayApartOnADriveWithoutFileIDs(t *testing.T) {
	t.Cleanup(safefile.SimulateNoFileIDs())
	inTree(t, map[string][]byte{"a/A.ttf": style("a"), "b/A.ttf": style("b")})
	refuses(t, "would overwrite an original", by(acme, plan.Sign, "a"), "a")
	same(t, does(t, by(acme, plan.Sign, ""), "a", "b", "a/A.ttf"), "a/A.ttf", "b/A.ttf")
}
