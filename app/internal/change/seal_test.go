package change_test

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// route is a release, where its seal is told to go, and where it ends up.
type route struct{ path, out, result string }

var routes = []route{
	{"Acme", "", "Acme"},
	{"Acme", "out", "out"},
	{"Acme", "Acme-1.0.zip", "Acme-1.0.zip"},
	{"Acme.zip", "", "Acme.zip"},
	{"Acme.zip", "out", "out/Acme.zip"},
	{"Acme.zip", "New.ZIP", "New.ZIP"},
}

// inRelease makes the files into the folder Acme, and into Acme.zip.
func inRelease(t *testing.T, files map[string][]byte) {
	inTree(t, files)
	kit.Write("", "Acme.zip", kit.Zip(files))
}

// export puts a new version of a file into both.
func export(name string, data []byte) {
	entries := kit.Unzip(kit.Read("Acme.zip"))
	entries[name] = data
	kit.Write("", "Acme.zip", kit.Zip(entries))
	kit.Write("", name, data)
}

func TestSealingAgainSignsOnlyWhatWasExportedAndTheList(t *testing.T) {
	for _, c := range routes {
		inRelease(t, shipped())
		o := by(acme, plan.Seal, c.out)
		seal := func(want int32) []string {
			t.Helper()
			foreseen := planFor(o, c.path).Signatures()
			changed := does(t, o, c.path)
			if used := o.used.Swap(0); used != want || foreseen != int(want) || !isSealed(c.result) {
				t.Fatalf("%+v: planned %d signatures and used %d, want %d and a seal", c, foreseen, used, want)
			}
			return changed
		}
		seal(3)
		if changed := seal(0); changed != nil && (c.path == "Acme" || c.out == "") {
			t.Errorf("%+v: with nothing to do, %q changed", c, changed)
		}
		export("Acme/OTF/Bold.otf", style("bolder"))
		changed := seal(2)
		if !strings.Contains(strings.ToLower(c.result), ".zip") {
			same(t, changed, c.result+"/OTF/Bold.otf", c.result+"/SHA256SUMS", c.result+"/SHA256SUMS.label")
		}
	}
}

func TestARefusedFontLeavesNoSealAndSpendsNoSignature(t *testing.T) {
	for why, font := range map[string][]byte{"empty": {}, "already signed": signedBy(rival, plain), "repair": append(slices.Clone(plain), "stray"...)} {
		inRelease(t, shipped())
		export("Acme/OTF/Z.otf", font)
		for _, c := range routes {
			refuses(t, why, by(acme, plan.Seal, c.out), c.path)
		}
		refuses(t, "written whole or not at all", by(acme, plan.Sign, ""), "Acme.zip")
	}
}

func TestAListThatWeDidNotWriteNeedsConsent(t *testing.T) {
	for name, prepare := range map[string]func(t *testing.T){
		"by sha256sum": func(*testing.T) {
			kit.Write("", "Acme/SHA256SUMS", []byte(plan.SumOf([]byte("All rights"))+"  LICENSE\n"))
		},
		"edited": func(t *testing.T) {
			does(t, by(acme, plan.Seal, ""), "Acme")
			kit.Write("", "Acme/SHA256SUMS", append(kit.Read("Acme/SHA256SUMS"), plan.SumOf(nil)+"  zzz\n"...))
		},
		"by another": func(t *testing.T) { does(t, by(rival, plan.Seal, ""), "Acme") },
	} {
		t.Run(name, func(t *testing.T) {
			inTree(t, shipped())
			prepare(t)
			refuses(t, "already", by(acme, plan.Seal, ""), "Acme")
			does(t, by(acme, plan.Seal, "").replacing(), "Acme")
			if !isSealed("Acme") {
				t.Error("not sealed with consent")
			}
		})
	}
}

func TestWhatASealCannotCoverIsRefused(t *testing.T) {
	for why, prepare := range map[string]func(t *testing.T){
		"is a link":            func(t *testing.T) { kit.Symlink(t, "LICENSE", "Acme/COPYING") },
		"is a linked folder":   func(t *testing.T) { kit.Symlink(t, "OTF", "Acme/static") },
		"still in the cloud":   func(*testing.T) { kit.Write("", "Acme/OTF/.Thin.otf.icloud", nil) },
		"would break its seal": func(*testing.T) { kit.Write("", "out/OTF/Dropped.otf", plain) },
		"can't be renewed":     func(t *testing.T) { does(t, by(rival, plan.Label, ""), "Acme/OTF/Bold.otf") },
	} {
		t.Run(why, func(t *testing.T) {
			inTree(t, shipped())
			prepare(t)
			refuses(t, why, by(acme, plan.Seal, "out"), "Acme")
		})
	}
}

