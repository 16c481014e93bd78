package keys

import (
	"context"
	"crypto"
	"crypto/ecdsa"
	"crypto/rand"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var digest = sha256.Sum256(nil)

// remote is a key that shows its own certificate alone, and calls before at each signature.
type remote struct {
	kit.Party
	before func() error
	asked  int
}

func (r *remote) Signer(context.Context) (dsig.Signer, error) {
	return dsig.Signer{Key: r, Certificates: r.Certificates[:1]}, nil
}
func (r *remote) Locator() string          { return "remote:" }
func (r *remote) Close() error             { return nil }
func (r *remote) Public() crypto.PublicKey { return r.Key.Public() }
func (r *remote) Sign(random io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	r.asked++
	if err := r.before(); err != nil {
		return nil, err
	}
	return r.Key.Sign(random, digest, options)
}

func (r *remote) batch(t *testing.T) *Batch {
	kind := Kind{Open: func(context.Context, Source) (Key, error) { return r, nil }}
	return kit.Must(kind.Unlock(t.Context(), Source{Certificates: certs(issuer)})).Batch()
}

func signOnce(ctx context.Context, b *Batch) (used []*x509.Certificate, err error) {
	err = b.Sign(ctx, func(s dsig.Signer) error {
		used = s.Certificates
		_, err := s.Key.Sign(rand.Reader, digest[:], crypto.SHA256)
		return err
	})
	return used, err
}

func TestAKeyThatFailsIsNotAskedAgain(t *testing.T) {
	for says, r := range map[string]*remote{
		"pulled out":                     {Party: acme, before: func() error { return errors.New("pulled out") }},
		"does not match the certificate": {Party: kit.Party{Key: kit.ECKey(), Certificates: acme.Certificates}, before: func() error { return nil }},
	} {
		b := r.batch(t)
		_, first := signOnce(t.Context(), b)
		_, second := signOnce(t.Context(), b)
		if !errors.Is(first, ErrFailed) || !errors.Is(second, ErrFailed) || !strings.Contains(b.Err().Error(), says) || r.asked != 1 {
			t.Errorf("got %v, then %v, after %d tries", first, second, r.asked)
		}
	}
}

func TestNeitherABadFileNorCancelIsTheKeysFailure(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	b := (&remote{Party: acme, before: ctx.Err}).batch(t)
	bad := errors.New("bad font")
	first := b.Sign(t.Context(), func(dsig.Signer) error { return bad })
	if _, second := signOnce(ctx, b); !errors.Is(first, bad) || !errors.Is(second, context.Canceled) || b.Err() != nil {
		t.Errorf("got %v, %v and %v", first, second, b.Err())
	}
}

func TestAFileIsSignedAnewWhenTheCertificateChanges(t *testing.T) {
	r := &remote{Party: acme}
	renewed := issuer.Issue("Acme Type")
	changes := 1
	r.before = func() error {
		if changes--; changes < 0 {
			return nil
		}
		r.Party = renewed
		return ErrCertificateChanged
	}
	b := r.batch(t)
	if used, err := signOnce(t.Context(), b); err != nil || !same(used, renewed, issuer) {
		t.Errorf("got %d certificates and %v", len(used), err)
	}
	r.asked, changes = 0, 100
	if _, err := signOnce(t.Context(), b); !errors.Is(err, ErrFailed) || r.asked != 1+maxRenewals {
		t.Errorf("endless changes give %v after %d signatures", err, r.asked)
	}
}

func TestARawECDSASignatureBecomesDER(t *testing.T) {
	for range 300 { // some have a leading zero, and half a high bit
		r, s, err := ecdsa.Sign(rand.Reader, acme.Key.(*ecdsa.PrivateKey), digest[:])
		kit.Check(err)
		padded := func(n *big.Int) []byte { return n.FillBytes(make([]byte, 32)) }
		if der := kit.Must(ECDSAToDER(append(padded(r), padded(s)...))); !Verifies(acme.Key.Public(), crypto.SHA256, digest[:], der) {
			t.Fatalf("%x does not verify", der)
		}
	}
}
