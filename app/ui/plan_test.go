package ui

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// openRelease drops the folder Acme, with more files than smallRelease has.
func (h *harness) openRelease(more map[string][]byte) {
	kit.WriteAll(h.dir, smallRelease())
	kit.WriteAll(filepath.Join(h.dir, "Acme"), more)
	h.drop(filepath.Join(h.dir, "Acme"))
}

func (h *harness) tick(label string, checked bool) {
	h.Helper()
	for _, c := range find[*widget.Check](h) {
		if strings.HasPrefix(c.Text, label) {
			h.do(func() { c.SetChecked(checked) })
			return
		}
	}
	h.Fatalf("there is no tick %q:\n%s", label, h.text())
}

func (h *harness) hasPrimaryButton() bool {
	return slices.ContainsFunc(find[*widgets.Button](h), func(b *widgets.Button) bool {
		return b.Importance == widget.HighImportance && !b.Disabled()
	})
}

func TestTourOfAPlan(t *testing.T) { tour(t, planTour) }

func planTour(h *harness) {
	h.asAcme()
	h.openRelease(map[string][]byte{
		"key.pem": acme.KeyPEM(), "OTF/empty.otf": {}, "OTF/page.otf": []byte("<!DOCTYPE html><html>Not found</html>"),
		".env": []byte("TOKEN=1"), "Acme.glyphs": []byte("{}"), ".git/HEAD": []byte("ref: refs/heads/main\n"),
	})
	h.shot("obstacles", "Not ready to seal", "key.pem", "private key", "empty.otf", "page.otf", "hidden item", "font source", "version control")
	before := kit.FilesIn(h.dir)
	h.menu("Seal the Release")
	h.shot("obstacles-sheet", "Not ready to seal", "private key")
	h.key(fyne.KeyReturn)
	h.wantFiles(before)

	for _, name := range []string{"key.pem", "OTF/empty.otf", "OTF/page.otf"} {
		kit.Check(os.Remove(filepath.Join(h.dir, "Acme", name)))
	}
	h.openRelease(nil)
	h.shot("notes", "Ready to seal: 3 fonts and 3 other files.", ".env")
	h.click("a.otf", 0)
	h.press("Seal release")
	h.shot("notes-sheet", "Before you seal", ".env", "Acme.glyphs") // they were not on show
	h.key(fyne.KeyEscape)
	h.click("Acme", 0)
	h.press("Seal release")
	h.sees("Sealed by Acme Type, and unchanged.")

	kit.Check(os.Remove(filepath.Join(h.dir, "Acme/OTF/b.otf")))
	h.write("Acme/Licence.txt", []byte("Other terms"))
	h.write("Acme/OTF/c.otf", plain)
	h.drop(filepath.Join(h.dir, "Acme"))
	before = kit.FilesIn(h.dir)
	h.press("Seal again…")
	h.shot("changed-since", "has changed since you sealed the release.\nLicence.txt", "is missing since you sealed the release.\nOTF/b.otf",
		"was added since you sealed the release.\nOTF/c.otf")
	h.wantFiles(before)
	h.press("Seal")
	h.sees("Sealed by Acme Type, and unchanged.")
}

func TestTourOfOddReleases(t *testing.T) { tour(t, oddReleasesTour) }

