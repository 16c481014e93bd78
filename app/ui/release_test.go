package ui

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func smallRelease() map[string][]byte {
	return map[string][]byte{
		"Acme/OTF/a.otf": plain, "Acme/OTF/b.otf": plain, "Acme/web/a.woff2": kit.PackWOFF2(kit.Tables()...), "Acme/Licence.txt": []byte("Terms"),
	}
}

func TestOneButtonSealsAReleaseAndOneUndoRevertsIt(t *testing.T) {
	for name, files := range map[string]map[string][]byte{"Acme": smallRelease(), "Acme.zip": {"Acme.zip": kit.Zip(smallRelease())}} {
		t.Run(name, func(t *testing.T) {
			h := newHarness(t)
			h.asAcme()
			h.drop(filepath.Join(kit.WriteAll(h.dir, files), name))
			h.sees("Ready to seal: 3 fonts and 1 other file.", "since the seal gets no time stamp")
			h.press("Seal release")
			h.sees("Sealed by Acme Type, and unchanged.", "[Sealed]")
			h.click("a.woff2", 0)
			h.sees("Signed by Acme Type", "This goes by the seal of its release")
			h.press("Undo “Seal ")
			h.click(name, 0)
			h.sees("Ready to seal")
			if differing := kit.Differing(files, kit.FilesIn(h.dir)); len(differing) > 0 {
				t.Errorf("%q are not as they were", differing)
			}
		})
	}
}

func TestSealingAgainSignsOnlyTheFontThatWasExportedAgain(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.drop(filepath.Join(kit.WriteAll(h.dir, smallRelease()), "Acme"))
	h.press("Seal release")
	sealed := kit.FilesIn(h.dir)
	h.write("Acme/OTF/b.otf", goregular.TTF)
	h.until("the verdict to follow", func() bool { return h.w.workspace.Whole().Status() == dsig.Modified })
	h.do(func() {})
	h.sees("Changed after it was sealed.", "1 file was changed", "<OTF/b.otf>")
	h.press("Seal again")
	h.press("Seal")
	h.sees("Sealed by Acme Type, and unchanged.", "Sealed “Acme”")
	if got := kit.Differing(sealed, kit.FilesIn(h.dir)); !slices.Equal(got, []string{"Acme/OTF/b.otf", "Acme/SHA256SUMS", "Acme/SHA256SUMS.label"}) {
		t.Errorf("%q were written", got)
	}
}

func TestSealingWantsConsentToAllThatItWouldDiscard(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	files := smallRelease()
	files["Acme/OTF/b.otf"] = signedBy(rival, plain, dsig.SignOptions{})
	files["Acme/OTF/c.otf"] = append(slices.Clone(plain), "junk"...)
	files["Acme/SHA256SUMS"] = []byte("someone's own list\n")
	h.drop(filepath.Join(kit.WriteAll(h.dir, files), "Acme"))
	h.press("Seal release")
	h.shot("seal-consent", "There is a SHA256SUMS already", "will lose the signature of “Other Foundry”", "Repair 1 font first")
	h.tick("Repair", false)
	for _, tick := range find[*widget.Check](h) {
		h.key(fyne.KeyReturn)
		if len(kit.Differing(files, kit.FilesIn(h.dir))) > 0 {
			t.Fatalf("it was sealed without a tick at %q", tick.Text)
		}
		h.do(func() { tick.SetChecked(true) })
	}
	h.key(fyne.KeyReturn)
	h.sees("Sealed by Acme Type, and unchanged.")
}

func TestASealedCopyLeavesTheReleaseAlone(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	zip := kit.Zip(smallRelease())
	h.drop(h.write("Acme.zip", zip))
	h.menu("Save a Sealed Copy")
	h.fill("out")
	h.press("Save")
	h.press("Close")
	h.drop(filepath.Join(h.dir, "out", "Acme.zip"))
	h.sees("Sealed by Acme Type, and unchanged.")
	if !bytes.Equal(kit.Read(h.dir, "Acme.zip"), zip) {
		t.Error("the original was changed")
	}
}

func TestAFontAddedAfterTheOverviewIsNotSealedUnseen(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.drop(filepath.Join(kit.WriteAll(h.dir, smallRelease()), "Acme"))
	seal := h.buttonFor("Seal release")
	h.do(func() {
		h.write("Acme/OTF/c.otf", plain)
		seal.Tapped(nil)
	})
	h.sees("No new seal", "changed on disk after it was shown")
	if _, err := os.Stat(filepath.Join(h.dir, "Acme", "SHA256SUMS")); err == nil {
		t.Error("there is a list")
	}
}

func TestTheFontsOfAReleaseCanBeSignedWithoutASeal(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	files := smallRelease()
	h.drop(filepath.Join(kit.WriteAll(h.dir, files), "Acme"))
	h.press("Sign 3 fonts without sealing")
	if got := kit.Differing(files, kit.FilesIn(h.dir)); !slices.Equal(got, []string{"Acme/OTF/a.otf", "Acme/OTF/b.otf", "Acme/web/a.woff2.label"}) {
		t.Errorf("%q were written", got)
	}
}

func TestWhatASearchPassedOverIsNamed(t *testing.T) {
	h := newHarness(t)
	files := smallRelease()
	files["Acme/Acme.glyphs"] = []byte("{}")
	folder := filepath.Join(kit.WriteAll(h.dir, files), "Acme")
	h.drop(folder)
	h.sees("Ready to seal", "1 font source will be shipped", "Acme.glyphs")
	h.write("Acme/OTF/.c.otf.icloud", []byte("bplist"))
	kit.Symlink(t, t.TempDir(), filepath.Join(folder, "More"))
	h.drop(folder)
	h.shot("passed-over", "Not ready to seal", "More\nIt is a linked folder", ".c.otf.icloud", "[Sign 3 fonts]")
}

func TestAWOFF2InAZipHasItsNamesSpecimenAndTables(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("Go.zip", kit.Zip(map[string][]byte{"Go.woff2": kit.PackWOFF2(tablesOf(goregular.TTF)...)})))
	h.click("Go.woff2", 0)
	if len(find[*canvas.Image](h)) != 2 {
		t.Errorf("want the name and a line set in the font:\n%s", h.text())
	}
	h.menu("About the Font")
	h.sees("Family\nGo", "Version 2.")
	h.menu("Tables")
	h.sees("glyf", "TrueType outlines")
}
