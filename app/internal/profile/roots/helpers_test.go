package roots

import (
	"crypto/sha1"
	"crypto/x509"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig/trust"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

const day = 24 * time.Hour

var (
	now       = time.Now().Truncate(time.Second)
	longLived = kit.Valid(-10*kit.Year, 10*kit.Year)

	pinned    = kit.NewRoot("Pinned")
	publisher = pinned.Issue("Publisher", kit.ListSigning, longLived)

	forCode, forStamps, forWeb = kit.NewRoot("Code"), kit.NewRoot("Stamps"), kit.NewRoot("Web")

	// usual are the entries of a list that has a root of each kind.
	usual = []kit.Listed{
		{Cert: pinned.Cert()},
		{Cert: forCode.Cert(), Properties: kit.Properties{9: kit.Usages(kit.UsageCode)}},
		{Cert: forStamps.Cert(), Properties: kit.Properties{9: kit.Usages(kit.UsageStamps)}},
		{Cert: forWeb.Cert(), Properties: kit.Properties{9: kit.Usages(kit.UsageWeb)}},
	}
)

func newStore(t *testing.T) Store {
	home := t.TempDir()
	return Store{profile.Profile{Config: home, Data: home}}
}

func listOf(date time.Time, entries ...kit.Listed) []byte {
	return kit.RootList(publisher, kit.UsageListSigning, date, entries...)
}

// mirrorOf serves a list with all its roots, and the pinned one.
func mirrorOf(t *testing.T, date time.Time, entries ...kit.Listed) *kit.Mirror {
	certs := []*x509.Certificate{pinned.Cert()}
	for _, entry := range entries {
		certs = append(certs, entry.Cert)
	}
	return kit.NewMirror(t, listOf(date, entries...), certs...)
}

func sourceAt(address string) Source {
	return Source{URL: address, SHA1: fmt.Sprintf("%x", sha1.Sum(pinned.Cert().Raw)), SHA256: hexSHA256(pinned.Cert().Raw)}
}

func fetchFrom(t *testing.T, s Store, address string) (Fetched, error) {
	return s.Fetch(t.Context(), sourceAt(address), func(int, int) {})
}

// fetched returns a store that has all of a list.
func fetched(t *testing.T, date time.Time, entries ...kit.Listed) Store {
	s := newStore(t)
	kit.Must(fetchFrom(t, s, mirrorOf(t, date, entries...).URL))
	return s
}

// wantRoots takes the names of the listed roots, in order, with spaces between.
func wantRoots(t *testing.T, s Store, want string) {
	t.Helper()
	var names []string
	for _, root := range kit.Must(s.List()) {
		names = append(names, root.Name())
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the roots are %q, want %q", got, want)
	}
}

// problemOf judges a signer under a store's roots and a system's.
func problemOf(s Store, sys system, signer kit.Party, at time.Time) error {
	pool := new(trust.Pool)
	kit.Check(s.fill(pool, sys))
	return pool.Chain(signer.Cert(), signer.Certificates, trust.CodeSigning, at).Problem
}

// wantProblem takes an empty text for no problem.
func wantProblem(t *testing.T, err error, text string) {
	t.Helper()
	if (err == nil) != (text == "") || err != nil && !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want %q", err, text)
	}
}
