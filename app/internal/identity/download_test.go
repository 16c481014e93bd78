package identity

import (
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var onLoopback = Downloader{AllowPrivate: true}

func serve(t *testing.T, data []byte) string {
	return kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(data) })
}

func TestEachMissingIntermediateIsDownloadedInTurn(t *testing.T) {
	lower := issuer.Issue("Lower CA", kit.CA, issuerAt(serve(t, append(root.Issue("Extra", kit.CA).CertPEM(), issuer.CertPEM()...))))
	leaf := lower.Issue("Deep Type", issuerAt("ldap:///CN=Lower", kit.Serve(t, http.NotFound), serve(t, lower.Cert().Raw)))
	wantCerts(t, kit.Must(onLoopback.Missing(t.Context(), certs(leaf), trusting(root))), lower, issuer)
}

func TestADownloadMendsAnExpiredOrWrongIntermediate(t *testing.T) {
	leaf := issuer.Issue("Acme Type", issuerAt(serve(t, issuer.Cert().Raw)))
	for _, faulty := range []kit.Party{root.IssueTo(issuer.Key, "Test Issuer", kit.CA, past), root.Issue("Test Issuer", kit.CA)} {
		wantCerts(t, kit.Must(onLoopback.Missing(t.Context(), certs(leaf, faulty), trusting(root))), issuer)
	}
}

func TestARootThatIsUnknownHereDoesNotFailTheDownload(t *testing.T) {
	authority := kit.NewRoot("Trusted Network CA 2").Issue("Code Signing CA", kit.CA)
	leaf := authority.Issue("Czcionki", issuerAt(serve(t, authority.Cert().Raw)))
	wantCerts(t, kit.Must(onLoopback.Missing(t.Context(), certs(leaf), trusting())), authority)
}

func TestOnlyTheCurrentIssuerIsTaken(t *testing.T) {
	const other = "not the issuer's current certificate"
	for name, c := range map[string]struct {
		option kit.Option
		says   string
	}{
		"no address": {issuerAt(), "names no address"},
		"namesake":   {issuerAt(serve(t, root.Issue("Test Issuer", kit.CA).Cert().Raw)), other},
		"expired":    {issuerAt(serve(t, root.IssueTo(issuer.Key, "Test Issuer", kit.CA, past).Cert().Raw)), other},
		"a web page": {issuerAt(serve(t, []byte("<h1>Please sign in</h1>"))), other},
		"too large":  {issuerAt(serve(t, append(issuer.CertPEM(), make([]byte, maxDownloadSize)...))), "limit"},
		"a file":     {issuerAt("file://" + kit.Write(t.TempDir(), "issuer", issuer.CertPEM())), "http"},
	} {
		found, err := onLoopback.Missing(t.Context(), certs(issuer.Issue("Acme Type", c.option)), trusting(root))
		if found != nil || err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s gives %d certificates and %v", name, len(found), err)
		}
	}
}

func TestNoServerIsAskedNeedlesslyOrOnAPrivateAddress(t *testing.T) {
	var asked atomic.Int32
	leaf := issuer.Issue("Acme Type", issuerAt(kit.Serve(t, func(http.ResponseWriter, *http.Request) { asked.Add(1) })))
	wantCerts(t, kit.Must(onLoopback.Missing(t.Context(), certs(leaf, issuer), trusting(root))))
	if _, err := (Downloader{}).Missing(t.Context(), certs(leaf), trusting(root)); err == nil || !strings.Contains(err.Error(), "private") || asked.Load() > 0 {
		t.Errorf("got %v after %d requests", err, asked.Load())
	}
}
