package plan_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// makeReleases writes a folder for each release of a family of two styles.
const makeReleases = `
import os
from fontTools import subset
from fontTools.ttLib import TTFont

def keep(codes):
    def edit(font):
        subsetter = subset.Subsetter(subset.Options(name_IDs="*", notdef_outline=True))
        subsetter.populate(unicodes=codes)
        subsetter.subset(font)
    return edit

for name in "Regular.ttf", "Bold.ttf":
    font = TTFont(name)
    keep(range(0x20, 0x7F))(font)
    font.save(name)

def release(folder, version, edit=None, styles=("Regular", "Bold")):
    os.makedirs(folder)
    for style in styles:
        font = TTFont(style + ".ttf")
        font["name"].setName(f"Version {version:.3f}", 5, 3, 1, 0x409)
        font["head"].fontRevision = version
        font["head"].created += len(folder)
        if edit and (style == "Regular" or edit in (heighten, restrict)):
            edit(font)
        font.save(f"{folder}/{style}.ttf")

def redraw(font):
    font["glyf"]["x"].coordinates[0] = (9, 9)

def heighten(font):
    font["OS/2"].usWinAscent += 100

def restrict(font):
    font["OS/2"].fsType = 2

release("1.0", 1.0)
release("3.0", 3.0, heighten)
release("exported again", 1.0)
release("reused", 1.0, redraw)
release("ordinary", 1.1, redraw)
release("taller", 1.1, heighten)
release("restricted", 1.1, restrict)
release("smaller", 1.1, keep(range(0x20, 0x7D)))
release("no bold", 1.1, styles=["Regular"])
release("back to normal", 3.1)

def unlink(font):
    font["name"].setName("Go Light", 1, 3, 1, 0x409)
    font["name"].removeNames(platformID=1)

for style in "Regular", "Bold":
    release(f"5.0 {style}", 5.0, styles=[style])
release("5.1 Bold", 5.1, styles=["Bold"])
release("4.0", 4.0, unlink)
release("no light", 4.1, styles=["Bold"])
`

func inReleases(t *testing.T) store.Store {
	python := kit.Python(t, "fontTools")
	t.Chdir(kit.WriteAll(kit.TempDir(t), map[string][]byte{"Regular.ttf": goregular.TTF, "Bold.ttf": gobold.TTF}))
	t.Setenv("FONTSEAL_HOME", t.TempDir())
	kit.Run(t, "", python, "-c", makeReleases)
	return store.Store{Safeguards: change.Safeguards{Profile: kit.Must(profile.Find())}}
}

func sealInPlace(t *testing.T, path string) {
	key := keys.InMemory(dsig.Signer{Key: acme.Key, Certificates: acme.Certificates})
	kit.Must(change.Run(t.Context(), planSeal(plan.Request{}, path), change.Tools{Key: key}))
}

func TestTheNextReleaseIsHeldToTheLast(t *testing.T) {
	shipped := inReleases(t)
	sealInPlace(t, "1.0")
	for _, name := range []string{"1.0", "3.0"} {
		kit.Must(shipped.Add(t.Context(), store.Addition{Path: name}))
	}
	check := func(folder, want string) {
		t.Helper()
		if got := fmt.Sprint(planSeal(plan.Request{Catalogue: shipped.Open}, folder).Notes); got != want {
			t.Errorf("%s:\n got %s\nwant %s", folder, got, want)
		}
	}
	check("1.0", "[]")
	check("exported again", "[]")
	check("ordinary", "[]")
	check("reused", "[{version-reused 1.000, as in 1.0 [Regular.ttf]}]")
	check("taller", "[{line-spacing-changed 1.0 [Bold.ttf Regular.ttf]}]")
	check("restricted", "[{embedding-changed “Restricted”, where 1.0 had “Installable” [Bold.ttf Regular.ttf]}]")
	check("smaller", "[{characters-removed 1.0 had: U+007D and U+007E [Regular.ttf]}]")
	check("no bold", "[{style-removed 1.0 [Go Bold]}]")
	check("back to normal", "[{line-spacing-changed 3.0 [Bold.ttf Regular.ttf]}]")
	kit.Check(shipped.Withdraw("3.0", "Its lines are too high."))
	check("back to normal", "[]")
	kit.Must(shipped.Add(t.Context(), store.Addition{Path: "4.0"}))
	check("no light", "[{style-removed 4.0 [Go Light Regular]}]")
	for _, name := range []string{"5.0 Regular", "5.0 Bold"} {
		kit.Must(shipped.Add(t.Context(), store.Addition{Path: name}))
	}
	check("5.1 Bold", "[]")
}

func TestSealingAgainNotesAChangedFontThatKeptItsVersion(t *testing.T) {
	inReleases(t)
	sealInPlace(t, "1.0")
	for folder, want := range map[string]bool{"reused": true, "ordinary": false} {
		kit.Check(os.Rename(filepath.Join(folder, "Regular.ttf"), "1.0/Regular.ttf"))
		notes := notesOf(planSeal(plan.Request{}, "1.0"))
		if slices.Contains(notes, "kept-version Regular.ttf") != want || slices.Contains(notes, "kept-version Bold.ttf") {
			t.Errorf("with the font from %q, the notes are %q", folder, notes)
		}
	}
}
