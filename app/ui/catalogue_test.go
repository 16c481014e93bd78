package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// writeRelease writes a folder that holds one style of a family.
func (h *harness) writeRelease(family, version string, font []byte) string {
	name := family + " " + version
	h.write(name+"/Regular.ttf", kit.Font(tablesOf(font, family, "Regular", "Version "+version)...))
	return filepath.Join(h.dir, name)
}

// writeStray writes a font as a web site has it.
func (h *harness) writeStray(name string, font []byte) string {
	return h.write(name, kit.PackWOFF2(tablesOf(font, "Webfont", "Regular", "Version 9")...))
}

// shipped returns the catalogue's releases, each with how it stands.
func (h *harness) shipped() (all []string) {
	releases, _, err := h.w.catalogueStore().List()
	kit.Check(err)
	for _, r := range releases {
		entry := r.Name
		if r.Public {
			entry += ", public"
		}
		if r.Withdrawn != "" {
			entry += ", withdrawn"
		}
		all = append(all, entry)
	}
	slices.Sort(all)
	return all
}

func (h *harness) wantShipped(want ...string) {
	h.Helper()
	if got := h.shipped(); !slices.Equal(got, want) {
		h.Fatalf("the catalogue has %q, want %q", got, want)
	}
}

func (h *harness) wantCaption(want string) {
	h.Helper()
	if got := h.w.workspace.CaptionOf(h.w.workspace.CurrentRow()).Word; got != want {
		h.Fatalf("the row says %q, want %q", got, want)
	}
}

func TestTourOfTheCatalogue(t *testing.T) { tour(t, catalogueTour) }

func catalogueTour(h *harness) {
	h.drop(h.writeStray("a8f3c1d2.woff2", goregular.TTF))
	h.sees("Not signed.")
	h.lacks("catalogue")

	h.press("Catalogue")
	h.shot("catalogue-empty", "Nothing is recorded yet")
	h.drop(h.writeRelease("Go Mono", "2.0", gomono.TTF), h.writeRelease("Go Sans", "1.0", goregular.TTF))
	h.pressAndPick("Add a folder", h.writeRelease("Go Sans", "1.1", gobold.TTF))
	h.sees("Go Sans 1.1", "Current", "Go Sans 1.0", "Superseded")
	h.key(fyne.KeyUp)
	h.sees("Go Mono 2.0")
	h.key(fyne.KeyDown)

	h.press("Make public")
	h.shot("catalogue-public", "Make “Go Sans 1.1” public?", "Anyone can read")
	h.press("Make public")
	h.wantShipped("Go Mono 2.0", "Go Sans 1.0", "Go Sans 1.1, public")

	h.press("Back to fonts")
	h.shot("identified", "same outlines as your Go Sans Regular, from Go Sans 1.0", "Go Sans 1.1 is newer.")
	h.wantCaption("Yours, 1.0")
	h.lacks("Not signed.")
	h.lacks("[Sign this font]")
	if h.w.toolbar.sign.Importance == widget.HighImportance {
		h.Error("the main button offers to sign a copy")
	}

	h.menu("Catalogue")
	withdrawOlder := slices.DeleteFunc(find[*widgets.Button](h), func(b *widgets.Button) bool { return b.Text != "Withdraw…" })[1]
	h.do(func() { withdrawOlder.Tapped(nil) })
	h.press("Withdraw")
	h.wantShipped("Go Mono 2.0", "Go Sans 1.0", "Go Sans 1.1, public") // for want of a reason
	h.fill("The kerning is wrong")
	h.shot("catalogue-withdraw", "Withdraw “Go Sans 1.0”?")
	h.press("Withdraw")
	h.shot("catalogue", "Withdrawn", "Reason: The kerning is wrong", "[Reinstate]", "[Make private]")
	h.key(fyne.KeyEscape)
	h.shot("identified-withdrawn", "Go Sans 1.0 was withdrawn: The kerning is wrong.")
	h.wantCaption("Withdrawn, 1.0")

	h.menu("Catalogue")
	h.press("Reinstate")
	h.press("Make private")
	h.press("Remove")
	h.key(fyne.KeyReturn) // which agrees to no removal
	h.wantShipped("Go Mono 2.0", "Go Sans 1.0", "Go Sans 1.1")
	h.press("Remove")
	h.wantShipped("Go Mono 2.0", "Go Sans 1.0")
	h.press("Undo “Remove")
	h.sees("Go Sans 1.1", "Current")
}

func TestTheCatalogueChangesNoVerdictOnASignedOrStrangeFont(t *testing.T) {
	h := newHarness(t)
	h.trustRoot()
	h.menu("Catalogue")
	h.drop(h.writeRelease("Go Sans", "1.0", goregular.TTF))

	h.drop(h.write("theirs.ttf", signedBy(rival, goregular.TTF, dsig.SignOptions{}))) // a font is no release
	h.sees("Signed by Other Foundry.", "same outlines as your Go Sans Regular")
	h.wantCaption("Signed by Other Foundry")
	h.drop(h.writeStray("mono.woff2", gomono.TTF))
	h.sees("Not signed.", "not in your catalogue", "[Sign this font]")
	h.drop(h.write("copy.ttf", kit.Read(h.dir, "Go Sans 1.0/Regular.ttf")))
	h.sees("exactly as you shipped it in Go Sans 1.0")
}

