// Package checkpage makes the folder of static files in which a foundry's
// customers check their downloads. The program that runs there is app/page.
package checkpage

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"errors"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
)

// formatVersion is that of a page's folder. The first pages state none.
const formatVersion = 2

// Foundry is all that a page knows and trusts. It holds no key.
type Foundry struct {
	Version      int           `json:"version"`
	Name         string        `json:"name"`
	URL          string        `json:"url,omitempty"` // where customers get the fonts
	Certificates []Certificate `json:"certificates"`
	StampRoots   []StampRoot   `json:"stampRoots"`

	// Catalogue is the Stamp of the public releases that the page carries, or is empty.
	Catalogue string `json:"catalogue,omitempty"`
}

// Certificate is one that a foundry publishes.
type Certificate struct {
	DER       []byte `json:"der"`
	Authority bool   `json:"authority"` // it counts for those that it issued too

	// Issuers is the chain above a certificate from Azure Artifact Signing, whose
	// key changes daily. The subscriber's other certificates then count too.
	Issuers [][]byte `json:"issuers,omitempty"`

	parsed *x509.Certificate
}

// StampRoot is a root that counts for time stamps alone, on Microsoft's terms if it
// is from Microsoft's list.
type StampRoot struct {
	DER   []byte      `json:"der"`
	Terms trust.Terms `json:"terms,omitzero"`
	Given bool        `json:"given,omitempty"` // the foundry chose it
}

// Signer returns a signer's own certificate, to count for that signer alone.
// Its issuers may be among the others.
func Signer(cert *x509.Certificate, others ...*x509.Certificate) Certificate {
	c := Certificate{DER: cert.Raw, parsed: cert}
	chain := new(trust.Pool).Chain(cert, others, trust.CodeSigning, cert.NotBefore).Certificates
	if new(trust.Pool).AddSubscriber(chain) {
		for _, issuer := range chain[1:] {
			c.Issuers = append(c.Issuers, issuer.Raw)
		}
	}
	return c
}

// FromFile returns what to publish of one file's certificates. Where it has a
// signer's, the others are that signer's chain and are left out: an authority's
// other customers are not the foundry. Of a chain of authorities, the lowest is taken.
func FromFile(certs []*x509.Certificate) (published []Certificate) {
	onlyAuthorities := !slices.ContainsFunc(certs, func(cert *x509.Certificate) bool { return !isAuthority(cert) })
	for _, cert := range certs {
		issued := func(other *x509.Certificate) bool {
			return bytes.Equal(other.RawIssuer, cert.RawSubject) && !bytes.Equal(other.RawSubject, cert.RawSubject)
		}
		switch {
		case isAuthority(cert) != onlyAuthorities, slices.ContainsFunc(certs, issued):
		case onlyAuthorities:
			published = append(published, Certificate{DER: cert.Raw, Authority: true, parsed: cert})
		default:
			published = append(published, Signer(cert, certs...))
		}
	}
	return published
}

// isAuthority includes one that may issue nothing, which is still no signer.
func isAuthority(cert *x509.Certificate) bool { return cert.IsCA || trust.IsAuthority(cert) }

// subscription returns the certificate and its issuers, or nil if it has none.
func (c Certificate) subscription() (chain []*x509.Certificate) {
	if c.Issuers == nil {
		return nil
	}
	for _, der := range append([][]byte{c.DER}, c.Issuers...) {
		cert, err := certfile.Parse(der)
		if err != nil {
			return nil
		}
		chain = append(chain, cert)
	}
	return chain
}

// Parsed returns the certificate that Signer or FromFile was given.
func (c Certificate) Parsed() *x509.Certificate { return c.parsed }

// Caution says what may surprise a foundry about publishing it, or is empty.
func (c Certificate) Caution() string {
	if c.Issuers != nil {
		return "" // its own dates don't matter
	}
	return report.PageCaution(c.parsed, c.Authority, time.Now())
}

// Add publishes certificates. The first names a foundry that has no name.
func (f *Foundry) Add(certs ...Certificate) {
	for _, c := range certs {
		f.Name = cmp.Or(f.Name, trust.Name(c.parsed))
		if !slices.ContainsFunc(f.Certificates, func(known Certificate) bool { return bytes.Equal(known.DER, c.DER) }) {
			f.Certificates = append(f.Certificates, c)
		}
	}
}

// Pool returns what the page trusts.
func (f *Foundry) Pool() (pool *trust.Pool, err error) {
	pool = new(trust.Pool)
	for _, c := range f.Certificates {
		if c.Authority {
			err = errors.Join(err, pool.Add(c.DER))
		} else {
			err = errors.Join(err, pool.AddSigner(c.DER))
		}
		// Unstamped, such a signature lasts three days. The service's stamps have the same root.
		if pool.AddSubscriber(c.subscription()) {
			err = errors.Join(err, pool.AddForTimeStamps(c.Issuers[len(c.Issuers)-1]))
		}
	}
	for _, root := range f.StampRoots {
		err = errors.Join(err, pool.AddUnder(root.DER, root.Terms.StampsOnly()))
	}
	return pool, err
}

// Published reports whether a signature is under one of the foundry's
// certificates. That words a verdict, and does not give one: the certificate may
// have expired.
func (f *Foundry) Published(s dsig.Signature) bool {
	return s.Certificate != nil && slices.ContainsFunc(f.Certificates, func(c Certificate) bool {
		same := func(cert *x509.Certificate) bool { return bytes.Equal(c.DER, cert.Raw) }
		return same(s.Certificate) || c.Authority && s.Chain.Anchored && slices.ContainsFunc(s.Chain.Certificates, same) ||
			trust.SameSigner(c.subscription(), append([]*x509.Certificate{s.Certificate}, s.Certificates...))
	})
}