func TestOnlyWhatWasShownIsSealed(t *testing.T) {
	for name, meddle := range map[string]func(){
		"a font is exported": func() { kit.Write("", "Acme/OTF/Light.otf", style("lighter")) },
		"a file is edited":   func() { kit.Write("", "Acme/LICENSE", []byte("No rights at all")) },
		"a file is removed":  func() { kit.Check(os.Remove("Acme/LICENSE")) },
		"a key is added":     func() { kit.Write("", "Acme/key.pem", acme.KeyPEM()) },
		"a font is swapped, and keeps its size and date": func() {
			info := kit.Must(os.Stat("Acme/OTF/Light.otf"))
			kit.Check(os.Chtimes(kit.Write("", "Acme/OTF/Light.otf", style("LIGHT")), info.ModTime(), info.ModTime()))
		},
	} {
		for _, out := range []string{"", "out", "Acme.zip"} {
			inTree(t, shipped())
			o := by(acme, plan.Seal, out)
			shown := (&judge.Inspector{Detail: true}).Release(t.Context(), judge.ReleaseSearch.FindTree(t.Context(), "Acme"), nil)
			p := kit.Must(plan.Make(t.Context(), plan.Subject{Release: shown}, o.Request, acme.Certificates))
			meddle()
			done := kit.Must(change.Run(t.Context(), p, o.Tools))
			outdated := slices.ContainsFunc(done.Outcomes, func(o change.Outcome) bool { return errors.Is(o.Err, plan.ErrOutdated) })
			if done.Sealed || !outdated || isSealed(p.Destination) {
				t.Errorf("%s, with the output %q:\n%s", name, out, words(p, done))
			}
		}
	}
}

func TestAFileThatComesDuringSealingIsNoticed(t *testing.T) {
	inTree(t, shipped())
	o := hookedBy(acme, plan.Seal, "", func() { kit.Write("", "Acme/late.txt", nil) })
	if told := said(o, "Acme"); !strings.Contains(told, "late.txt changed while") {
		t.Error(told)
	}
}

func TestOneUndoRevertsASeal(t *testing.T) {
	for _, c := range routes {
		inRelease(t, shipped())
		before := kit.FilesIn(".")
		home := t.TempDir()
		o := by(acme, plan.Seal, c.out)
		o.Profile = profile.Profile{Config: home, Data: home}
		backups := backup.Store{Profile: o.Profile}
		if len(does(t, o, c.path)) == 0 {
			t.Fatal("nothing was sealed")
		}
		kit.Must(backups.Undo(t.Context(), backups.Last(), func() {}))
		same(t, kit.Differing(before, kit.FilesIn(".")))
	}
}

func TestSigningAZipChangesItsFontsAndRenewsItsLabel(t *testing.T) {
	inTree(t, map[string][]byte{"Acme.zip": kit.Zip(shipped())})
	does(t, by(acme, plan.Label, ""), "Acme.zip")
	same(t, does(t, by(acme, plan.Sign, ""), "Acme.zip"), "Acme.zip", "Acme.zip.label")
	same(t, kit.Differing(shipped(), kit.Unzip(kit.Read("Acme.zip"))), "Acme/OTF/Bold.otf", "Acme/OTF/Light.otf", "Acme/web/Bold.woff2.label")
	same(t, labelSigners(t, "Acme.zip"), "Acme Type")
	same(t, does(t, by(acme, plan.Sign, ""), "Acme.zip"))
	refuses(t, "would overwrite an original", by(acme, plan.Sign, "."), "Acme.zip")
}

func TestChangingASealedReleaseSaysSo(t *testing.T) {
	inRelease(t, shipped())
	does(t, by(acme, plan.Seal, ""), "Acme")
	does(t, by(acme, plan.Seal, ""), "Acme.zip")
	for _, path := range []string{"Acme/OTF/Bold.otf", "Acme", "Acme.zip"} {
		if out := said(by(acme, plan.Remove, "").breakingSeals(), path); strings.Count(out, "seal it again") != 1 {
			t.Errorf("%s: %s", path, out)
		}
	}
}

func TestListOnlyLeavesEveryFontAndSpendsOneSignature(t *testing.T) {
	files := shipped()
	files["Acme/Theirs.ttf"] = signedBy(rival, plain)
	files["Acme/Stray.ttf"] = append(slices.Clone(plain), "stray"...)
	files["Acme/Edited.ttf"] = bytes.Replace(signedBy(rival, style("abcdefgh")), []byte("abcdefgh"), []byte("efghabcd"), 1)
	for _, c := range routes {
		inRelease(t, files)
		o := by(acme, plan.Seal, c.out)
		o.ListOnly = true
		does(t, o, c.path)
		for _, f := range releaseAt(c.result).Fonts() {
			if !slices.ContainsFunc(slices.Collect(maps.Values(files)), func(data []byte) bool { return plan.SumOf(data) == f.SHA256 }) {
				t.Errorf("%+v: %s was changed", c, f.Path)
			}
		}
		if o.used.Load() != 1 || !isSealed(c.result) {
			t.Errorf("%+v: %d signatures, and the release is %s", c, o.used.Load(), releaseAt(c.result).Status())
		}
	}
}

