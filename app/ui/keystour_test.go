package ui

import (
	"crypto/x509"
	"net/http"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestTourOfAChain(t *testing.T)   { tour(t, chainTour) }
func TestTourOfKeyFiles(t *testing.T) { tour(t, keyFilesTour) }
func TestTourOfAToken(t *testing.T)   { tour(t, tokenTour) }
func TestTourOfABareKey(t *testing.T) { tour(t, bareKeyTour) }

var lapsed = kit.Valid(-2*kit.Year, -kit.Year)

// alone returns a party without its intermediates.
func alone(p kit.Party) kit.Party { return kit.Party{Key: p.Key, Certificates: p.Certificates[:1]} }

// opensUnsigned opens fonts under a trusted root, with time stamps off.
func (h *harness) opensUnsigned(names ...string) {
	h.trustRoot()
	h.do(func() { h.w.ChangeSettings(func(s *profile.Settings) { s.Timestamp = "never" }) })
	for _, name := range names {
		h.drop(h.write(name, plain))
	}
}

func chainTour(h *harness) {
	address := kit.Serve(h, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(issuer.Cert().Raw) })
	h.signAs(alone(issuer.IssueTo(acme.Key, "Acme Type", func(c *x509.Certificate) { c.IssuingCertificateURL = []string{address} })))
	h.opensUnsigned("a.ttf")
	h.menu("Identities")
	h.shot("identity-gap", "is missing", "[Complete the chain…]")
	h.press("Close")

	name := issuer.Cert().Subject.CommonName
	h.drop(h.write("namesake.cer", root.Issue(name, kit.CA).Cert().Raw))
	h.shot("stray-intermediate", "the wrong one for “Acme Type”")
	h.lacks("Trust it")
	h.press("Cancel")

	h.press("Sign 1 font")
	h.shot("chain-missing", "“"+name+"”, which issued “Acme Type”, is missing", "[Sign anyway]")
	h.pressAndPick("Add its file", h.write("other.cer", root.Issue("Another CA", kit.CA).Cert().Raw))
	h.sees("not the certificate that is needed")
	h.drop(h.write("expired.cer", root.IssueTo(issuer.Key, name, kit.CA, lapsed).Cert().Raw))
	h.press("Download it")
	h.shot("chain-expired", "expired on", "private")
	h.do(func() { h.w.ChangeSettings(func(s *profile.Settings) { s.AllowPrivate = true }) })
	h.press("Download it")
	h.shot("chain-mended", "The chain is complete now")
	h.lacks("anyway")
	h.wantStatus(dsig.Unsigned, "a.ttf")
	h.key(fyne.KeyReturn)
	h.wantStatus(dsig.Trusted, "a.ttf")
}

func keyFilesTour(h *harness) {
	both := func(p kit.Party) []byte { return append(p.KeyPEM(), p.CertPEM()...) }
	h.opensUnsigned("a.ttf")
	h.press("Sign 1 font")
	h.shot("who-with-services", "[Use a signing service…]")
	h.drop(h.write("keys.pem", slices.Concat(both(issuer.Issue("Acme Type", lapsed)), both(acme), both(rival))))
	h.shot("several-keys", "There are several keys")
	which := find[*widget.RadioGroup](h)[0]
	if len(which.Options) != 3 || !strings.Contains(which.Selected, "2. “Acme Type”") {
		h.Errorf("of %q, %q is chosen; want the first that can sign", which.Options, which.Selected)
	}
	h.do(func() { which.SetSelected(which.Options[2]) })
	h.press("Continue")
	h.fill(password, "another")
	h.press("Use it")
	h.shot("key-file", "Other Foundry", "The two passwords differ")
	h.fill(password, password)
	h.press("Use it")
	h.shot("windows-warning", "Microsoft's font tools may not accept a signature made with an ECDSA key")
	h.key(fyne.KeyReturn)
	h.wantStatus(dsig.Trusted, "a.ttf")
}

func tokenTour(h *harness) {
	token := kit.PlugIn(h.T, "Foundry token", acme)
	token.HideUntilLogin()
	h.opensUnsigned("a.ttf", "b.ttf", "c.ttf")
	h.do(func() { h.w.signers.ImportToken(token.Driver, nil) })
	h.fill(kit.TokenPIN)
	h.shot("token-hiding", "[Use it]")
	h.press("Use it")
	if shown := find[*widget.Select](h)[1].Options; len(shown) != 1 || !strings.Contains(shown[0], "Acme Type") {
		h.Fatalf("after the login the token shows %q", shown)
	}
	h.shot("token-entered")
	h.press("Use it")

	touch := token.AwaitTouch()
	defer touch()
	token.FailAfter(1)
	h.pressAndGoOn("Sign 3 fonts")
	h.until("word of the touch", func() bool { return strings.Contains(h.w.bar.label.String(), "may be waiting for a touch") })
	h.shot("token-touch")
	h.do(touch)
	h.shot("token-failed", "1 signed", "still plugged in")
	if token.Asked() != 2 {
		h.Errorf("the token was asked %d times, want 2", token.Asked())
	}
	h.press("Close")

	token.FailAfter(2)
	h.press("Sign 2 fonts")
	h.shot("token-unlock", "Unlock “Acme Type”")
	h.fill(kit.TokenPIN)
	h.key(fyne.KeyReturn)
	h.wantStatus(dsig.Trusted, "a.ttf", "b.ttf", "c.ttf")
}

func bareKeyTour(h *harness) {
	token := kit.PlugIn(h.T, "Key ring", alone(acme))
	token.SetCertificates(h)
	h.opensUnsigned("a.ttf")
	h.do(func() { h.w.signers.ImportToken(token.Driver, h.w.actions.signAll) })
	h.fill(kit.TokenPIN)
	h.press("Use it")
	h.pressAndPick("Add its file", h.write("issuer.pem", issuer.CertPEM()))
	h.shot("token-bare", "holds no signer's certificate", "Your own certificate is not there")
	h.drop(h.write("acme.pem", acme.CertPEM()))
	h.press("Use it")
	h.wantStatus(dsig.Trusted, "a.ttf")
}
