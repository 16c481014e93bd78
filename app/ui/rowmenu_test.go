package ui

import (
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// rightClick opens the menu of the first row with a name, by the row's own widget.
func (h *harness) rightClick(name string) *fyne.Menu {
	h.Helper()
	at := slices.IndexFunc(h.w.workspace.Rows(), func(r listing.Row) bool { return r.Name == name })
	if at < 0 {
		h.Fatalf("%s is not in the list", name)
	}
	h.do(func() {
		row := newListRow(h.w.files)
		row.show(at, lookOf(&h.w.workspace.List, at))
		row.TappedSecondary(&fyne.PointEvent{AbsolutePosition: fyne.NewPos(200, 220)})
	})
	if h.w.Canvas().Overlays().Top() == nil {
		h.Fatal("no menu is on show")
	}
	return mainMenus{h.w, &menuBar{shell: h.w.Shell}}.rowMenu()
}

// choose dismisses a right-click menu by one of its items, and reports whether
// that was in reach.
func (h *harness) choose(menu *fyne.Menu, label string) (enabled bool) {
	h.Helper()
	at := slices.IndexFunc(menu.Items, func(item *fyne.MenuItem) bool { return item.Label == label })
	if at < 0 {
		h.Fatalf("the menu has no item %q", label)
	}
	h.do(h.w.Canvas().Overlays().Top().Hide)
	h.do(menu.Items[at].Action)
	return !menu.Items[at].Disabled
}

func (h *harness) wantShown(want string) {
	h.Helper()
	select {
	case got := <-h.shown:
		if got != want {
			h.Errorf("the file manager shows %s, want %s", got, want)
		}
	default:
		h.Errorf("the file manager was not asked for %s", want)
	}
}

func TestShowInFolderShowsWhatIsOnDisk(t *testing.T) {
	h := newHarness(t)
	loose := h.write("$(a) b, c.ttf", plain)
	inFolder := h.write("Family/OTF/a.ttf", plain)
	h.write("Family/TTF/b.ttf", plain)
	zip := h.write("Download.zip", kit.Zip(map[string][]byte{"Web/c.ttf": plain, "d.ttf": plain}))
	h.drop(loose, filepath.Join(h.dir, "Family"), zip)
	for row, want := range map[string]string{
		"$(a) b, c.ttf": loose,
		"Family":        filepath.Join(h.dir, "Family"),
		"OTF":           filepath.Dir(inFolder),
		"a.ttf":         inFolder,
		"Download.zip":  zip,
		"Web":           zip,
		"c.ttf":         zip,
	} {
		h.choose(h.rightClick(row), "Show in Folder")
		h.wantShown(want)
	}

	h.choose(h.rightClick("a.ttf"), "Copy Path")
	if got := h.w.App.Clipboard().Content(); got != inFolder {
		t.Errorf("%q was copied", got)
	}
	h.w.FileManager = func(string) error { return errors.New("there is none") }
	h.menu("Show in Folder")
	h.sees("The folder can't be shown", "There is none.")
}

func TestARightClickActsOnItsRowOrOnTheSelectionThatHoldsIt(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("a.ttf", plain), h.write("b.ttf", plain), h.write("c.ttf", plain), h.write("d.ttf", signedBy(rival, plain, dsig.SignOptions{})))
	if h.choose(h.rightClick("a.ttf"), "View the Signer's Certificate") {
		t.Error("an unsigned font offers a certificate")
	}
	h.choose(h.rightClick("d.ttf"), "View the Signer's Certificate")
	h.sees("Name\nOther Foundry")
	h.press("Close")

	h.click("a.ttf", 0)
	h.click("b.ttf", fyne.KeyModifierShift)
	h.choose(h.rightClick("a.ttf"), "Take Off the List")
	h.choose(h.rightClick("d.ttf"), "Take Off the List")
	if !slices.Equal(h.names(), []string{"c.ttf"}) {
		t.Errorf("the list is %q", h.names())
	}
}
