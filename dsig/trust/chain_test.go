package trust

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	mathrand "math/rand/v2"
	"testing"
	"time"

	"github.com/fontseal/fontseal/internal/certfile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func oldUsage(oid string) kit.Option {
	return func(c *x509.Certificate) {
		kit.NoConstraints(c)
		c.ExtraExtensions = []pkix.Extension{{Id: oidUsageRestriction, Critical: true, Value: kit.DER(0x30, kit.DER(0x30, kit.Usages(oid)), []byte{3, 2, 7, 0x80})}}
	}
}

const commercial = "1.3.6.1.4.1.311.2.1.22"

func TestWhoMayIssue(t *testing.T) {
	noBasic := func(c *x509.Certificate) { c.BasicConstraintsValid, c.KeyUsage = false, 0 }
	narrow := func(c *x509.Certificate) { c.PermittedDNSDomains = []string{"a.example"} }
	notCritical := func(c *x509.Certificate) { c.ExtraExtensions[0].Critical = false }
	const notCA = "not a certificate authority"
	old := kit.Party{}.Issue("Old Root", kit.NoConstraints)
	for name, c := range map[string]struct {
		trusted, issuer kit.Party
		problem         string
	}{
		"a root that states nothing":   {old, old, ""},
		"an authority below it":        {old, old.Issue("CA", kit.CA), ""},
		"a constrained one below it":   {old, old.Issue("CA", kit.CA, narrow), ""},
		"one below it stating nothing": {old, old.Issue("CA", kit.NoConstraints), notCA},
		"a signer":                     {trusted: kit.Party{}.Issue("Signer"), problem: notCA},
		"a signer with no constraints": {trusted: kit.Party{}.Issue("Signer", noBasic), problem: notCA},
		"a signer of the year 2000":    {trusted: kit.Party{}.Issue("Signer", oldUsage(commercial), notCritical), problem: notCA},
		"a key for signatures alone":   {trusted: kit.Party{}.Issue("Signer", kit.NoConstraints, func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageDigitalSignature }), problem: notCA},
		"no root, and stating nothing": {trusted: top.Issue("Someone", kit.NoConstraints), problem: notCA},
	} {
		t.Run(name, func(t *testing.T) {
			if c.issuer.Key == nil {
				c.issuer = c.trusted
			}
			wantProblem(t, chainOf(poolOf(c.trusted), c.issuer.Issue("Vendor"), CodeSigning, now).Problem, c.problem)
		})
	}
}

func TestOldCertificatesGetTheirTrueReason(t *testing.T) {
	signedWith := func(oid string, p kit.Party) kit.Party {
		der := middle.Resign(p.Cert().Raw, func(fields [][]byte) [][]byte {
			fields[2] = kit.DER(0x30, kit.OID(oid), []byte{5, 0})
			return fields
		})
		return kit.Party{Certificates: []*x509.Certificate{kit.Must(certfile.Parse(der)), middle.Cert()}}
	}
	short := kit.Must(rsa.GenerateKey(rand.Reader, 512))
	for name, c := range map[string]struct {
		signer  kit.Party
		problem string
	}{
		"the old usage":        {middle.Issue("S", oldUsage(commercial)), ""},
		"another old usage":    {middle.Issue("S", oldUsage("1.2.3")), "not for code signing"},
		"an MD5 link":          {signedWith("1.2.840.113549.1.1.4", middle.Issue("S", oldUsage(commercial))), "signed with MD5"},
		"an MD2 link":          {signedWith("1.2.840.113549.1.1.2", middle.Issue("S")), "signed with MD2"},
		"a short key":          {middle.IssueTo(short, "S"), "512-bit key of “S”"},
		"a short key above it": {top.IssueTo(short, "CA", kit.CA).Issue("S"), "512-bit key of “CA”"},
	} {
		t.Run(name, func(t *testing.T) {
			chain := chainOf(poolOf(top), c.signer, CodeSigning, now)
			wantProblem(t, chain.Problem, c.problem)
			if chain.MissingRoot != "" {
				t.Errorf("%s is said to be missing", chain.MissingRoot)
			}
		})
	}
}

