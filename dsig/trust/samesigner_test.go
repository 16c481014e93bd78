package trust

import (
	"crypto/x509"
	"encoding/asn1"
	"slices"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestSameSigner(t *testing.T) {
	usage := func(arcs ...int) kit.Option {
		return func(c *x509.Certificate) {
			c.UnknownExtKeyUsage = append(c.UnknownExtKeyUsage, append(asn1.ObjectIdentifier{1, 3, 6, 1, 4, 1, 311, 97}, arcs...))
		}
	}
	marker := usage(1, 0)
	acme := usage(990309390, 766961637, 194916062, 941502583)
	rival := usage(5, 6, 7, 8)
	ours := middle.Issue("Acme", marker, acme, kit.Valid(-2*kit.Year, -kit.Year))
	whole := append(slices.Clone(ours.Certificates), top.Cert())
	forger := kit.NewRoot("Top")
	crossed := forger.Issue("Acme", marker, acme)
	crossed.Certificates = append(crossed.Certificates, forger.Cert(), forger.IssueTo(top.Key, "Top", kit.CA).Cert())
	for name, c := range map[string]struct {
		known []*x509.Certificate
		other kit.Party
		same  bool
	}{
		"the same certificate":          {whole[:1], ours, true},
		"a renewal of the key":          {whole[:1], kit.Party{}.IssueTo(ours.Key, "New Name"), true},
		"a namesake":                    {whole, middle.Issue("Acme"), false},
		"the next day's":                {whole, middle.Issue("Acme", marker, acme), true},
		"from another issuer":           {whole, top.Issue("Middle 2", kit.CA, longLived).Issue("Acme", marker, acme), true},
		"no authority to check against": {whole[:1], middle.Issue("Acme", marker, acme), false},
		"another subscriber":            {whole, middle.Issue("Acme", marker, rival), false},
		"two subscribers":               {whole, middle.Issue("Acme", marker, rival, acme), false},
		"only the marker in common":     {middle.Issue("Acme", marker).Certificates, middle.Issue("Acme", marker), false},
		"copied, and self-signed":       {whole, kit.Party{}.Issue("Acme", marker, acme), false},
		"copied under a namesake root":  {whole, crossed, false},
		"copied by another subscriber":  {whole, middle.Issue("Rival", marker, rival).Issue("Acme", marker, acme), false},
		"unreadable":                    {whole, kit.Party{Certificates: []*x509.Certificate{nil}}, false},
		"no one known":                  {nil, ours, false},
	} {
		if got := SameSigner(c.known, c.other.Certificates); got != c.same {
			t.Errorf("%s: got %t", name, got)
		}
	}
}
