package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// rowTexts returns what the list's rows say, each as its name and its caption.
func (h *harness) rowTexts() (rows []string) {
	for _, o := range test.LaidOutObjects(h.w.files) {
		if row, ok := o.(*listRow); ok {
			rows = append(rows, row.name.Text.Text+" | "+row.caption.Text.Text)
		}
	}
	return rows
}

// pressInView presses a button that must be wholly within the window without scrolling.
func (h *harness) pressInView(label string) {
	h.Helper()
	b := h.buttonFor(label)
	driver := h.w.App.Driver()
	pane := h.w.details.scroll
	if driver.AbsolutePositionForObject(b).Y+b.Size().Height > driver.AbsolutePositionForObject(pane).Y+pane.Size().Height {
		h.Errorf("%q is below the window's edge", label)
	}
	h.press(label)
}

func TestEachRowNamesItsSignerAndALongNameCannotHideTheVerdict(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	wordy := kit.Party{}.Issue(strings.Repeat("Very Trustworthy ", 3) + "Foundry")
	h.drop(
		h.write("a.ttf", signedBy(acme, plain, dsig.SignOptions{})),
		h.write("b.ttf", signedBy(rival, plain, dsig.SignOptions{})),
		h.write("c.ttf", signedBy(wordy, plain, dsig.SignOptions{})),
		h.write("d.ttf", plain))
	rows := h.rowTexts()
	for i, want := range []string{"a.ttf | Signed by you", "b.ttf | Signed by Other Foundry", "c.ttf | Unconfirmed · signed as “Very Trust", "d.ttf | Unsigned"} {
		if !strings.HasPrefix(rows[i], want) {
			t.Errorf("the row says %q, want %q", rows[i], want)
		}
	}
	if !strings.HasSuffix(rows[2], "…") {
		t.Errorf("%q is not shortened", rows[2])
	}
}

func TestAFoldersRowNamesTheSignerOfAllItsFonts(t *testing.T) {
	h := newHarness(t)
	h.trustRoot()
	for name, signer := range map[string]kit.Party{"Mixed/a.ttf": acme, "Mixed/b.ttf": rival, "Same/a.ttf": rival, "Same/b.ttf": rival} {
		h.write(name, signedBy(signer, plain, dsig.SignOptions{}))
	}
	h.drop(h.dir)
	rows := h.rowTexts()
	for _, want := range []string{"Mixed | Signed: 2 of 2", "Same | Signed by Other Foundry: 2 of 2"} {
		if !slices.Contains(rows, want) {
			t.Errorf("%q is not among %q", want, rows)
		}
	}
}

func TestTheSignerIsOneClickAwayAndCanBeTrustedThere(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("a.ttf", signedBy(kit.Party{}.Issue("Faraway Type"), goregular.TTF, dsig.SignOptions{})))
	h.pressInView("“Faraway Type”")
	h.sees("Self-signed, so no one else vouches for the name on it.\nName")
	h.press("Trust…")
	h.press("Trust")
	h.sees("Signed by Faraway Type.")

	h.pressInView("Certificate")
	h.sees("Trusted on this computer")
	h.lacks("[Trust…]")
}

func TestYourOwnKeyIsNeverAMereClaim(t *testing.T) {
	h := newHarness(t)
	own := kit.Party{}.Issue("Newcomer")
	h.signAs(own)
	changed := signedBy(own, goregular.TTF, dsig.SignOptions{})
	at, _ := kit.Place(changed, "OS/2")
	changed[at+5]++
	for name, font := range map[string][]byte{"intact.ttf": signedBy(own, plain, dsig.SignOptions{}), "changed.ttf": changed} {
		h.drop(h.write(name, font))
		h.sees("Newcomer (your key)")
		h.lacks("not confirmed")
		h.pressInView("Your certificate")
		h.lacks("[Trust…]")
		h.press("Close")
	}
}

func TestAChangedReleaseIsNotExplainedByItsRoots(t *testing.T) {
	sealer := newHarness(t)
	sealer.asAcme()
	folder := filepath.Join(sealer.dir, "Acme")
	kit.WriteAll(folder, map[string][]byte{"a.ttf": plain, "Licence.txt": []byte("Terms")})
	sealer.drop(folder)
	sealer.press("Seal release")

	h := newHarness(t)
	h.drop(folder)
	h.sees("“Example Root Authority” is not among the trusted roots", "[Get Microsoft's roots]", "Missing: Example Root")
	h.pressInView("“Acme Type”")
	h.press("Close")

	kit.Write(folder, "Licence.txt", []byte("Other terms"))
	h.drop(folder)
	h.sees("Changed after it was sealed.", "Licence.txt")
	h.lacks("roots")
}
