package selfcheck

import (
	"fmt"
	"slices"
	"testing"
	"testing/fstest"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// makeWebFonts writes web fonts of the font in a folder, true and otherwise.
const makeWebFonts = `
from fontTools import subset
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables.DefaultTable import DefaultTable

def save(name, *edits):
    font = TTFont("desktop.ttf")
    for edit in edits:
        edit(font)
    if "woff" in name:
        font.flavor = name.split(".")[1]
    font.save(name)

def keep(codes):
    def edit(font):
        subsetter = subset.Subsetter(subset.Options(name_IDs="*", notdef_outline=True))
        subsetter.populate(unicodes=codes)
        subsetter.subset(font)
    return edit

def swap_widths(font):
    metrics = font["hmtx"].metrics
    metrics["i"], metrics["m"] = metrics["m"], metrics["i"]

def redraw(font):
    font["glyf"]["x"].coordinates[0] = (9, 9)

def restart(font):
    glyph = font["glyf"]["H"]
    glyph.coordinates = type(glyph.coordinates)(list(glyph.coordinates[1:]) + [glyph.coordinates[0]])

def recode(font):
    font["cmap"].tables = [font["cmap"].getcmap(3, 1)]

def kern(font):
    addOpenTypeFeaturesFromString(font, "feature kern { pos A V -9; } kern;")

def forge(font):
    font["FFTM"] = DefaultTable("FFTM")
    font["FFTM"].data = bytes(28)

def shift(font):
    font.recalcBBoxes = False
    font["glyf"]["x"].xMin -= 3

def heighten(font):
    font["hhea"].ascent += 100

def age(font):
    font["name"].setName("Version 1.5", 5, 3, 1, 0x409)
    font["head"].fontRevision = 1.5

save("desktop.ttf", keep(range(0x20, 0x7F)))
save("true.woff2")
save("true.woff")
save("swapped.woff2", swap_widths)
save("earlier.woff2", keep(range(0x20, 0x7E)))
save("subset.woff2", keep(range(0x61, 0x7B)))
save("stale-subset.woff", swap_widths, keep(range(0x61, 0x7B)))
save("redrawn.woff2", redraw)
save("redrawn-subset.woff2", redraw, keep(range(0x61, 0x7B)))
save("restarted.woff2", restart)
save("recoded.woff", recode)
save("kerned.woff", kern)
save("forged.woff", kern, forge)
save("forged-redrawn.woff", redraw, forge)
save("shifted.woff", shift)
save("unrevised.woff", lambda font: setattr(font["head"], "fontRevision", 0))
save("tall.woff2", heighten)
save("older.woff", age)
save("older.ttf", age)
`

func TestASmallFontIsNoSubsetForTheGlyphsThatAConverterDrops(t *testing.T) {
	if lacksMuch(16, 18) || !lacksMuch(15, 18) || lacksMuch(990, 1000) {
		t.Error("a subset lacks more than two glyphs, and more than one in twenty")
	}
}

func TestAWebFontIsNotedUnlessItIsItsDesktopFontsTruePair(t *testing.T) {
	folder := t.TempDir()
	kit.Write(folder, "desktop.ttf", goregular.TTF)
	kit.Run(t, folder, kit.Python(t, "fontTools", "brotli"), "-c", makeWebFonts)
	for _, c := range []struct {
		files []string
		want  string
	}{
		{[]string{"desktop.ttf", "true.woff", "true.woff2"}, "[]"},
		{[]string{"swapped.woff2", "true.woff"}, "[]"},
		{[]string{"desktop.ttf", "swapped.woff2", "true.woff"}, "[{web-font-differs swapped.woff2 }]"},
		{[]string{"desktop.ttf", "earlier.woff2"}, "[{web-font-differs earlier.woff2 }]"},
		{[]string{"desktop.ttf", "subset.woff2"}, "[{web-font-subset subset.woff2 }]"},
		{[]string{"desktop.ttf", "stale-subset.woff"}, "[{web-font-differs stale-subset.woff }]"},
		{[]string{"desktop.ttf", "redrawn.woff2"}, "[{web-font-differs redrawn.woff2 }]"},
		{[]string{"desktop.ttf", "redrawn-subset.woff2"}, "[{web-font-differs redrawn-subset.woff2 }]"},
		{[]string{"desktop.ttf", "restarted.woff2", "recoded.woff", "forged.woff"}, "[]"},
		{[]string{"desktop.ttf", "shifted.woff", "unrevised.woff"}, "[]"},
		{[]string{"desktop.ttf", "kerned.woff"}, "[{web-font-differs kerned.woff }]"},
		{[]string{"desktop.ttf", "forged-redrawn.woff"}, "[{web-font-differs forged-redrawn.woff }]"},
		{[]string{"desktop.ttf", "tall.woff2"}, "[{web-font-line-spacing tall.woff2 }]"},
		{[]string{"desktop.ttf", "older.woff"}, "[{web-font-version older.woff 1.5, not 2.010}]"},
		{[]string{"older.ttf", "true.woff"}, "[{web-font-version true.woff 2.010, not 1.5}]"},
		{[]string{"desktop.ttf", "older.ttf", "true.woff"}, "[{older-version older.ttf 1.5, not 2.010}]"},
	} {
		files := fstest.MapFS{}
		for _, name := range c.files {
			files[name] = &fstest.MapFile{Data: kit.Read(folder, name)}
		}
		var judged []*judge.File
		inputs := source.Search{}.FindIn(t.Context(), files, slices.Clone(c.files)).Inputs
		inspector := &judge.Inspector{Names: true}
		inspector.Inspect(t.Context(), inputs, func(f *judge.File) { judged = append(judged, f) })
		if got := fmt.Sprint(webFontSlips(t.Context(), membersOf(judged))); got != c.want {
			t.Errorf("%q: %s, want %s", c.files, got, c.want)
		}
	}
}
