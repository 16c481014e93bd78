// Package winstore signs with a key of the user's Windows certificate store,
// which also reaches any token or service that has a Windows driver. Windows
// itself asks for a PIN.
package winstore

import (
	"context"
	"crypto"
	"crypto/sha1"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
)

const scheme = "windows:"

// Kind is that of windows:THUMBPRINT and windows:NAME.
var Kind = keys.Kind{
	Scheme: scheme,
	Place:  "in the Windows store",
	Open:   func(_ context.Context, source keys.Source) (keys.Key, error) { return open(systemStore{}, source) },
}

// store is the part of Windows that is used. Tests on other systems have their own.
type store interface {
	// list returns the certificates that have a key, and those that may have
	// issued them. It opens no key, so it asks for no card.
	list() (personal, others []*x509.Certificate, err error)
	acquire(*x509.Certificate) (handle, error)
}

// handle is an open key. It signs as a crypto.Signer does.
type handle interface {
	sign(hash crypto.Hash, digest []byte) ([]byte, error)
	release()
}

// Certificates returns the user's certificates that can sign code today.
func Certificates() ([]*x509.Certificate, error) {
	personal, _, err := systemStore{}.list()
	return slices.DeleteFunc(personal, func(c *x509.Certificate) bool { return !keys.CanSignCode(c) }), err
}

// Locator names a certificate of the store.
func Locator(cert *x509.Certificate) string { return scheme + thumbprint(cert) }

// thumbprint is what Windows shows under that name.
func thumbprint(cert *x509.Certificate) string { return fmt.Sprintf("%X", sha1.Sum(cert.Raw)) }

func open(s store, source keys.Source) (keys.Key, error) {
	personal, others, err := s.list()
	if err != nil {
		return nil, err
	}
	cert, err := find(personal, source.Locator[len(scheme):], source.Choice)
	if err != nil {
		return nil, err
	}
	held, err := s.acquire(cert)
	if err != nil {
		return nil, err
	}
	leaf := cert
	if given := keys.ChainFor(cert.PublicKey, source.Certificates); given != nil {
		leaf = given[0] // a renewal that is not installed
	}
	return &key{locator: Locator(cert), chain: keys.ChainOf(leaf, others, personal), held: held}, nil
}

// find returns the certificate with a thumbprint or a name. choice tells
// namesakes apart.
func find(personal []*x509.Certificate, wanted, choice string) (*x509.Certificate, error) {
	if len(personal) == 0 {
		return nil, errors.New("your Windows store holds no certificate with a key; plug in the token, or sign in to the service's own program")
	}
	// Copied from Windows' dialog, a thumbprint has spaces and an unseen U+200E.
	digits := strings.ToUpper(strings.Join(strings.FieldsFunc(wanted, func(r rune) bool {
		return r == ':' || unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)
	}), ""))
	if at := slices.IndexFunc(personal, func(c *x509.Certificate) bool { return thumbprint(c) == digits }); at >= 0 {
		return personal[at], nil
	}
	at, err := keys.Choose(personal, strings.TrimSpace(wanted))
	if several := (keys.Several{}); choice != "" && errors.As(err, &several) {
		personal = several.Certificates
		at, err = keys.Choose(personal, choice)
	}
	if err != nil {
		return nil, err
	}
	return personal[at], nil
}

// key is a keys.Key.
type key struct {
	locator string
	chain   []*x509.Certificate

	mu      sync.Mutex // a card does one thing at a time
	held    handle
	refused error // so that those who waited their turn don't each ask for the PIN
}

func (k *key) Locator() string { return k.locator }

func (k *key) Signer(ctx context.Context) (dsig.Signer, error) {
	return dsig.Signer{Key: signer{ctx, k}, Certificates: k.chain}, nil
}

// Close does not wait for a dialog that Windows may still be showing.
func (k *key) Close() error {
	go func() {
		k.mu.Lock()
		defer k.mu.Unlock()
		if k.held != nil {
			k.held.release()
		}
		k.held = nil
		k.refused = errors.New("the key is closed")
	}()
	return nil
}

func (k *key) sign(ctx context.Context, hash crypto.Hash, digest []byte) (signature []byte, _ error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if k.refused == nil {
		signature, k.refused = k.held.sign(hash, digest)
	}
	return signature, k.refused
}

// signer is the key with a context, for which crypto.Signer has no place.
type signer struct {
	ctx context.Context
	key *key
}

func (s signer) Public() crypto.PublicKey { return s.key.chain[0].PublicKey }

// Sign gives up when the context ends, though Windows' own call can't be stopped.
func (s signer) Sign(_ io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	var (
		signature []byte
		failure   = make(chan error, 1)
		slow      = time.After(time.Second)
	)
	go func() {
		var err error
		signature, err = s.key.sign(s.ctx, options.HashFunc(), digest)
		failure <- err
	}()
	for {
		select {
		case err := <-failure:
			return signature, err
		case <-s.ctx.Done():
			return nil, s.ctx.Err()
		case <-slow:
			keys.Notify(s.ctx, "Windows may be waiting for a PIN or a touch")
			defer keys.Notify(s.ctx, "")
		}
	}
}