func oddReleasesTour(h *harness) {
	h.asAcme()
	open := func(name string, files map[string][]byte) {
		files["Acme/a.otf"] = plain
		h.drop(h.write(name, kit.Zip(files)))
	}
	stale := slices.Clone(plain)
	head, _ := kit.Place(stale, "head")
	stale[head+8] ^= 1

	open("Fonts.zip", map[string][]byte{
		"Acme/c2pa.otf":   kit.Font(append(kit.Tables(), kit.Table{Tag: "C2PA", Data: []byte("a manifest")})...),
		"Acme/stale.woff": kit.WOFF(stale, "", ""),
		"Acme/extras.zip": kit.Zip(map[string][]byte{"b.otf": plain}),
		"Acme/MD5SUMS":    fmt.Appendf(nil, "%x  a.otf\n", md5.Sum(plain)),
	})
	h.shot("odd-fonts", "Ready to seal", "C2PA manifest", "stale checksumAdjustment", "any fonts in it stay unsigned", "of checksums will be out of date")
	h.lacks("repair]")
	h.click("stale.woff", 0)
	h.shot("stale-woff", "which signing repairs", "[Sign this font]")
	h.lacks("Needs repair")
	h.menu("Clear the List")

	open("Names.zip", map[string][]byte{"Acme/Søren.otf": plain, "Acme/Read: me.txt": nil, "Acme/aux.txt": nil, `Acme/web\a.css`: nil})
	h.shot("odd-names", "Ready to seal", "Read: me.txt", "aux.txt", "backslash")
	h.menu("Clear the List")

	open("Stopped.zip", map[string][]byte{"Acme/stale.otf": stale, "Acme/theirs.otf": signedBy(rival, plain, dsig.SignOptions{})})
	h.shot("consents", "stale.otf", "repair", "theirs.otf")
	h.menu("Clear the List")

	h.openRelease(nil)
	h.write("Taken.zip", []byte("not ours"))
	h.menu("Save a Sealed Copy")
	h.fill("Taken")
	h.press("Save")
	h.shot("name-taken", "is not a zip as an earlier seal left it")
}

func TestOneSealHasOneCountAndThePaneStaysPut(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.openRelease(map[string][]byte{"Go.ttf": goregular.TTF, "web/old.eot": []byte("compressed beyond our reading"), "Notes.txt": []byte("Hello")})
	const count = "5 fonts and 2 other files"
	h.sees("Ready to seal: " + count)
	header := h.w.details.release.family.header.Objects[0]
	h.press("Seal release")
	h.sees("All is as it was sealed: "+count, "5 fonts: 5 signed")
	if h.w.details.release.family.header.Objects[0] != header {
		t.Error("the family's name was set anew")
	}
	h.press("Details…")
	h.sees("The seal covers " + count)
}

func TestAListOnlySealLeavesEveryFontAsItIs(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.openRelease(map[string][]byte{"OTF/theirs.otf": signedBy(rival, plain, dsig.SignOptions{})})
	before := kit.FilesIn(h.dir)
	h.tick("Sign only the list", true)
	h.lacks("will lose")
	h.press("Seal the list only")
	if got := kit.Differing(before, kit.FilesIn(h.dir)); !slices.Equal(got, []string{"Acme/SHA256SUMS", "Acme/SHA256SUMS.label"}) {
		t.Errorf("%q were written", got)
	}
	h.restart()
	h.drop(filepath.Join(h.dir, "Acme"))
	h.sees("Sealed by Acme Type, and unchanged.", "[Sealed]")
}

func TestASealedCopyOfAFolderCanBeAZipOrAFolder(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.openRelease(nil)
	h.menu("Save a Sealed Copy")
	h.fill("Acme-1.0")
	h.press("Save")
	h.press("Show in Folder")
	zip := <-h.shown
	if inside := kit.Unzip(kit.Read(zip)); filepath.Base(zip) != "Acme-1.0.zip" || inside["Acme/SHA256SUMS.label"] == nil {
		t.Errorf("%s has %d files, and no seal", zip, len(inside))
	}
	h.menu("Save a Sealed Copy")
	h.do(func() { find[*widget.Select](h)[0].SetSelectedIndex(1) })
	h.press("Save")
	h.press("Close")
	h.wantStatus(dsig.Trusted, "Acme sealed/OTF/a.otf")
	h.wantStatus(dsig.Unsigned, "Acme/OTF/a.otf")
}

