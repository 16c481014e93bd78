package change

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
	"github.com/fontseal/fontseal/sfnt"
)

func shipped() map[string][]byte {
	return map[string][]byte{
		"Acme/OTF/Bold.otf": style("bold"), "Acme/OTF/Light.otf": style("light"), "Acme/web/Bold.woff2": kit.WOFF2(),
		"Acme/LICENSE": []byte("All rights"), "Acme/web/.htaccess": []byte("Allow"), "Acme/.DS_Store": []byte("litter"),
	}
}

func isSealed(path string) bool {
	ctx := context.Background()
	return new(judge.Bench).Release(ctx, judge.ReleaseSearch.Find(ctx, []string{path}).Tree(), nil).Status().Intact()
}

func counting(action Action, out string) (Request, *atomic.Int32) {
	var used atomic.Int32
	r := signing(func() { used.Add(1) })
	r.Action, r.OutputFolder = action, out
	return r, &used
}

func TestSealingAgainSignsOnlyWhatWasExportedAndTheList(t *testing.T) {
	for _, c := range []struct{ path, out, result string }{{"Acme", "", "Acme"}, {"Acme", "out", "out"}, {"Acme.zip", "", "Acme.zip"}, {"Acme.zip", "out", "out/Acme.zip"}} {
		inTree(t, shipped())
		kit.Write("", "Acme.zip", kit.Zip(shipped()))
		r, used := counting(Seal, c.out)
		if survey := kit.Must(r.PlanSeal(t.Context(), c.path, nil)).Survey(t.Context()); survey.Signatures != 3 {
			t.Errorf("%+v: the survey says %+v", c, survey)
		}
		if does(t, r, c.path); used.Swap(0) != 3 || !isSealed(c.result) {
			t.Fatalf("%+v is not sealed with three signatures", c)
		}
		if does(t, r, c.path); used.Swap(0) != 0 {
			t.Errorf("%+v: a signature was spent on no change", c)
		}
		entries := kit.Unzip(kit.Read("Acme.zip"))
		entries["Acme/OTF/Bold.otf"] = style("bolder")
		kit.Write("", "Acme.zip", kit.Zip(entries))
		kit.Write("", "Acme/OTF/Bold.otf", style("bolder"))
		changed := does(t, r, c.path)
		if used.Load() != 2 || !isSealed(c.result) {
			t.Errorf("%+v: %d signatures", c, used.Load())
		}
		if c.path == "Acme" {
			same(t, changed, c.result+"/OTF/Bold.otf", c.result+"/SHA256SUMS", c.result+"/SHA256SUMS.label")
		}
	}
}

func TestARefusedFontLeavesNoSealAndSpendsNoSignature(t *testing.T) {
	theirs := kit.Must(dsig.Sign(t.Context(), kit.Must(sfnt.Parse(plain)), dsig.Signer(rival), dsig.SignOptions{})).Bytes()
	for why, font := range map[string][]byte{"empty": {}, "already signed": theirs, "repair": append(slices.Clone(plain), "stray"...)} {
		files := shipped()
		files["Acme/OTF/Z.otf"] = font
		inTree(t, files)
		kit.Write("", "Acme.zip", kit.Zip(files))
		r, used := counting(Seal, "")
		refuses(t, why, r, "Acme")
		refuses(t, why, r, "Acme.zip")
		r.Action = Sign
		if refuses(t, "written whole or not at all", r, "Acme.zip"); used.Load() > 0 {
			t.Errorf("%s: %d signatures were spent", why, used.Load())
		}
	}
}

