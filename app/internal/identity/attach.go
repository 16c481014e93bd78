package identity

import (
	"bytes"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig/trust"
)

// ErrStrangers is Attach's error for a signer's or a root's certificate that
// belongs to no identity. A stray intermediate has an error of its own.
var ErrStrangers = errors.New("the certificate belongs to none of your identities")

// Attached is what some certificates did for one identity.
type Attached struct {
	*Identity
	New   bool                // an authority has issued it for a stored key
	Added []*x509.Certificate // the intermediates, or the root, that it lacked
}

// Sentence says what happened.
func (a Attached) Sentence() string {
	switch {
	case a.New:
		return fmt.Sprintf("Added the identity “%s” (%s).", a.Name, a.Origin())
	case len(a.Added) == 0:
		return fmt.Sprintf("The identity “%s” has that certificate already.", a.Name)
	case keys.SelfSigned(a.Added[0]):
		return fmt.Sprintf("“%s” is the root of the identity “%s”. A root goes into no signature.", trust.Name(a.Added[0]), a.Name)
	}
	return fmt.Sprintf("Added “%s” to the identity “%s”. Fonts that were signed without it need signing again.", trust.Name(a.Added[0]), a.Name)
}

// Intermediate reports whether a certificate is an authority's that another has
// issued. It belongs in signatures, and never among the trusted.
func Intermediate(cert *x509.Certificate) bool { return cert.IsCA && !keys.SelfSigned(cert) }

// Attach gives certificates that come without a key to the identities that they
// belong to. One for a stored key makes a new identity, under name if that is
// not empty.
func (s Store) Attach(name string, certs []*x509.Certificate) (done []Attached, err error) {
	all, _ := s.List()
	for _, i := range all {
		chain := keys.ChainFor(i.Certificate().PublicKey, certs)
		if chain == nil || i.Kind.ShortLived || slices.ContainsFunc(all, func(o *Identity) bool { return o.Certificate().Equal(chain[0]) }) {
			continue
		}
		added, err := s.put(record{Name: name, Key: i.record.Key, Locator: i.record.Locator}, i.Kind, slices.Concat(chain[:1], certs, i.Known()))
		if err != nil {
			return nil, err
		}
		return []Attached{{Identity: added, New: true}}, nil
	}
	for _, i := range all {
		a, err := s.Complete(i, certs)
		if err != nil {
			return done, err
		}
		if slices.ContainsFunc(a.Known(), func(c *x509.Certificate) bool { return slices.ContainsFunc(certs, c.Equal) }) {
			done = append(done, a)
		}
	}
	if done == nil {
		return nil, strangers(all, certs)
	}
	return done, nil
}

// Complete adds those of certs that lie above an identity's certificate.
func (s Store) Complete(i *Identity, certs []*x509.Certificate) (a Attached, err error) {
	a.Identity = i
	chain := chained(slices.Concat(i.Known(), certs)).Known()
	for _, cert := range chain {
		issues := slices.ContainsFunc(chain, func(c *x509.Certificate) bool { return c != cert && keys.Issued(cert, c) })
		if issues && !slices.ContainsFunc(i.Known(), cert.Equal) {
			a.Added = append(a.Added, cert)
		}
	}
	if len(a.Added) == 0 {
		return a, nil
	}
	if err = s.update(i.ID, func(now *Identity) { now.record.Certificates = encodeChain(slices.Concat(now.Known(), a.Added)) }); err == nil {
		a.Identity, err = s.load(i.ID)
	}
	if err != nil {
		return Attached{Identity: i}, err
	}
	return a, nil
}

// strangers says why certificates belong to none of the identities.
func strangers(all []*Identity, certs []*x509.Certificate) error {
	if !slices.ContainsFunc(certs, Intermediate) || slices.ContainsFunc(certs, func(c *x509.Certificate) bool { return !c.IsCA }) {
		return ErrStrangers
	}
	cert := certs[slices.IndexFunc(certs, Intermediate)]
	why := "none of your identities comes from it; add your own certificate and key first"
	for _, i := range all {
		for _, c := range i.Certificates {
			if bytes.Equal(c.RawIssuer, cert.RawSubject) && keys.Issued(cert, c) {
				why = fmt.Sprintf("it is out of date, and “%s” has its renewal", i.Name)
			} else if bytes.Equal(c.RawIssuer, cert.RawSubject) {
				why = fmt.Sprintf("it is the wrong one for “%s”, whose issuer has the same name but another key", i.Name)
			}
		}
	}
	return fmt.Errorf("“%s” is an authority's intermediate certificate, but %s", trust.Name(cert), why)
}
