//go:debug rsa1024min=0

package trust

import (
	"crypto/x509"
	"strings"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

var (
	now       = time.Now().Truncate(time.Second)
	longLived = kit.Valid(-10*kit.Year, 10*kit.Year)
	top       = kit.NewRoot("Top")
	middle    = top.Issue("Middle", kit.CA, longLived)
)

func poolOf(parties ...kit.Party) *Pool {
	pool := new(Pool)
	for _, p := range parties {
		kit.Check(pool.Add(p.Cert().Raw))
	}
	return pool
}

func chainOf(pool *Pool, p kit.Party, usage Usage, at time.Time) Chain {
	return pool.Chain(p.Cert(), p.Certificates, usage, at)
}

// wantProblem takes an empty text for no problem.
func wantProblem(t *testing.T, err error, text string) {
	t.Helper()
	if (err == nil) != (text == "") || err != nil && !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want %q", err, text)
	}
}

func issuedAt(when time.Time) kit.Option {
	return func(c *x509.Certificate) {
		c.NotBefore = when
		c.NotAfter = now.Add(kit.Year)
	}
}
