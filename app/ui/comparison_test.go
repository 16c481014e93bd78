package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/ui/comparison"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// redraw raises the tops of some letters, moves one point of the x and forbids
// embedding. Like most scripts, it keeps the signature that it voids.
const redraw = `
import sys
from fontTools.ttLib import TTFont
font = TTFont(sys.argv[1])
def points(character):
    return font["glyf"][font.getBestCmap()[ord(character)]].coordinates
for character, above, lift in ("g", -150, -110), ("t", 1150, 170), ("R", 500, 0):
    all = points(character)
    for i, (x, y) in enumerate(all):
        if lift == 0 and y < above and x > 800:
            all[i] = x + 130, y
        elif lift and (y > above) == (lift > 0):
            all[i] = x, y + lift
points("x")[2] = tuple(value + 30 for value in points("x")[2])
font["OS/2"].fsType = 2
font.save(sys.argv[1])
`

func (h *harness) redraw(path string) { kit.Run(h, "", kit.Python(h, "fontTools"), "-c", redraw, path) }

func TestTourOfAComparison(t *testing.T) { tour(t, comparisonTour) }

func comparisonTour(h *harness) {
	h.asAcme()
	font := h.write("Go/Go-Regular.ttf", goregular.TTF)
	h.drop(font, h.write("Go/Go-Bold.ttf", gobold.TTF))
	h.menu("Sign All")
	h.redraw(font)
	h.drop(font)
	h.shot("since-signing", "Since you signed it", "Redrawn\n4 characters", "Installable → Restricted")
	tiles := find[*comparison.Tile](h)
	if len(tiles) != 4 || tiles[3].Picture.Image.Bounds().Dx() < 80 {
		h.Fatalf("%d glyphs are overlaid", len(tiles))
	}
	h.do(func() { tiles[2].Tapped(nil) })
	h.press("Next")
	h.shot("overlay", "4 of 4")
	h.press("Close")
	h.press("Show All Changes")
	h.sees("[Copy as Release Notes]", "[Redrawn 4]")
	h.click("Go-Bold.ttf", 0)
	h.lacks("Since you signed it")
	h.lacks("[Copy as Release Notes]")

	earlier := h.write("Go 2.009.zip", kit.Zip(map[string][]byte{"Go/Regular.ttf": goregular.TTF, "Go/Bold.ttf": gobold.TTF, "Go/Licence.txt": []byte("Terms")}))
	h.write("Go 2.010/TTF/Go-Regular.ttf", kit.Read(font))
	h.write("Go 2.010/Licence.txt", []byte("New terms"))
	h.menu("Clear the List")
	h.drop(filepath.Join(h.dir, "Go 2.010"))
	h.click("Go 2.010", 0)
	h.picks <- earlier
	h.menu("Compare With…")
	h.until("the comparison", func() bool { return h.w.showsComparison() && h.w.Jobs.Idle() })
	h.shot("compared", "1 font has changed, 1 font is gone and 1 other file differs.", "Changed, but still version 2.010", "Go Bold (Go/Bold.ttf)", "[Redrawn 4]")
}

// cutGo drops some characters from a font.
const cutGo = `
import sys
from fontTools.ttLib import TTFont
font = TTFont(sys.argv[1])
for table in font["cmap"].tables:
    for code in sys.argv[2]:
        table.cmap.pop(ord(code), None)
font.save(sys.argv[1])
`

// compareRegularWithBold shows a comparison in which nearly every glyph was redrawn, the A
// was added and the B removed.
func (h *harness) compareRegularWithBold() {
	old, new := h.write("Old.ttf", goregular.TTF), h.write("New.ttf", gobold.TTF)
	kit.Run(h, "", kit.Python(h, "fontTools"), "-c", cutGo, old, "A")
	kit.Run(h, "", kit.Python(h, "fontTools"), "-c", cutGo, new, "B")
	h.drop(new)
	h.picks <- old
	h.menu("Compare With…")
	h.until("the comparison", func() bool { return h.w.showsComparison() && h.w.Jobs.Idle() })
}

// chosenTile returns nil unless a glyph is chosen and lies wholly in the window.
func (h *harness) chosenTile() *comparison.Tile {
	for _, tile := range find[*comparison.Tile](h) {
		top := h.w.App.Driver().AbsolutePositionForObject(tile).Y
		if tile.Chosen && top > 0 && top+tile.Size().Height < h.w.Canvas().Size().Height {
			return tile
		}
	}
	return nil
}

