package ui

import (
	"path/filepath"
	"testing"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/dialogs"
)

func TestCopiesCanGoToANewFolder(t *testing.T) {
	h := newHarness(t)
	path := h.write("Acme/sub/a.ttf", nil)
	named, found := source.Input{Path: path}, source.Input{Path: path, Relative: filepath.Join("sub", "a.ttf"), InFolder: true}
	var chosen string
	ask := func(first source.Input) {
		h.do(func() {
			dialogs.AskWhereCopiesGo(h.w.Shell, "Save signed copies", first, func(folder string) { chosen = folder })
		})
	}
	saves := func(want string) {
		t.Helper()
		h.press("Save")
		if chosen != filepath.Join(h.dir, want) {
			t.Fatalf("the copies go to %s, want %s", chosen, want)
		}
	}

	ask(named)
	saves("Acme/sub/Signed")
	ask(found)
	h.shot("copies", "New folder")
	saves("Acme signed")

	ask(found)
	for name, want := range map[string]string{"Acme": "is taken", "../up": "can't hold", `a\b`: "can't hold", "..": "can't have"} {
		h.fill(name)
		h.press("Save")
		h.sees(want)
	}
	h.fill(" Версия 2 ")
	saves("Версия 2")

	ask(found)
	h.pressAndPick("Choose", filepath.Join(h.dir, "Acme"))
	h.fill("")
	saves("Acme")
}