func TestAListThatWeDidNotWriteNeedsConsent(t *testing.T) {
	for name, prepare := range map[string]func(t *testing.T){
		"by sha256sum": func(*testing.T) { kit.Write("", "Acme/SHA256SUMS", []byte(sumOf(nil)+"  LICENSE\n")) },
		"edited": func(t *testing.T) {
			does(t, by(acme, Seal, ""), "Acme")
			kit.Write("", "Acme/SHA256SUMS", append(kit.Read("Acme/SHA256SUMS"), sumOf(nil)+"  zzz\n"...))
		},
		"by another": func(t *testing.T) { does(t, by(rival, Seal, ""), "Acme") },
	} {
		t.Run(name, func(t *testing.T) {
			inTree(t, shipped())
			prepare(t)
			r := by(acme, Seal, "")
			refuses(t, "already", r, "Acme")
			r.Options.Mode = dsig.Replace
			if does(t, r, "Acme"); !isSealed("Acme") {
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
		"can't be renewed":     func(t *testing.T) { does(t, by(rival, Label, ""), "Acme/OTF/Bold.otf") },
	} {
		t.Run(why, func(t *testing.T) {
			inTree(t, shipped())
			prepare(t)
			refuses(t, why, by(acme, Seal, "out"), "Acme")
		})
	}
}

func TestOnlyTheFontsThatWereShownAreSealed(t *testing.T) {
	inTree(t, shipped())
	r := by(acme, Seal, "")
	shown := map[string]string{filepath.FromSlash("Acme/OTF/Bold.otf"): sumOf(style("bold")), filepath.FromSlash("Acme/web/Bold.woff2"): sumOf(kit.WOFF2())}
	var refused []string
	sealed := kit.Must(kit.Must(r.PlanSeal(t.Context(), "Acme", shown)).Run(t.Context(), func(o Outcome) {
		if errors.Is(o.Err, ErrNotAsShown) {
			refused = append(refused, filepath.Base(o.Path))
		}
	}))
	if same(t, refused, "Light.otf"); sealed {
		t.Error("it says sealed")
	}
}

func TestAFileThatChangesDuringSealingIsNoticed(t *testing.T) {
	inTree(t, shipped())
	r := signing(func() { kit.Write("", "Acme/late.txt", nil) })
	if r.Action = Seal; !strings.Contains(said(r, "Acme"), "late.txt changed while") {
		t.Error("it says sealed")
	}
}

func TestOneUndoRevertsASeal(t *testing.T) {
	inTree(t, shipped())
	kit.Write("", "Acme.zip", kit.Zip(shipped()))
	before, home := kit.FilesIn("."), t.TempDir()
	for _, path := range []string{"Acme", "Acme.zip"} {
		r := by(acme, Seal, "")
		r.Backups = &backup.Store{Profile: profile.Profile{Config: home, Data: home}}
		if len(does(t, r, path)) == 0 {
			t.Fatal("nothing was sealed")
		}
		kit.Must(r.Backups.Undo(t.Context(), r.Backups.Last(), func() {}))
		same(t, kit.Differing(before, kit.FilesIn(".")))
	}
}

func TestSigningAZipChangesItsFontsAndRenewsItsLabel(t *testing.T) {
	inTree(t, map[string][]byte{"Acme.zip": kit.Zip(shipped())})
	does(t, by(acme, Label, ""), "Acme.zip")
	same(t, does(t, by(acme, Sign, ""), "Acme.zip"), "Acme.zip", "Acme.zip.label")
	same(t, kit.Differing(shipped(), kit.Unzip(kit.Read("Acme.zip"))), "Acme/OTF/Bold.otf", "Acme/OTF/Light.otf", "Acme/web/Bold.woff2.label")
	same(t, labelSigners(t, "Acme.zip"), "Acme Type")
	same(t, does(t, by(acme, Sign, ""), "Acme.zip"))
	refuses(t, "would overwrite an original", by(acme, Sign, "."), "Acme.zip")
}

func TestChangingASealedReleaseSaysSo(t *testing.T) {
	inTree(t, shipped())
	kit.Write("", "Acme.zip", kit.Zip(shipped()))
	does(t, by(acme, Seal, ""), "Acme")
	does(t, by(acme, Seal, ""), "Acme.zip")
	for _, path := range []string{"Acme/OTF/Bold.otf", "Acme", "Acme.zip"} {
		if out := said(by(acme, Remove, ""), path); strings.Count(out, "seal it again") != 1 {
			t.Errorf("%s: %s", path, out)
		}
	}
}