func TestEveryChangedGlyphIsReachedByKeysAndOnlyThoseInViewAreDrawn(t *testing.T) {
	h := newHarness(t)
	h.compareRegularWithBold()
	h.sees("The font differs in its", "[Removed 1]", "[Added 1]")
	glyphs := h.w.details.comparison.Result.Pairs[0].Glyphs

	h.key(fyne.KeyRight)
	if b := h.chosenTile(); b == nil || b.Exhibit.Label() != "B" || b.Picture.Image == nil || b.Picture.Left < 100 {
		t.Fatalf("the first glyph is %+v", b)
	}
	h.key(fyne.KeyDown)
	h.key(fyne.KeyDown)
	h.key(fyne.KeyReturn)
	h.sees("Redrawn 6 of", "[Previous]", "[Next]")
	h.key(fyne.KeyEscape)

	h.key(fyne.KeyHome)
	seen := map[string]bool{}
	for range len(glyphs.Redrawn) + len(glyphs.Respaced) {
		h.onUI(func() { h.w.TypedKey(&fyne.KeyEvent{Name: fyne.KeyPageDown}) })
		tiles := find[*comparison.Tile](h)
		if len(tiles) > 30 {
			t.Fatalf("%d glyphs have tiles", len(tiles))
		}
		for _, tile := range tiles {
			seen[tile.Exhibit.Label()] = true
		}
		if seen["A"] && slices.ContainsFunc(tiles, func(tile *comparison.Tile) bool { return !tile.Exhibit.IsShared() && tile.Exhibit.Name == "A" }) {
			break
		}
	}
	for _, g := range glyphs.Redrawn {
		if !seen[g.Name] {
			t.Fatalf("paging passes over %s", g.Name)
		}
	}
	h.press("Added 1")
	if a := h.chosenTile(); a == nil || a.Exhibit.Character != 'A' || a.Picture.Image == nil {
		t.Fatalf("the added glyph is %+v", a)
	}
	h.key(fyne.KeyEscape)
	h.lacks("[Copy as Release Notes]")
}

func TestAComparisonIsCopiedAsReleaseNotesAndOutlivesAChangeOfTheme(t *testing.T) {
	h := newHarness(t)
	h.compareRegularWithBold()
	h.menu("Dark")
	h.do(h.w.build)
	h.sees("[Copy as Release Notes]")
	h.menu("Copy as Release Notes")
	if notes := h.w.App.Clipboard().Content(); !strings.Contains(notes, "- **Removed:** 1 character: B (U+0042)") {
		t.Errorf("the notes are:\n%s", notes)
	}
}

func TestAGlyphIsNotDrawnFromAFontThatHasChangedSinceItWasCompared(t *testing.T) {
	h := newHarness(t)
	h.compareRegularWithBold()
	h.write("Old.ttf", gobold.TTF)
	h.press("Respaced")
	if tile := h.chosenTile(); tile.Picture.Image != nil || !strings.Contains(tile.Picture.Refusal, "has changed since") {
		t.Errorf("the picture is %+v", tile.Picture)
	}
}

func TestOnlyWhatWasSignedIsTakenForTheOriginal(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	font := h.write("Go.ttf", gobold.TTF)
	h.drop(font)
	h.menu("Sign All") // so the backups hold another font from this path
	h.write("Go.ttf", signedBy(acme, goregular.TTF, dsig.SignOptions{}))
	h.redraw(font)
	h.drop(font)
	h.sees("Changed after you signed it")
	h.lacks("Since you signed it")
}

func TestAFontThatChangedInASealedZipIsComparedWithTheZipsBackup(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	zip := h.write("Go.zip", kit.Zip(map[string][]byte{"Go/Regular.ttf": goregular.TTF, "Go/Bold.ttf": gobold.TTF}))
	h.drop(zip)
	h.press("Seal release")
	files := kit.Unzip(kit.Read(zip))
	unpacked := h.write("Regular.ttf", files["Go/Regular.ttf"])
	h.redraw(unpacked)
	files["Go/Regular.ttf"] = kit.Read(unpacked)
	h.drop(h.write("Go.zip", kit.Zip(files)))
	h.click("Regular.ttf", 0)
	h.sees("Since you signed it", "Redrawn\n4 characters")
}

func TestAComparisonThatCantBeMadeSaysWhy(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("Go.ttf", goregular.TTF))
	h.picks <- h.write("Old.ttf", goregular.TTF[:90000])
	h.menu("Compare With…")
	h.until("the answer", func() bool { return h.w.TopSheet() != nil })
	h.sees("They can't be compared", "cut short")
}

func TestACancelledComparisonShowsNoResult(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("Go.ttf", goregular.TTF))
	h.picks <- h.write("Old.ttf", gobold.TTF)
	h.w.compareWith(shell.PickFile)
	h.until("the comparison to start", h.w.Jobs.Busy)
	h.press("Cancel")
	h.sees("The comparison was cancelled.")
	if h.w.showsComparison() {
		t.Errorf("the window says:\n%s", h.text())
	}
}
