package ui

import (
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestASealIsBrokenOnlyWithATick(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.write("Acme/A.ttf", plain)
	h.drop(filepath.Join(h.dir, "Acme"))
	h.press("Seal release")
	sealed := kit.FilesIn(h.dir)

	h.click("A.ttf", 0)
	h.menu("Remove Signature or Placeholder")
	h.sees("Break the seal")
	h.key(fyne.KeyReturn)
	if differing := kit.Differing(sealed, kit.FilesIn(h.dir)); len(differing) > 0 {
		t.Fatalf("%q were written without a tick", differing)
	}
	h.tick("Break the seal", true)
	h.sees("will no longer match its list")
	h.key(fyne.KeyReturn)
	h.wantStatus(dsig.Unsigned, "Acme/A.ttf")
}

func TestAStampThatCannotBeConfirmedIsSaidToBeSoAndThenReplaced(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.stampAt(kit.Serve(t, kit.NewTSA(t, kit.NewRoot("Odd Root").Issue("Odd Stamps", kit.Stamping)).Handle))
	h.write("Acme/A.ttf", plain)
	h.drop(filepath.Join(h.dir, "Acme"))
	h.press("Seal release")
	h.sees("This computer can't confirm the time stamp", "Odd Root")
	h.key(fyne.KeyEscape)

	h.stampAt(serveStamps(t))
	h.do(h.w.actions.planAgain)
	h.press("Time-stamp the seal")
	h.lacks("can't confirm the time stamp")
	h.sees("[Sealed]")
}
