package ui

import (
	"path/filepath"
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAnExportReplacesWhatTheSaveDialogConfirmedButNoFontAndNothingOpen(t *testing.T) {
	h := newHarness(t)
	before := map[string][]byte{"Acme.zip": kit.Zip(smallRelease()), "Other.ttf": plain, "notes.txt": []byte("Notes")}
	h.drop(filepath.Join(kit.WriteAll(h.dir, before), "Acme.zip"))
	for name, says := range map[string]string{"Acme.zip": "Nothing was saved", "Other.ttf": "Nothing was saved", "notes.txt": "Saved notes.txt"} {
		h.picks <- filepath.Join(h.dir, name)
		h.menu("Export a Report as HTML")
		h.sees(says)
		if h.w.TopSheet() != nil {
			h.press("Close")
		}
	}
	if got := kit.Differing(before, kit.FilesIn(h.dir)); !slices.Equal(got, []string{"notes.txt"}) {
		t.Errorf("%q were written", got)
	}
}