func TestAnEarlierSealedZipIsReplacedOnlyOnceTheUserAgrees(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.openRelease(map[string][]byte{"Go.ttf": goregular.TTF})
	h.menu("Save a Sealed Copy")
	h.press("Save")
	h.press("Close")
	const suggested = "Acme-2.010.zip"
	first := kit.Read(h.dir, suggested)

	h.write("Acme/Notes.txt", []byte("New in this release"))
	h.menu("Clear the List")
	h.drop(filepath.Join(h.dir, "Acme"))
	h.menu("Save a Sealed Copy")
	h.press("Save")
	h.shot("replacing", "Before you seal", "will be replaced")
	if !slices.Equal(kit.Read(h.dir, suggested), first) {
		t.Fatal("the zip was replaced unasked")
	}
	h.press("Seal")
	if kit.Unzip(kit.Read(h.dir, suggested))["Acme/Notes.txt"] == nil {
		t.Error("the zip was not replaced")
	}
}

func TestAnUnstampedSealCanBeStamped(t *testing.T) {
	for _, listOnly := range []bool{false, true} {
		h := newHarness(t)
		h.asAcme()
		h.openRelease(nil)
		h.tick("Sign only the list", listOnly)
		h.press("Seal ")
		h.stampAt(serveStamps(t))
		h.press("Time-stamp the seal")
		h.sees("Sealed by Acme Type, and unchanged.", "(RFC 3161)", "[Sealed]")
	}
}

func TestDiscardingOneSignatureLeavesFinishedFontsAlone(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.stampAt(serveStamps(t)) // so that no two signatures are alike
	h.openRelease(nil)
	h.press("Seal release")
	h.write("Acme/OTF/b.otf", signedBy(rival, plain, dsig.SignOptions{}))
	h.drop(filepath.Join(h.dir, "Acme"))
	finished := kit.Read(h.dir, "Acme/OTF/a.otf")
	h.press("Seal again")
	h.tick("Replace", true)
	h.key(fyne.KeyReturn)
	h.sees("Sealed by Acme Type, and unchanged.")
	if !bytes.Equal(kit.Read(h.dir, "Acme/OTF/a.otf"), finished) {
		t.Error("a finished font was signed again")
	}
}

func TestAFontThatChangedSinceYouSignedItIsNotSignedUnasked(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	tables := tablesOf(signedBy(acme, goregular.TTF, dsig.SignOptions{}), "Renamed")
	h.drop(h.write("a.ttf", kit.Font(tables...)))
	h.press("Re-sign 1 font")
	h.shot("font-changed-since", "has changed since you signed it", "names and licence text differ")
	h.wantStatus(dsig.Modified, "a.ttf")
	h.press("Sign")
	h.wantStatus(dsig.Trusted, "a.ttf")
}

func TestSomeoneElsesWorkGetsNoPrimaryButton(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.openRelease(nil)
	h.press("Seal release")
	font := kit.Read(h.dir, "Acme/OTF/a.otf")
	h.write("Signed/a.otf", font)
	h.write("Signed/a.woff2", kit.PackWOFF2(kit.Tables()...))

	customer := newHarness(t)
	for _, become := range []func(){customer.trustRoot, func() { customer.signAs(rival) }} {
		become()
		for _, path := range []string{"Acme", "Signed", "Signed/a.otf"} {
			customer.drop(filepath.Join(h.dir, path))
			if customer.hasPrimaryButton() {
				t.Errorf("%s has one:\n%s", path, customer.text())
			}
			customer.menu("Clear the List")
		}
	}
	customer.drop(customer.write("mine.otf", plain))
	if !customer.hasPrimaryButton() {
		t.Error("an unsigned font has none")
	}
}

func TestTypingInFindLeavesTheMainButtonAsItIs(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.drop(h.write("one.ttf", plain), h.write("two.ttf", plain))
	for _, label := range []string{"Sign 2 fonts", "Seal release"} {
		for _, query := range []string{"one", "a.otf", "matches nothing", "one"} {
			h.do(func() { h.w.files.search.SetText(query) })
			h.buttonFor(label)
		}
		h.press(label)
		if label != "Seal release" {
			h.openRelease(nil)
		}
	}
	h.wantStatus(dsig.Trusted, "one.ttf", "two.ttf")
	h.sees("Sealed by Acme Type")
}

