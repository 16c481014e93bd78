package ui

import (
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func (h *harness) wantFiles(want map[string][]byte) {
	h.Helper()
	if differing := kit.Differing(want, kit.FilesIn(h.dir)); len(differing) > 0 {
		h.Fatalf("%q differ", differing)
	}
}

func TestUndoAndRedoAskOnlyAboutFilesThatAreNotOpen(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	release := filepath.Join(kit.WriteAll(h.dir, smallRelease()), "Acme")
	h.drop(release)
	h.press("Seal release")
	sealed := kit.FilesIn(h.dir)

	h.menu("Undo “Seal ")
	h.wantFiles(smallRelease())
	h.press("Redo “Seal ")
	h.wantFiles(sealed)
	h.sees("Sealed by Acme Type, and unchanged.", "was redone")

	h.restart()
	h.menu("Undo “Seal ")
	h.shot("undo-asks", "that you don't have open", "Acme")
	h.key(fyne.KeyEscape)
	h.wantFiles(sealed)
	h.menu("Undo")
	h.press("Undo")
	h.wantFiles(smallRelease())

	h.menu("Redo “Seal ")
	h.sees("that you don't have open")
	h.press("Redo")
	h.wantFiles(sealed)
}
