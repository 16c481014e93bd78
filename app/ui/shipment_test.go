package ui

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/gofont/gosmallcaps"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// writeLibrary writes a folder of five families, and returns it.
func (h *harness) writeLibrary() string {
	for family, font := range map[string][]byte{
		"Go Sans": goregular.TTF, "Go Mono": gomono.TTF, "Go Caps": gosmallcaps.TTF, "Go Display": gobold.TTF, "Go Text": gomedium.TTF,
	} {
		stem := "Fonts/Library/" + family + "/" + strings.ReplaceAll(family, " ", "")
		regular := kit.Font(tablesOf(font, family, "Regular", "Version 2.010")...)
		h.write(stem+"-Regular.ttf", regular)
		h.write(stem+"-Regular.woff", kit.WOFF(regular, "", ""))
		h.write("Fonts/Library/"+family+"/Licence.txt", []byte("Terms"))
	}
	return filepath.Join(h.dir, "Fonts", "Library")
}

// zipsIn returns the names in a folder, which need not exist.
func zipsIn(folder string) (names []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// baseNames returns those of a zip's files.
func baseNames(zip string) (names []string) {
	for name := range maps.Keys(kit.Unzip(kit.Read(zip))) {
		names = append(names, filepath.Base(name))
	}
	slices.Sort(names)
	return names
}

func TestTourOfALibrary(t *testing.T) { tour(t, libraryTour) }

func libraryTour(h *harness) {
	h.asAcme()
	h.stampAt(serveStamps(h))
	library := h.writeLibrary()
	before := kit.FilesIn(library)
	h.drop(library)
	h.shot("library-offer", "This looks like a library of 5 releases.")
	h.press("Treat each as its own release")
	h.shot("library", "Ready to seal 5 releases.", "Go Mono-2.010.zip: 2 fonts and 1 other file.")
	h.press("Seal 5 releases")
	h.shot("library-sealed", "Sealed 5 releases")
	h.press("Close")
	h.sees("All 5 zips are sealed.", "[Sealed]")
	zips := library + " sealed"
	want := []string{"Go Caps-2.010.zip", "Go Display-2.010.zip", "Go Mono-2.010.zip", "Go Sans-2.010.zip", "Go Text-2.010.zip"}
	if !slices.Equal(zipsIn(zips), want) || len(kit.Differing(before, kit.FilesIn(library))) > 0 {
		h.Fatalf("the zips are %q, or the library was changed", zipsIn(zips))
	}

	h.press("Undo “Seal ")
	h.press("Undo")
	h.sees("Ready to seal 5 releases.")
	if len(zipsIn(zips)) > 0 {
		h.Fatalf("one Undo leaves %q", zipsIn(zips))
	}
	h.press("Redo")
	h.press("Redo")
	h.sees("All 5 zips are sealed.")
	h.write("Fonts/Library/Go Text/Licence.txt", []byte("New terms"))
	h.until("the change to be seen", func() bool { return h.w.toolbar.sign.Text == "Seal 1 of 5 releases" })
	h.press("Seal 1 of 5 releases")
	h.shot("library-again", "Before you seal", "will be replaced")
	h.key(fyne.KeyEscape)
	h.drop(filepath.Join(zips, want[4]))
	h.sees("Sealed by Acme Type, and unchanged.")
}

func TestABadReleaseAmongSeveralIsLeftOutAndStopsNoOther(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	const password = "quill-and-ink"
	kit.Must(identity.Store{Profile: h.profile}.Keep("", keys.InMemory(dsig.Signer(acme)), password))
	h.do(h.w.signers.LockAll)
	h.do(func() { h.w.signers.ReloadIdentities(func() {}) })
	library := h.writeLibrary()
	h.write("Fonts/Library/Go Mono/Cut.ttf", goregular.TTF[:5000])
	h.write("Fonts/Library/Go Text/Notes.txt", []byte("The password is "+password+"\n"))
	h.write("Fonts/Library/Prices.txt", []byte("Ask"))
	h.drop(library)
	h.sees("1 item lies beside them, and would be in none:\nPrices.txt")
	h.menu("Treat Each Family")
	h.sees("Ready to seal 4 of 5 releases.", "Not ready to seal.", "Cut.ttf")
	h.press("Seal 4 of 5 releases")
	h.fill(password)
	h.key(fyne.KeyReturn)
	h.sees("Before you seal", "Notes.txt") // only now could it be searched for the password
	h.press("Seal 3 of 5 releases")
	h.sees("Sealed 3 of 5 releases", "Go Mono\nIt was not sealed. Cut.ttf")
	if got := zipsIn(library + " sealed"); !slices.Equal(got, []string{"Go Caps-2.010.zip", "Go Display-2.010.zip", "Go Sans-2.010.zip"}) {
		t.Errorf("the zips are %q", got)
	}
}

func TestSealingInPlaceTakesEverySelectedReleaseAndNoOther(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	library := h.writeLibrary()
	before := kit.FilesIn(library)
	h.drop(kit.Must(filepath.Glob(filepath.Join(library, "*")))...)
	h.click("Go Caps", 0)
	h.click("Go Mono", fyne.KeyModifierShortcutDefault)
	h.click("Go Text", fyne.KeyModifierShortcutDefault)
	h.menu("Seal the Release")
	h.sees("Each is sealed where it is.")
	h.press("Seal 3 releases")
	var sealed []string
	for _, r := range h.w.workspace.Releases() {
		if r.Status() == dsig.Trusted {
			sealed = append(sealed, r.Title())
		}
	}
	if !slices.Equal(sealed, []string{"Go Caps", "Go Mono", "Go Text"}) {
		t.Errorf("%q are sealed", sealed)
	}
	h.press("Undo “Seal ")
	if differing := kit.Differing(before, kit.FilesIn(library)); len(differing) > 0 {
		t.Errorf("after one Undo, %q differ", differing)
	}
}

func TestASealedCopyHoldsJustTheSelectedFonts(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.write("Go/TTF/Go[wght].ttf", plain) // its name is a pattern too
	h.dropGoSans()
	h.tapFormat("Regular", listing.TTF, 0)
	h.tapFormat("Bold", listing.TTF, fyne.KeyModifierShortcutDefault)
	h.click("Go[wght]", fyne.KeyModifierShortcutDefault)
	saved := func(name string) string {
		h.fill(name)
		h.press("Save")
		if strings.Contains(h.text(), "Before you seal") {
			h.press("Seal")
		}
		h.press("Close")
		return strings.Join(baseNames(filepath.Join(h.dir, name+".zip")), " ")
	}

	h.menu("Seal the Release")
	h.shot("seal-selection", "You have selected 3 of 19 fonts", "[Seal all 19 fonts]")
	h.press("Save a sealed copy")
	h.shot("copy-selection", "Also Licence.txt, Specimen.pdf")
	const three = "Go-Bold.ttf Go-Regular.ttf Go[wght].ttf "
	if got := saved("three"); got != three+"Licence.txt SHA256SUMS SHA256SUMS.label Specimen.pdf" {
		t.Errorf("the zip holds %s", got)
	}

	h.menu("Save a Sealed Copy")
	h.tick("Also", false)
	if got := saved("bare"); got != three+"SHA256SUMS SHA256SUMS.label" {
		t.Errorf("without the documents, the zip holds %s", got)
	}

	h.menu("Save a Sealed Copy")
	choices := find[*widget.Select](h)
	h.do(func() { choices[len(choices)-1].SetSelectedIndex(1) })
	if got := len(strings.Fields(saved("all"))); got != 19+4 {
		t.Errorf("the whole zip holds %d files", got)
	}
}
