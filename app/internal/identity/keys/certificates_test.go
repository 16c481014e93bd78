package keys

import (
	"crypto/x509"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	root   = kit.NewRoot("Test Root")
	issuer = root.Issue("Test Issuer", kit.CA)
	acme   = issuer.Issue("Acme Type")
	past   = kit.Valid(-2*kit.Year, -kit.Year)
	forWeb = kit.For(x509.ExtKeyUsageServerAuth)
)

func certs(parties ...kit.Party) (all []*x509.Certificate) {
	for _, p := range parties {
		all = append(all, p.Cert())
	}
	return all
}

func same(got []*x509.Certificate, want ...kit.Party) bool {
	return slices.EqualFunc(got, certs(want...), (*x509.Certificate).Equal)
}

func TestAChainIsFoundInAnyHeap(t *testing.T) {
	cross := kit.NewRoot("Older Root").IssueTo(root.Key, "Test Root", kit.CA)
	heap := certs(acme, acme, issuer, issuer, root, cross, issuer.Issue("Someone Else"),
		issuer.IssueTo(acme.Key, "Acme Type", past), issuer.IssueTo(acme.Key, "Acme Type", forWeb, kit.Valid(-kit.Year, 5*kit.Year)),
		kit.Party{}.IssueTo(acme.Key, "Acme Type", kit.Valid(-kit.Year, 9*kit.Year)),
		issuer.IssueTo(acme.Key, "YubiKey PIV Attestation 9a", kit.Valid(-kit.Year, 30*kit.Year)),
		root.IssueTo(issuer.Key, "Test Issuer", kit.CA, past), root.Issue("Test Issuer", kit.CA))
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 30 {
		random.Shuffle(len(heap), func(i, j int) { heap[i], heap[j] = heap[j], heap[i] })
		key := InMemory(dsig.Signer{Certificates: ChainFor(acme.Key.Public(), heap)}).With(heap)
		if !same(key.Certificates, acme, issuer, cross) || !same(key.Known(), acme, issuer, cross, root) {
			t.Fatalf("order %d gives %d certificates, first %s", n, len(key.Known()), Describe(key.Certificates[0]))
		}
	}
	if ChainFor(kit.ECKey().Public(), heap) != nil {
		t.Error("a stranger's key has a chain")
	}
}

func TestAuthoritiesThatSignEachOtherEndTheChain(t *testing.T) {
	a := kit.NewRoot("A")
	b := kit.NewRoot("B")
	aByB := b.IssueTo(a.Key, "A", kit.CA)
	bByA := a.IssueTo(b.Key, "B", kit.CA)
	leaf := a.Issue("Leaf")
	if chain := ChainOf(leaf.Cert(), certs(bByA, aByB)); !same(chain, leaf, aByB, bByA) {
		t.Errorf("got %d certificates", len(chain))
	}
}

func TestChoosingAmongCertificates(t *testing.T) {
	late := issuer.Issue("Acme Type", past)
	site := issuer.Issue("A Site", forWeb)
	other := issuer.Issue("Other")
	for name, c := range map[string]struct {
		among  []kit.Party
		choice string
		want   int
		says   []string
	}{
		"the only one":       {among: []kit.Party{late}},
		"the only fit one":   {among: []kit.Party{late, site, acme, acme}, want: 2},
		"by name":            {among: []kit.Party{other, late, acme}, choice: "ACME TYPE", want: 2},
		"by fingerprint":     {among: []kit.Party{acme, other}, choice: strings.ToLower(ShortID(other.Cert())[:2] + ":" + ShortID(other.Cert())[2:]), want: 1},
		"even an unfit one":  {among: []kit.Party{acme, site}, choice: "A Site", want: 1},
		"two are fit":        {among: []kit.Party{acme, other}, says: []string{"several keys", "“Other”"}},
		"none is fit":        {among: []kit.Party{late, site}, says: []string{"out of date", "not for code signing"}},
		"too few digits":     {among: []kit.Party{acme, other}, choice: ShortID(acme.Cert())[:3], says: []string{"no key goes by"}},
		"not the one wanted": {among: []kit.Party{acme}, choice: "Other", says: []string{"no key goes by “Other”", "Acme Type"}},
	} {
		got, err := Choose(certs(c.among...), c.choice)
		several, undecided := errors.AsType[Several](err)
		said := fmt.Sprint(err)
		for _, cert := range several.Certificates {
			said += Describe(cert)
		}
		unsaid := func(s string) bool { return !strings.Contains(said, s) }
		if got != c.want || undecided != (c.says != nil) || slices.ContainsFunc(c.says, unsaid) {
			t.Errorf("%s gives %d and %v", name, got, err)
		}
	}
}