func TestASelectionHasItsOwnPlanBesideItsReleases(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.openRelease(map[string][]byte{"Z.otf": plain})
	h.click("Z.otf", 0)
	h.click("OTF", fyne.KeyModifierShortcutDefault)
	h.sees("[Sign 3 fonts]", "[Sign 4 fonts without sealing]")
}

func TestOneCauseIsSaidOnceWithTryAgain(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	var mended atomic.Bool
	tsa := kit.NewTSA(t, stamper)
	h.stampAt(kit.Serve(t, func(w http.ResponseWriter, r *http.Request) {
		if mended.Load() {
			tsa.Handle(w, r)
		} else {
			w.WriteHeader(http.StatusForbidden)
		}
	}))
	h.openRelease(nil)
	h.press("Seal release")
	if said := strings.Count(h.text(), "time-stamp server"); said != 1 || strings.Contains(h.text(), "403") {
		t.Errorf("the cause is said %d times:\n%s", said, h.text())
	}
	h.do(func() { find[*widgets.Link](h)[0].Tapped(nil) })
	h.sees("403")
	mended.Store(true)
	h.press("Try again")
	h.sees("Sealed by Acme Type, and unchanged.", "(RFC 3161)")
}

func TestADeadTimeStampServerIsSaidInPlainWords(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	dead := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	t.Cleanup(dead.Close)
	h.stampAt(dead.URL)
	h.drop(h.write("a.ttf", plain), h.write("b.ttf", plain))
	h.press("Sign 2 fonts")
	h.shot("dead-server", "The time-stamp server can't be reached.", "a.ttf, b.ttf", "[Try again]")
	h.lacks("127.0.0.1")
}

func TestTourOfADownload(t *testing.T) { tour(t, downloadTour) }

func downloadTour(h *harness) {
	h.asAcme()
	h.openRelease(map[string][]byte{"Licence.txt": []byte("Terms\n")})
	h.press("Seal release")
	h.menu("Clear the List")
	sealed := kit.FilesIn(filepath.Join(h.dir, "Acme"))

	wrapped := kit.WriteAll(filepath.Join(h.dir, "Wrapped/Fonts/Acme"), sealed)
	h.drop(filepath.Join(h.dir, "Wrapped"))
	h.sees("Sealed by Acme Type, and unchanged.")
	kit.Write(wrapped, "Licence.txt", []byte("Terms\r\n"))
	kit.Write(wrapped, ".git/HEAD", []byte("ref: refs/heads/main\n"))
	h.drop(filepath.Join(h.dir, "Wrapped"))
	h.shot("line-ends", "Changed after it was sealed.", "line ends", "Passed over, as version control")
	h.lacks("belongs to version control")
	h.menu("Clear the List")

	kit.WriteAll(filepath.Join(h.dir, "Order/Sans"), sealed)
	kit.WriteAll(filepath.Join(h.dir, "Order/Serif"), sealed)
	h.write("Order/Serif/OTF/b.otf", plain)
	h.write("Order/Receipt.pdf", []byte("%PDF-1.7"))
	h.drop(filepath.Join(h.dir, "Order"))
	h.shot("several-seals", "it holds 2 sealed folders", "Sans: Sealed by Acme Type, and unchanged.", "Serif: Changed after it was sealed.",
		"1 file is covered by no seal:\nReceipt.pdf", "Serif/OTF/b.otf")
	if h.hasPrimaryButton() {
		h.Error("an order of two families has a primary button")
	}
	h.menu("Clear the List")

	h.drop(h.write("Acme.zip", []byte("<!DOCTYPE html><html>Sign in</html>")))
	h.sees("web page")
	h.drop(h.write("a.woff", kit.WOFF(signedBy(acme, plain, dsig.SignOptions{}), "<metadata/>", "")))
	h.shot("remark", "No signature covers it.")
	if said := strings.Count(h.text(), "No signature covers it."); said != 1 {
		h.Errorf("the remark is made %d times", said)
	}
}
