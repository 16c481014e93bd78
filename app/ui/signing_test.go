package ui

import (
	"bytes"
	"context"
	"crypto"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var plain = kit.Font(kit.Tables()...)

func (h *harness) names() (names []string) {
	for _, f := range h.w.workspace.Shown() {
		names = append(names, filepath.ToSlash(f.Relative))
	}
	return names
}

func TestOneClickSignsAFolderAndUndoSurvivesARestart(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	for _, name := range []string{"a.ttf", "sub/b.OTF", "sub/no extension", "._a.ttf", ".git/object"} {
		h.write(name, plain)
	}
	h.write("README.txt", []byte("not a font"))
	h.write("c.woff2", kit.PackWOFF2(kit.Tables()...))
	kit.Symlink(t, "a.ttf", filepath.Join(h.dir, "link.ttf"))
	h.drop(h.dir, filepath.Join(h.dir, "a.ttf"))
	if want := []string{"a.ttf", "c.woff2", "sub/b.OTF", "sub/no extension"}; !slices.Equal(h.names(), want) {
		t.Fatalf("the list is %q", h.names())
	}
	h.sees("Not ready to seal", "It is a link", "link.ttf")
	h.press("Sign 4 fonts")
	h.sees("4 fonts: 4 signed")
	h.wantStatus(dsig.Trusted, "a.ttf", "sub/b.OTF", "sub/no extension")

	h.write("sub/b.OTF", goregular.TTF)
	h.restart()
	h.sees("[Acme Type]")
	h.press("Undo “Sign " + filepath.Base(h.dir))
	h.press("Undo")
	h.sees("was undone for 3 of 4 files", "It has changed since")
	_, err := os.Stat(filepath.Join(h.dir, "c.woff2.label"))
	if !bytes.Equal(kit.Read(h.dir, "a.ttf"), plain) || !bytes.Equal(kit.Read(h.dir, "sub/b.OTF"), goregular.TTF) || err == nil {
		t.Error("want the original back, the changed font left alone and the label gone")
	}
}

func TestResigningAsksOnlyAboutOtherPeoplesSignatures(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	theirs := signedBy(rival, plain, dsig.SignOptions{})
	h.drop(h.write("a.ttf", theirs))
	h.press("Re-sign 1 font")
	h.sees("will lose the signature of “Other Foundry”")
	h.key(fyne.KeyReturn)
	h.key(fyne.KeyEscape)
	if !bytes.Equal(kit.Read(h.dir, "a.ttf"), theirs) {
		t.Fatal("the font was changed without consent")
	}
	h.press("Re-sign 1 font")
	h.tick("Replace", true)
	h.key(fyne.KeyReturn)
	h.sees("Signed by Acme Type")
	mine := kit.Read(h.dir, "a.ttf")
	h.do(func() { h.w.ChangeSettings(func(s *profile.Settings) { s.Digest = "sha512" }) })
	h.press("Re-sign")
	if h.w.TopSheet() != nil || bytes.Equal(kit.Read(h.dir, "a.ttf"), mine) {
		t.Error("re-signing one's own signature should take one click")
	}
}

func TestAFontThatChangedOnDiskIsShownAgainBeforeItIsSigned(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.drop(h.write("a.ttf", plain))
	sign := h.buttonFor("Sign 1 font")
	h.do(func() {
		h.write("a.ttf", goregular.TTF)
		sign.Tapped(nil)
	})
	h.sees("changed on disk after it was shown")
	h.wantStatus(dsig.Unsigned, "a.ttf")
	h.press("Close")
	h.press("Sign 1 font")
	h.wantStatus(dsig.Trusted, "a.ttf")

	h.write("a.ttf", plain) // the font editor exports again
	h.until("the verdict to refresh by itself", func() bool { return h.w.workspace.Current().Status() == dsig.Unsigned })
}

func TestAFontSignedWithoutItsIntermediateIsOfferedAgainOnceThatIsAdded(t *testing.T) {
	h := newHarness(t)
	h.signAs(kit.Party{Key: acme.Key, Certificates: acme.Certificates[:1]})
	h.trustRoot()
	h.drop(h.write("a.ttf", plain))
	h.press("Sign 1 font")
	h.sees("“Example Code Signing CA”, which issued “Acme Type”, is missing")
	h.press("Sign anyway")
	h.wantStatus(dsig.Untrusted, "a.ttf")
	h.drop(h.write("issuer.cer", issuer.Cert().Raw))
	h.press("Re-sign 1 font")
	h.wantStatus(dsig.Trusted, "a.ttf")
	h.sees("[Nothing left to sign]")
}

func TestTheFontMenusActions(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	stamps := serveStamps(t)
	h.do(func() { h.w.ChangeSettings(func(s *profile.Settings) { s.TimestampURL = stamps }) })
	h.drop(h.write("a.ttf", signedBy(rival, plain, dsig.SignOptions{Unlocked: true})))
	h.menu("Counter-sign")
	h.sees("Counter-signed\nAcme Type")
	h.menu("Add a Signature")
	h.sees("Microsoft's font tools may not accept a font with a second signature")
	h.press("Sign")
	h.sees("Signed by Other Foundry and Acme Type")
	h.menu("Add a Time Stamp")
	h.sees("(RFC 3161)")
	h.menu("Add a Placeholder")
	h.sees("proves nothing", "will lose the signature")
	h.tick("Replace", true)
	h.press("Add placeholder")
	h.wantStatus(dsig.Placeholder, "a.ttf")
	h.menu("Remove Signature")
	if !bytes.Equal(kit.Read(h.dir, "a.ttf"), plain) {
		t.Error("the font is not as it was before it was signed")
	}

	h.drop(h.write("b.ttf", append(slices.Clone(plain), "junk"...)))
	h.press("Repair and sign…")
	h.press("Sign")
	h.wantStatus(dsig.Trusted, "b.ttf")
	h.menu("Counter-sign")
	h.sees("The signer set the lock flag")
}

func TestSignedCopiesAndReports(t *testing.T) {
	kit.NeedUnix(t, "a file name with < and >")
	h := newHarness(t)
	h.asAcme()
	h.write("in/sub/<img src=x>\u202E.ttf", plain)
	h.drop(filepath.Join(h.dir, "in"))
	h.menu("Save Signed Copies")
	h.fill("out")
	h.press("Save")
	h.sees("<U+202E>")
	h.wantStatus(dsig.Trusted, "out/sub/<img src=x>\u202E.ttf")
	h.wantStatus(dsig.Unsigned, "in/sub/<img src=x>\u202E.ttf")
	h.press("Close")

	for _, format := range []string{"HTML", "JSON"} {
		h.picks <- filepath.Join(h.dir, format)
		h.menu("Export a Report as " + format)
	}
	var exported struct {
		Files []struct{ Status, SHA256 string }
	}
	kit.Check(json.Unmarshal(kit.Read(h.dir, "JSON"), &exported))
	page := string(kit.Read(h.dir, "HTML"))
	if f := exported.Files[0]; f.Status != "unsigned" || len(f.SHA256) != 64 || !strings.Contains(page, f.SHA256) || !strings.Contains(page, "&lt;img src=x&gt;&lt;U&#43;202E&gt;") {
		t.Errorf("got %+v and\n%s", exported, page)
	}
}

func TestKeyFilesAreImportedInPartsAndTheIdentityIsManaged(t *testing.T) {
	h := newHarness(t)
	expiring := kit.Party{}.IssueTo(kit.RSAKey(), "Soon Gone", kit.Valid(-kit.Year, kit.Year/52))
	h.drop(h.write("a.ttf", plain))
	h.press("Sign 1 font")
	h.pressAndPick("Use my certificate", h.write("key", expiring.KeyPEM()))
	h.sees("no certificate; add the certificate's file")
	h.drop(h.write("cert", expiring.CertPEM()))
	h.fill(password, password)
	h.press("Use it")
	h.sees("“Soon Gone” expires on")
	h.press("Sign")
	h.wantStatus(dsig.Untrusted, "a.ttf")

	h.menu("Identities")
	h.press("View the certificate")
	h.press("Copy")
	if !strings.Contains(h.w.App.Clipboard().Content(), string(expiring.CertPEM())) {
		t.Error("the certificate is not on the clipboard")
	}
	h.pressAndPick("Export…", filepath.Join(h.dir, "key"))
	h.sees("a private key has that name")
	h.press("Close")
	h.press("Close")
	h.press("Back up")
	h.fill(password)
	h.pressAndPick("Save", filepath.Join(h.dir, "backup"))
	h.menu("Identities")
	h.pressAndPick("Make a certificate request", filepath.Join(h.dir, "csr"))
	if m := kit.Must(keyfile.Read(kit.Must(keyfile.Load(filepath.Join(h.dir, "backup"))), password)); !m.Certificates[0].Equal(expiring.Cert()) || !bytes.Contains(kit.Read(h.dir, "csr"), []byte("REQUEST")) {
		t.Error("the backup or the request is wrong")
	}

	h.drop(h.write("issued.cer", root.IssueTo(expiring.Key, "Now Certified").Cert().Raw))
	h.sees("[Now Certified]")
	h.menu("Identities")
	h.press("Delete…")
	h.key(fyne.KeyReturn) // too easy to press for this
	h.press("Delete")
	h.sees("[Soon Gone]")
}

func TestATokenSignsABatchWithOnePIN(t *testing.T) {
	t.Setenv("SOFTHSM2_CONF", kit.NewToken(t, t.TempDir(), "Foundry token", acme))
	h := newHarness(t)
	h.do(func() { h.w.ChangeSettings(func(s *profile.Settings) { s.Timestamp = "never" }) })
	h.drop(h.write("a.ttf", plain), h.write("b.ttf", plain))
	h.do(func() { h.w.signers.ImportToken(kit.SoftHSM, h.w.actions.signAll) }) // by name, so that no real token is touched
	h.fill("000000")
	h.key(fyne.KeyReturn)
	h.shot("token", "The PIN is wrong")
	h.fill(kit.TokenPIN)
	h.key(fyne.KeyReturn)
	h.wantStatus(dsig.Trusted, "a.ttf", "b.ttf")
}

func TestADroppedLabelStandsForItsFile(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.drop(h.write("release.zip", []byte("PK\x03\x04")))
	h.menu("Give a Signed Label")
	h.menu("Clear the List")
	h.drop(filepath.Join(h.dir, "release.zip.label"))
	h.sees("Signed by Acme Type", "This goes by its label", "The label release.zip.label", "[Example Root Authority]")
}

func TestABrokenFontCostsOnlyItsSpecimen(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("broken.ttf", plain))
	h.sees("No specimen")
	h.drop(h.write("good.ttf", goregular.TTF))
	if len(find[*canvas.Image](h)) != 2 {
		t.Errorf("want the name and a line set in the font:\n%s", h.text())
	}
}

