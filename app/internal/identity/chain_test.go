package identity

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func trusting(parties ...kit.Party) func() *trust.Pool {
	pool := new(trust.Pool)
	for _, p := range parties {
		kit.Check(pool.Add(p.Cert().Raw))
	}
	return func() *trust.Pool { return pool }
}

func issuerAt(addresses ...string) kit.Option {
	return func(c *x509.Certificate) { c.IssuingCertificateURL = addresses }
}

func TestAChainIsJudgedAsACustomerWill(t *testing.T) {
	weakRoot := kit.Party{}.IssueTo(kit.Must(rsa.GenerateKey(rand.Reader, 1024)), "Small Root", kit.CA)
	type parties = []kit.Party
	var (
		stale    = root.IssueTo(issuer.Key, "Test Issuer", kit.CA, past)
		early    = root.IssueTo(issuer.Key, "Test Issuer", kit.CA, kit.Valid(kit.Year, 2*kit.Year))
		namesake = root.Issue("Test Issuer", kit.CA)
		lower    = issuer.Issue("Lower CA", kit.CA)
		deep     = lower.Issue("Deep Type")
		network  = kit.NewRoot("Trusted Network CA 2")
		polish   = network.Issue("Code Signing 2021 CA", kit.CA)
		webOnly  = root.Issue("Web CA", kit.CA, kit.For(x509.ExtKeyUsageServerAuth))
		newKey   = root.Issue("Test Root", kit.CA)
		direct   = root.Issue("Direct Type")
	)
	for name, c := range map[string]struct {
		known, trusted parties
		warning, note  string
		needs          string // whose issuer
	}{
		"whole":                       {known: parties{acme, issuer}, trusted: parties{root}},
		"straight from a root":        {known: parties{direct}, trusted: parties{root}},
		"under a root's new key":      {known: parties{newKey.Issue("Later"), newKey}, trusted: parties{root}},
		"the same, root unknown":      {known: parties{newKey.Issue("Later"), newKey}, note: "“Test Root”, is not trusted"},
		"renewal beside the expired":  {known: parties{acme, stale, issuer}, trusted: parties{root}},
		"true issuer beside namesake": {known: parties{acme, namesake, issuer}, trusted: parties{root}},
		"missing":                     {known: parties{acme}, trusted: parties{root}, warning: "“Test Issuer”, which issued “Acme Type”, is missing", needs: "Acme Type"},
		"missing, root given":         {known: parties{acme, root}, warning: "“Test Issuer”, which issued “Acme Type”, is missing", needs: "Acme Type"},
		"missing, another given":      {known: parties{acme, webOnly}, warning: "“Test Issuer”, which issued “Acme Type”, is missing", needs: "Acme Type"},
		"missing but trusted here":    {known: parties{acme}, trusted: parties{root, issuer}, warning: "“Test Issuer”, which issued “Acme Type”, is missing", needs: "Acme Type"},
		"missing, named like a root":  {known: parties{root.Issue("Beetroot Root Issuing CA", kit.CA).Issue("Beet")}, warning: "Issuing CA”, which issued “Beet”, is missing", needs: "Beet"},
		"missing, with an address":    {known: parties{root.Issue("Root R46", kit.CA).Issue("Sold", issuerAt("http://ca.example/"))}, warning: "“Root R46”, which", needs: "Sold"},
		"upper one missing":           {known: parties{deep, lower}, trusted: parties{root}, warning: "“Test Issuer”, which issued “Lower CA”, is missing", needs: "Lower CA"},
		"expired":                     {known: parties{acme, stale}, trusted: parties{root}, warning: "intermediate certificate of “Test Issuer” expired on", needs: "Acme Type"},
		"expired, root unknown":       {known: parties{acme, stale}, warning: "intermediate certificate of “Test Issuer” expired on", needs: "Acme Type"},
		"not valid yet":               {known: parties{acme, early}, trusted: parties{root}, warning: "“Test Issuer” is not valid before", needs: "Acme Type"},
		"wrong":                       {known: parties{acme, namesake}, trusted: parties{root}, warning: "“Test Issuer” is the wrong one", needs: "Acme Type"},
		"not for code":                {known: parties{webOnly.Issue("Misissued"), webOnly}, trusted: parties{root}, warning: "Web CA"},
		"root unknown here":           {known: parties{acme, issuer}, note: "“Test Root”, is not trusted"},
		"perhaps a root":              {known: parties{polish.Issue("Czcionki"), polish}, warning: "unless it is a root", needs: "Code Signing 2021 CA"},
		"surely a root":               {known: parties{polish.Issue("Czcionki"), polish, network}, note: "“Trusted Network CA 2”, is not trusted"},
		"expires soon":                {known: parties{root.Issue("Fading", kit.Valid(-kit.Year, 72*time.Hour))}, trusted: parties{root}, warning: "“Fading” expires on"},
		"weak root":                   {known: parties{weakRoot.Issue("Acme")}, trusted: parties{weakRoot}, warning: "“Small Root” has only 1024 bits"},
		"weak key":                    {known: parties{root.IssueTo(kit.Must(rsa.GenerateKey(rand.Reader, 1024)), "Small")}, trusted: parties{root}, warning: "“Small” has only 1024 bits"},
		"for the web":                 {known: parties{root.Issue("Site", kit.For(x509.ExtKeyUsageServerAuth))}, trusted: parties{root}, warning: "not for code signing"},
	} {
		says := func(got, want string) bool { return strings.Contains(got, want) && (got == "") == (want == "") }
		a := Assess(keys.InFile, chained(certs(c.known...)).Known(), trusting(c.trusted...))
		needs := ""
		if a.NeedsIssuer != nil {
			needs = trust.Name(a.NeedsIssuer)
		}
		if len(a.Warnings) > 1 || !says(strings.Join(a.Warnings, ""), c.warning) || !says(a.Note, c.note) || needs != c.needs {
			t.Errorf("%s: warnings %q, note %q, and %q needs its issuer", name, a.Warnings, a.Note, needs)
		}
	}
}

func TestAShortLivedCertificateDrawsNoWarningOfItsEnd(t *testing.T) {
	if a := Assess(keys.Kind{ShortLived: true}, certs(root.Issue("Daily", kit.Valid(-time.Hour, 72*time.Hour))), trusting(root)); a.Warnings != nil {
		t.Errorf("got %q", a.Warnings)
	}
}
