package identity

import (
	"errors"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestAnIntermediateGoesToEveryIdentityThatComesFromIt(t *testing.T) {
	store := newStore(t)
	sister := issuer.Issue("Sister Type")
	stranger := root.Issue("Other CA", kit.CA).Issue("Unrelated")
	for _, p := range []kit.Party{acme, sister, stranger} {
		keepCard(t, store, p)
	}
	for _, step := range []struct {
		give kit.Party
		says string
	}{{issuer, "Added “Test Issuer” to the identity “Acme Type”"}, {issuer, "has that certificate already"}, {root, "A root goes into no signature"}} {
		if done := kit.Must(store.Attach("", certs(step.give))); len(done) != 2 || !strings.Contains(done[0].Sentence(), step.says) {
			t.Errorf("got %d, and first %q", len(done), done[0].Sentence())
		}
	}
	all := kit.Must(store.List())
	wantCerts(t, all[0].Certificates, acme, issuer)
	wantCerts(t, all[1].Known(), sister, issuer, root)
	wantCerts(t, all[2].Known(), stranger)
}

func TestTheRightIntermediateTakesAFaultyOnesPlace(t *testing.T) {
	for _, faulty := range []kit.Party{root.IssueTo(issuer.Key, "Test Issuer", kit.CA, past), root.Issue("Test Issuer", kit.CA)} {
		store := newStore(t)
		wantCerts(t, keepCard(t, store, acme, faulty).Certificates, acme, faulty)
		wantCerts(t, kit.Must(store.Attach("", certs(issuer)))[0].Certificates, acme, issuer)
	}
}

func TestAddingAKeyAgainKeepsItsIntermediates(t *testing.T) {
	store := newStore(t)
	keepCard(t, store, acme, issuer)
	wantCerts(t, keepCard(t, store, acme).Certificates, acme, issuer)
}

func TestACertificateThatBelongsNowhereSaysWhy(t *testing.T) {
	store := newStore(t)
	keepCard(t, store, acme, issuer)
	for says, p := range map[string]kit.Party{
		"none of your identities comes from it": root.Issue("Other CA", kit.CA),
		"same name but another key":             root.Issue("Test Issuer", kit.CA),
		"has its renewal":                       root.IssueTo(issuer.Key, "Test Issuer", kit.CA, past),
	} {
		// ErrStrangers leads to an offer to trust, which is never for an intermediate.
		if _, err := store.Attach("", certs(p)); err == nil || !strings.Contains(err.Error(), says) || errors.Is(err, ErrStrangers) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
	for _, p := range []kit.Party{root.Issue("Someone Else"), kit.NewRoot("Other Root")} {
		if _, err := store.Attach("", certs(p)); !errors.Is(err, ErrStrangers) {
			t.Errorf("got %v", err)
		}
	}
	wantCerts(t, kit.Must(store.Find("Acme Type")).Known(), acme, issuer)
}
