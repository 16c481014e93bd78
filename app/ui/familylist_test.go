package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"golang.org/x/image/font/gofont/gomono"

	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func (h *harness) wantRows(want string) {
	h.Helper()
	var names []string
	for _, row := range h.w.workspace.Rows() {
		names = append(names, strings.TrimSpace(row.Name+" "+row.Version))
	}
	if got := strings.Join(names, ", "); got != want {
		h.Fatalf("the rows are %s\nwant %s", got, want)
	}
}

// tapFormat taps a format's name on a style's row, where it is drawn.
func (h *harness) tapFormat(style string, format listing.Format, modifier fyne.KeyModifier) {
	h.Helper()
	for _, o := range test.LaidOutObjects(h.w.files) {
		if row, ok := o.(*listRow); ok && row.look.name == style {
			row.MouseDown(&desktop.MouseEvent{Modifier: modifier})
			h.do(func() { row.Tapped(&fyne.PointEvent{Position: row.formats.names[format].Position()}) })
			return
		}
	}
	h.Fatalf("%s is not in view", style)
}

func (h *harness) dropGoSans() {
	h.drop(filepath.Join(kit.WriteAll(h.dir, goRelease("Version 2.010")), "Go"))
}

const goSansRows = "Go 2.010, Regular, Italic, Medium, Medium Italic, Bold, Bold Italic"

func TestAReleaseIsListedByStyleAndTheKeysReachEveryFile(t *testing.T) {
	h := newHarness(t)
	h.dropGoSans()
	h.wantRows(goSansRows)
	h.key(fyne.KeyDown)
	h.sees("TTF/Go-Regular.ttf", "[Seal release]")

	h.key(fyne.KeyRight)
	h.key(fyne.KeyDown)
	h.key(fyne.KeyDown)
	h.sees("WOFF/Go-Regular.woff")
	h.key(fyne.KeyLeft) // up to the style
	h.key(fyne.KeyLeft) // which closes
	h.wantRows(goSansRows)
	h.key(fyne.KeyLeft)
	h.key(fyne.KeyLeft)
	h.wantRows("Go 2.010")
	h.sees("Ready to seal")
	h.key(fyne.KeyRight)
	h.wantRows(goSansRows)
}

func TestFormatsArePickedOnTheirStylesRows(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.dropGoSans()
	h.tapFormat("Italic", listing.WOFF2, 0)
	h.sees("WOFF2/Go-Italic.woff2", "[Seal release]")
	h.tapFormat("Bold", listing.TTF, 0)
	h.tapFormat("Medium", listing.WOFF, fyne.KeyModifierShortcutDefault)
	h.press("Sign 2 fonts")
	h.wantStatus(dsig.Trusted, "Go/TTF/Go-Bold.ttf", "Go/WOFF/Go-Medium.woff")
	h.wantStatus(dsig.Unsigned, "Go/TTF/Go-Medium.ttf", "Go/WOFF/Go-Bold.woff")
}

func TestAStylesRowTellsOfTroubleInAnyOfItsFiles(t *testing.T) {
	h := newHarness(t)
	files := goRelease("Version 2.010")
	changed := signedBy(rival, files["Go/TTF/Go-Bold.ttf"], dsig.SignOptions{})
	at, _ := kit.Place(changed, "post")
	changed[at+5]++
	files["Go/WOFF/Go-Bold.woff"] = kit.WOFF(changed, "", "")
	h.drop(filepath.Join(kit.WriteAll(h.dir, files), "Go"))
	if rows := h.rowTexts(); !slices.Contains(rows, "Bold | Changed") || !slices.Contains(rows, "Italic | ") {
		t.Errorf("the rows say %q", rows)
	}
	h.click("Bold", 0)
	h.sees("WOFF/Go-Bold.woff", "Changed after it was signed")
}

func TestTheViewByFolderIsRemembered(t *testing.T) {
	const byFolder = "Go 2.010, TTF, WOFF, WOFF2"
	h := newHarness(t)
	h.dropGoSans()
	h.menu("List by Folder")
	h.wantRows(byFolder)
	h.restart()
	h.dropGoSans()
	h.wantRows(byFolder)
	h.menu("List by Family")
	h.restart()
	h.dropGoSans()
	h.wantRows(goSansRows)
}

func TestTheMenuKeyAndShiftF10OpenTheRowsMenu(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("a.ttf", plain), h.write("b.ttf", plain))
	for _, press := range []struct {
		key   fyne.KeyName
		held  fyne.KeyModifier
		opens bool
	}{{desktop.KeyMenu, 0, true}, {fyne.KeyF10, 0, false}, {fyne.KeyF10, fyne.KeyModifierShift, true}} {
		h.w.files.heldKeys = func() fyne.KeyModifier { return press.held }
		h.key(press.key)
		if opened := h.w.Canvas().Overlays().Top() != nil; opened != press.opens {
			t.Fatalf("%+v: the menu is on show: %v", press, opened)
		}
		if press.opens {
			h.key(fyne.KeyDown)
			h.key(fyne.KeyReturn)
			h.wantShown(filepath.Join(h.dir, "a.ttf"))
		}
	}
}

func TestAFamilysHeadingShowsThatFamilyInItsOwnType(t *testing.T) {
	h := newHarness(t)
	files := goRelease("Version 2.010")
	files["Go/TTF/GoMono.ttf"] = kit.Font(tablesOf(gomono.TTF, "Go Mono", "Regular")...)
	h.drop(filepath.Join(kit.WriteAll(h.dir, files), "Go"))
	h.do(func() { h.w.Resize(fyne.NewSize(1400, 900)) })
	const titleAndSample = 2
	if got := len(find[*canvas.Image](h)); got != titleAndSample+6 {
		t.Errorf("the release has %d pictures", got)
	}
	h.key(fyne.KeyDown)
	if got := len(find[*canvas.Image](h)); got != titleAndSample+1 {
		t.Errorf("Go Mono has %d pictures", got)
	}
	h.do(func() { h.w.Resize(fyne.NewSize(900, 500)) })
	if got := len(find[*canvas.Image](h)); got != titleAndSample {
		t.Errorf("with no room for the sample, there are %d pictures", got)
	}
}
