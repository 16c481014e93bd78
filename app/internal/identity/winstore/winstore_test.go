package winstore

import (
	"context"
	"crypto"
	"crypto/rand"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// fakeStore stands in for Windows, whose own calls store_windows_test.go tries.
type fakeStore struct {
	parties []kit.Party
	before  func() error // each signature
}

func (s fakeStore) list() (personal, others []*x509.Certificate, _ error) {
	for _, p := range s.parties {
		personal = append(personal, p.Cert())
		others = append(others, p.Certificates[1:]...)
	}
	return personal, others, nil
}

func (s fakeStore) acquire(cert *x509.Certificate) (handle, error) {
	for _, p := range s.parties {
		if p.Cert().Equal(cert) {
			return fakeHandle{p.Key, s.before}, nil
		}
	}
	return nil, errors.New("no such key")
}

type fakeHandle struct {
	key    crypto.Signer
	before func() error
}

func (fakeHandle) release() {}

func (h fakeHandle) sign(hash crypto.Hash, digest []byte) ([]byte, error) {
	if err := h.before(); err != nil {
		return nil, err
	}
	return h.key.Sign(rand.Reader, digest, hash)
}

var (
	issuer = kit.NewRoot("Root").Issue("CA", kit.CA)
	digest = sha256.Sum256([]byte("signed attributes"))
)

func TestAKeyIsFoundByThumbprintOrName(t *testing.T) {
	acme := issuer.Issue("Acme Type")
	expired := issuer.Issue("Acme Type", kit.Valid(-2*kit.Year, -kit.Year))
	twin := issuer.Issue("Twin")
	other := issuer.Issue("Twin")
	store := fakeStore{parties: []kit.Party{expired, acme, twin, other}}
	var pasted string
	for i, digit := range strings.ToLower(thumbprint(twin.Cert())) {
		pasted += string(digit) + strings.Repeat(" ", i%2)
	}
	for _, c := range []struct {
		wanted, choice string
		want           kit.Party
		problem        string
	}{
		{wanted: thumbprint(expired.Cert()), want: expired},
		{wanted: "\u200e" + pasted, want: twin},
		{wanted: "acme type", want: acme},
		{wanted: "Twin", choice: keys.ShortID(other.Cert()), want: other},
		{wanted: "Twin", problem: "several keys"},
		{wanted: "Acme", problem: "no key goes by"},
		{wanted: strings.Repeat("0", 40), problem: "no key goes by"},
	} {
		key, err := open(store, keys.Source{Locator: "Windows:" + c.wanted, Choice: c.choice})
		if c.problem != "" || err != nil {
			if c.problem == "" || err == nil || !strings.Contains(err.Error(), c.problem) {
				t.Errorf("%q gives %v, want %q", c.wanted, err, c.problem)
			}
			continue
		}
		chain := kit.Must(key.Signer(t.Context())).Certificates
		if key.Locator() != Locator(c.want.Cert()) || len(chain) != 2 || !chain[0].Equal(c.want.Cert()) {
			t.Errorf("%q gives %s with %d certificates", c.wanted, key.Locator(), len(chain))
		}
	}
}

func TestARefusedPINIsAskedForOnce(t *testing.T) {
	var asked int
	key := kit.Must(open(fakeStore{[]kit.Party{issuer.Issue("Acme")}, func() error { asked++; return errors.New("cancelled") }}, keys.Source{Locator: "windows:Acme"}))
	var workers sync.WaitGroup
	for range 4 {
		workers.Go(func() {
			if _, err := kit.Must(key.Signer(t.Context())).Key.Sign(nil, digest[:], crypto.SHA256); err == nil {
				t.Error("it signed")
			}
		})
	}
	workers.Wait()
	if asked != 1 {
		t.Errorf("Windows asked %d times", asked)
	}
}

func TestCancelDoesNotWaitForWindows(t *testing.T) {
	dialog := make(chan error)
	defer close(dialog)
	key := kit.Must(open(fakeStore{[]kit.Party{issuer.Issue("Acme")}, func() error { return <-dialog }}, keys.Source{Locator: "windows:Acme"}))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = keys.WithNotices(ctx, func(string) { cancel() }) // the user reads that Windows is waiting
	if _, err := kit.Must(key.Signer(ctx)).Key.Sign(nil, digest[:], crypto.SHA256); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	kit.Check(key.Close())
}