// touchKey is a token that nobody touches.
type touchKey struct {
	crypto.Signer
	ctx context.Context
}

type touchToken struct{}

func (touchToken) Locator() string { return "" }
func (touchToken) Close() error    { return nil }
func (touchToken) Signer(ctx context.Context) (dsig.Signer, error) {
	return dsig.Signer{Key: touchKey{acme.Key, ctx}, Certificates: acme.Certificates}, nil
}

func (k touchKey) Sign(io.Reader, []byte, crypto.SignerOpts) ([]byte, error) {
	keys.Notify(k.ctx, "the token may be waiting for a touch")
	<-k.ctx.Done()
	return nil, k.ctx.Err()
}

func TestAKeysNoticeIsShownAndCancelEndsTheWait(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	kind := keys.Kind{Open: func(context.Context, keys.Source) (keys.Key, error) { return touchToken{}, nil }}
	h.do(func() { h.w.signers.Hold(h.w.signers.Identity(), kit.Must(kind.Unlock(t.Context(), keys.Source{}))) })
	h.drop(h.write("a.ttf", plain))
	h.pressAndGoOn("Sign 1 font")
	h.until("the notice", func() bool { return strings.Contains(h.w.bar.label.String(), "waiting for a touch") })
	h.press("Cancel")
	h.sees("0 signed, 1 cancelled")
	h.wantStatus(dsig.Unsigned, "a.ttf")
}

func TestAnActionThatVoidsALabelSaysSo(t *testing.T) {
	h := newHarness(t)
	h.asAcme()
	h.drop(h.write("a.ttf", plain))
	h.menu("Give a Signed Label")
	h.menu("Add a Placeholder")
	h.sees("will be left without a label that holds")
}