func TestAPinnedSignerVouchesForItselfAlone(t *testing.T) {
	authority := func(c *x509.Certificate) { c.IsCA, c.KeyUsage = true, 0 }
	for _, signer := range []kit.Party{middle.Issue("Acme"), kit.Party{}.Issue("Acme", authority)} {
		pool := new(Pool)
		kit.Check(pool.AddSigner(signer.Cert().Raw))
		wantProblem(t, chainOf(pool, signer, CodeSigning, now).Problem, "")
		for _, other := range []kit.Party{middle.Issue("Acme"), signer.Issue("Sub")} {
			other.Certificates = append(other.Certificates, signer.Cert())
			wantProblem(t, chainOf(pool, other, CodeSigning, now).Problem, "not among the trusted roots")
		}
	}
}

func TestDistrustReachesEveryPlaceInAChain(t *testing.T) {
	signer := middle.Issue("Signer")
	for _, distrusted := range []kit.Party{signer, middle, top} {
		pool := poolOf(top)
		pool.Distrust(distrusted.Cert().Raw)
		wantProblem(t, chainOf(pool, signer, CodeSigning, now).Problem, "distrusts the certificate of “"+Name(distrusted.Cert()))
	}
}

func TestADisabledRootLeavesTheWayOpenToAnother(t *testing.T) {
	other := kit.NewRoot("Other")
	signer := middle.Issue("Signer")
	signer.Certificates = append(signer.Certificates, other.IssueTo(top.Key, "Top", kit.CA).Cert())
	pool := poolOf(other)
	kit.Check(pool.AddUnder(top.Cert().Raw, Terms{Disabled: now.Add(-time.Hour)}))
	wantProblem(t, chainOf(pool, signer, CodeSigning, now).Problem, "")
}

func TestNoChainPassesThatCryptoX509Refuses(t *testing.T) {
	r := mathrand.New(mathrand.NewPCG(10, 1))
	faults := []kit.Option{
		kit.NoConstraints, kit.For(x509.ExtKeyUsageServerAuth), kit.For(x509.ExtKeyUsageAny), kit.For(x509.ExtKeyUsageCodeSigning),
		kit.Valid(-kit.Year, -time.Hour), kit.Valid(time.Hour, kit.Year),
		func(c *x509.Certificate) {
			c.IsCA = false
			c.MaxPathLen = 0
			c.MaxPathLenZero = false
		},
		func(c *x509.Certificate) { c.MaxPathLen, c.MaxPathLenZero = 0, c.IsCA },
		func(c *x509.Certificate) { c.KeyUsage = x509.KeyUsageDigitalSignature },
		func(c *x509.Certificate) { c.PermittedDNSDomains = []string{"a.example"} },
		func(c *x509.Certificate) { c.DNSNames = []string{"b.example"} },
		func(c *x509.Certificate) {
			c.ExtraExtensions = []pkix.Extension{{Id: []int{1, 2, 3}, Critical: true, Value: []byte{5, 0}}}
		},
	}
	perhaps := func(c *x509.Certificate) {
		if r.IntN(2) == 0 {
			faults[r.IntN(len(faults))](c)
		}
	}
	pool := poolOf(top)
	passed := 0
	for round := range 400 {
		p := top
		options := x509.VerifyOptions{Roots: x509.NewCertPool(), Intermediates: x509.NewCertPool(), KeyUsages: []x509.ExtKeyUsage{x509.ExtKeyUsageCodeSigning}}
		options.Roots.AddCert(top.Cert())
		for depth := range r.IntN(4) {
			p = p.Issue("CA "+string(rune('A'+depth)), kit.CA, perhaps)
			options.Intermediates.AddCert(p.Cert())
		}
		p = p.Issue("Signer", perhaps)
		if chainOf(pool, p, CodeSigning, time.Now()).Problem == nil {
			passed++
			if _, err := p.Cert().Verify(options); err != nil {
				t.Fatalf("round %d: %v", round, err)
			}
		}
	}
	if passed < 50 || passed > 350 {
		t.Errorf("%d of 400 passed, which tells little", passed)
	}
}