func TestAnEOTOrAC2PAFontIsListedAsItIs(t *testing.T) {
	asTheyAre := map[string][]byte{
		"Acme/sound.eot":      kit.EOT(plain, 0x20001, 0),
		"Acme/theirs.eot":     kit.EOT(signedBy(rival, plain), 0x20001, 0),
		"Acme/compressed.eot": kit.EOT([]byte("no font at all"), 0x20001, 4),
		"Acme/masked.EOT":     kit.EOT(plain, 0x20001, 0x10000000),
		"Acme/empty.eot":      {},
		"Acme/credited.ttf":   withC2PA(),
	}
	inTree(t, asTheyAre)
	same(t, does(t, by(acme, plan.Seal, "").replacing(), "Acme"), "Acme/SHA256SUMS", "Acme/SHA256SUMS.label")
	if !isSealed("Acme") {
		t.Error("it is not sealed")
	}
}

func TestOnlyAWOFFIsSignedDespiteAStaleChecksum(t *testing.T) {
	stale := slices.Clone(plain)
	head, _ := kit.Place(stale, "head")
	stale[head+8] ^= 1
	inTree(t, map[string][]byte{"web/A.woff": kit.WOFF(stale, "", ""), "desktop/A.ttf": stale})
	refuses(t, "repair", by(acme, plan.Seal, ""), "desktop")
	if told := said(by(acme, plan.Seal, ""), "web"); !strings.Contains(told, "stale checksumAdjustment") || !isSealed("web") {
		t.Error(told)
	}
}

func TestAFolderBecomesAZipWithOneTopFolderAndNoLitter(t *testing.T) {
	inTree(t, shipped())
	kit.Write("", "Acme/.git/HEAD", []byte(kit.GitHead))
	kit.Write("", "Acme/Lisez-moi é.txt", nil)
	for range 2 { // the second run finds the first one's zip in the folder
		does(t, by(acme, plan.Seal, "Acme/Acme-1.0.zip"), "Acme")
		same(t, slices.Sorted(maps.Keys(kit.Unzip(kit.Read("Acme/Acme-1.0.zip")))),
			"Acme/LICENSE", "Acme/Lisez-moi é.txt", "Acme/OTF/Bold.otf", "Acme/OTF/Light.otf",
			"Acme/SHA256SUMS", "Acme/SHA256SUMS.label", "Acme/web/.htaccess", "Acme/web/Bold.woff2")
	}

	kit.Check(os.Mkdir("folder.zip", 0o755))
	does(t, by(acme, plan.Seal, "folder.zip"), "Acme")
	if !isSealed("folder.zip") || releaseAt("folder.zip").Zip {
		t.Error("a folder named as a zip did not stay a folder")
	}
}

func TestAZipReplacesOnlyAnEarlierSealsZip(t *testing.T) {
	inRelease(t, shipped())
	kit.Write("", "notes.zip", []byte("no zip at all"))
	kit.Write("", "Other/A.ttf", plain)
	does(t, by(rival, plan.Seal, "theirs.zip"), "Other")
	does(t, by(acme, plan.Seal, "added.zip"), "Acme")
	entries := kit.Unzip(kit.Read("added.zip"))
	entries["Acme/my only copy.txt"] = []byte("notes")
	kit.Write("", "added.zip", kit.Zip(entries))

	for _, out := range []string{"Acme.zip", "notes.zip", "added.zip"} {
		refuses(t, "not a zip as an earlier seal left it", by(acme, plan.Seal, out).replacing(), "Acme")
	}
	refuses(t, "already signed by “Other Foundry”", by(acme, plan.Seal, "theirs.zip"), "Acme")
	same(t, does(t, by(acme, plan.Seal, "theirs.zip").replacing(), "Acme"), "theirs.zip")
}

func TestATimeStampOnASealedReleaseGoesOnTheSeal(t *testing.T) {
	server := stampServer(t, never)
	for _, c := range []route{
		{"Acme", "", "Acme"}, {"Acme/OTF", "", "Acme"}, {"Acme/OTF/Bold.otf", "", "Acme"}, {"Acme", "out", "out"},
		{"Acme.zip", "", "Acme.zip"}, {"Acme.zip/Acme/OTF", "", "Acme.zip"}, {"Acme.zip", "out", "out/Acme.zip"},
	} {
		inRelease(t, shipped())
		does(t, by(acme, plan.Sign, ""), "Acme/web/Bold.woff2") // a label that the seal lists
		does(t, by(acme, plan.Seal, ""), "Acme")
		does(t, by(acme, plan.Seal, ""), "Acme.zip")
		told := said(by(acme, plan.Timestamp, c.out).stampedBy(server), c.path)
		if !isSealed(c.result) || releaseAt(c.result).Seal.Signatures()[0].Timestamp == nil || strings.Contains(told, "Note") {
			t.Errorf("%+v:\n%s", c, told)
		}
	}
}
