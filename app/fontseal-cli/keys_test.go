package main

import (
	"crypto/x509"
	"net/http"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// TestKeyScripts runs testdata/keys/*.txt. A .pem file has a key and its own
// certificate alone, and a .cer file has one certificate.
func TestKeyScripts(t *testing.T) {
	root := kit.NewRoot("Test Root")
	issuer := root.Issue("Test CA", kit.CA)
	past := kit.Valid(-2*kit.Year, -kit.Year)
	naming := func(answer []byte) kit.Option {
		address := kit.Serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(answer) })
		return func(c *x509.Certificate) { c.IssuingCertificateURL = []string{address} }
	}
	alone := func(p kit.Party) []byte {
		p.Certificates = p.Certificates[:1]
		return append(p.KeyPEM(), p.CertPEM()...)
	}
	acme := issuer.IssueTo(kit.RSAKey(), "Acme Type", naming(issuer.Cert().Raw))
	namesake := root.Issue("Test CA", kit.CA)
	expired := alone(issuer.Issue("Acme Type", past))
	site := alone(issuer.Issue("A Web Site", kit.For(x509.ExtKeyUsageServerAuth)))
	files := map[string][]byte{
		"A.ttf": kit.Font(kit.Tables()...), "root.cer": root.Cert().Raw, "issuer.cer": issuer.Cert().Raw,
		"acme.pem": alone(acme), "curved.pem": alone(issuer.Issue("Curved Type")),
		"misled.pem":  alone(issuer.Issue("Misled Type", naming(namesake.Cert().Raw))),
		"expired.cer": root.IssueTo(issuer.Key, "Test CA", kit.CA, past).Cert().Raw, "namesake.cer": namesake.Cert().Raw,
		"stranger.cer": root.Issue("Another CA", kit.CA).Cert().Raw, "renewal.cer": issuer.IssueTo(acme.Key, "Acme Renewed").Cert().Raw,
		"one-fit.pem": slices.Concat(expired, site, alone(acme), issuer.CertPEM()),
		"two-fit.pem": slices.Concat(expired, alone(acme), alone(issuer.Issue("Second Label")), issuer.CertPEM()),
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/keys",
		Setup: func(env *testscript.Env) error {
			for name, data := range files {
				kit.Write(env.WorkDir, name, data)
			}
			env.Setenv("FONTSEAL_HOME", filepath.Join(env.WorkDir, ".profile"))
			env.Setenv("FONTSEAL_PASSWORD", "secret")
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}
