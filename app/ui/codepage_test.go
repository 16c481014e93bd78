package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAZipsCodePageIsChosenFromHowItsNamesRead(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.drop(h.write("Acme.zip", kit.Zip(map[string][]byte{"Acme/\x98\xe0\xa8\xe4\xe2.otf": plain})))
	h.sees("does not say which code page")
	h.press("Seal release")
	h.key(fyne.KeyReturn)
	h.sees("How do these names read?")

	menu := find[*widget.Select](h)[0]
	cyrillic := slices.IndexFunc(menu.Options, func(option string) bool { return strings.Contains(option, "Шрифт.otf") })
	h.do(func() { menu.SetSelectedIndex(cyrillic) })
	h.shot("code-page", "Шрифт.otf")
	h.press("Continue")
	h.sees("1 name is read in the code page Cyrillic (866)")
	h.press("Seal")
	h.sees("Sealed by Acme Type, and unchanged.")
	if listed := h.w.workspace.Whole().Files[0].Listed; listed != "Шрифт.otf" {
		t.Errorf("the list has %q", listed)
	}
}
