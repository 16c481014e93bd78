package ui

import (
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestWhatCannotBeSearchedNeedsATick(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	files := smallRelease()
	files["Acme/Sources.7z"] = []byte("7z\xBC\xAF\x27\x1C\x00\x04")
	h.drop(filepath.Join(kit.WriteAll(h.dir, files), "Acme"))
	h.press("Seal release")
	h.shot("seal-unsearched", "Sources.7z", "It is a 7z archive, so it can't be searched")
	h.key(fyne.KeyReturn)
	if differing := kit.Differing(files, kit.FilesIn(h.dir)); len(differing) > 0 {
		t.Fatalf("%q were written without a tick", differing)
	}
	h.tick("Ship 1 item unsearched", true)
	h.key(fyne.KeyReturn)
	h.sees("Sealed by Acme Type, and unchanged.")
}

func TestThePasswordThatIsTypedIsNotShipped(t *testing.T) {
	h := newHarness(t)
	const password = "quill-and-ink"
	h.asAcme()
	kit.Must(identity.Store{Profile: h.profile}.Keep("", keys.InMemory(dsig.Signer(acme)), password))
	h.do(h.w.signers.LockAll)
	h.do(func() { h.w.signers.ReloadIdentities(func() {}) })
	files := smallRelease()
	files["Acme/notes.txt"] = []byte("The password is " + password + ".")
	h.drop(filepath.Join(kit.WriteAll(h.dir, files), "Acme"))
	h.press("Seal release")
	h.fill(password)
	h.press("Unlock")
	h.sees("Not ready to seal", "notes.txt", "It holds the password")
	if differing := kit.Differing(files, kit.FilesIn(h.dir)); len(differing) > 0 {
		t.Errorf("%q were written", differing)
	}
}