func TestASealedZipIsRecordedUnlessTheTickIsTakenAway(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.drop(h.writeRelease("Go Sans", "1.0", goregular.TTF))
	h.lacks("[Record as shipped]")
	saveAs := func(name string, record bool) {
		h.menu("Save a Sealed Copy")
		h.fill(name)
		ticks := find[*widget.Check](h)
		h.do(func() { ticks[len(ticks)-1].SetChecked(record) })
		h.press("Save")
		if h.w.ShowsSheet("Before you seal") {
			h.press("Seal")
		}
		h.press("Close")
	}
	h.menu("Save a Sealed Copy")
	if ticks := find[*widget.Check](h); !ticks[len(ticks)-1].Checked {
		t.Error("the tick is not there from the start")
	}
	h.shot("catalogue-tick", "Record as shipped")
	h.press("Cancel")
	saveAs("Draft", false)
	h.wantShipped()
	saveAs("Go-1.0", true)
	h.wantShipped("Go-1.0")
	h.drop(filepath.Join(h.dir, "Go-1.0.zip"))
	h.sees("Recorded as shipped in Go-1.0.")
	h.lacks("[Record as shipped]")

	h.press("Undo “Seal Go-1.0.zip”")
	h.wantShipped()
	h.press("Redo")
	h.wantShipped("Go-1.0")
}

func TestThePlanHoldsAReleaseToTheLastOneThatWasShipped(t *testing.T) {
	h := newHarness(t)
	h.drop(h.writeRelease("Go Sans", "1.0", gobold.TTF))
	h.lacks("shipped")
	earlier := h.write("Earlier/Regular.ttf", kit.Font(tablesOf(goregular.TTF, "Go Sans", "Regular", "Version 1.0")...))
	h.menu("Catalogue")
	h.drop(filepath.Dir(earlier))
	h.press("Back to fonts")
	h.sees("shipped")
}

func TestASealedFolderIsRecordedByItsButton(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	folder := h.writeRelease("Go Sans", "1.0", goregular.TTF)
	kit.Must(h.w.catalogueStore().Add(t.Context(), store.Addition{Path: h.writeRelease("Go Mono", "1.0", gomono.TTF), Name: "Go Sans 1.0"}))
	h.drop(folder)
	h.press("Seal release")
	h.wantShipped("Go Sans 1.0")

	h.press("Record as shipped")
	h.shot("catalogue-name-taken", "That name is taken")
	h.key(fyne.KeyEscape)
	h.sees("was not recorded")
	h.press("Record as shipped")
	h.fill("Go Sans 1.0b")
	h.press("Record")
	h.wantShipped("Go Sans 1.0", "Go Sans 1.0b")
	h.sees("Recorded as shipped in Go Sans 1.0b.")
	h.lacks("[Record as shipped]")
}

func TestEveryFontOfALargeFolderIsLookedUp(t *testing.T) {
	h := newHarness(t)
	h.menu("Catalogue")
	h.drop(h.writeRelease("Go Sans", "1.0", goregular.TTF))
	h.press("Back to fonts")
	for i := range 70 {
		h.write(fmt.Sprintf("Site/%d.ttf", i), kit.Font(append(kit.Tables(), kit.Table{Tag: "note", Data: []byte{byte(i)}})...))
	}
	h.write("Site/z.ttf", goregular.TTF)
	h.drop(filepath.Join(h.dir, "Site"))
	files := h.w.workspace.All()
	if match := h.w.workspace.MatchOf(files[len(files)-1]); match == nil || match.Latest() != "Go Sans 1.0" {
		t.Errorf("the last font has the match %+v", match)
	}
}

func TestABadDropStopsNoOtherRelease(t *testing.T) {
	h := newHarness(t)
	h.menu("Catalogue")
	h.drop(filepath.Dir(h.write("Empty/Notes.txt", nil)), h.writeRelease("Go Sans", "1.0", goregular.TTF))
	h.sees("no fonts in it", "Go Sans 1.0 is recorded as shipped")
	h.wantShipped("Go Sans 1.0")
}

func TestTheCatalogueOfATeamIsFollowedAsItChanges(t *testing.T) {
	h := newHarness(t)
	team := store.Store{Folder: t.TempDir()}
	team.Profile = h.profile
	h.drop(h.writeStray("a.woff2", goregular.TTF))
	h.menu("Settings")
	h.pressAndPick("Choose…", team.Folder)
	h.shot("catalogue-setting", "Catalogue")
	h.press("Save")

	kit.Must(team.Add(t.Context(), store.Addition{Path: h.writeRelease("Go Sans", "1.0", goregular.TTF)}))
	h.until("the new release", func() bool { return h.w.workspace.Recognised(h.w.workspace.Current()) })
	h.wantCaption("Yours, 1.0")

	record := filepath.Join(team.Folder, kit.Must(os.ReadDir(team.Folder))[0].Name())
	kit.Write("", record, []byte("<<<<<<< HEAD"))
	h.restart()
	h.menu("Catalogue")
	h.shot("catalogue-damaged", "Not all of the catalogue can be read.", filepath.Base(record))
}
