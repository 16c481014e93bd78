// Package trust decides whether a certificate leads to a trusted root for code
// signing or time stamping, and on request whether it was revoked.
//
// Fill a [Pool] with roots and hand it to dsig.Verify. Nothing here reads a file
// or the system's store, and only [Revocations] uses the network.
//
// Exported names keep working in every later release. The wording of errors
// may change.
package trust

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"sync"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/certfile"
)

// Pool is a set of trusted certificates, and remembers the chains that it has
// checked. The zero Pool trusts nothing. It is safe for concurrent use.
//
// A certificate that is no CA's may be added too: it then vouches for itself
// and for nothing that it issued. One that is added twice serves as far as
// either addition allows.
type Pool struct {
	mu         sync.Mutex
	roots      map[string][]*root // by encoded subject
	distrusted map[string]bool    // by the signed part, which can't be varied
	links      map[link]func() error
	judged     map[pathKey]func() error
}

// root is parsed when a chain first names it. A font needs one or two of the
// hundreds in a bundle.
type root struct {
	der        []byte
	terms      Terms
	stampsOnly bool
	signerOnly bool
	subscriber asn1.ObjectIdentifier // unless nil, the one signer that it vouches for
}

// Add trusts a DER certificate for signers and their time stamps. The Pool
// keeps der.
func (p *Pool) Add(der []byte) error { return p.add(&root{der: der}) }

// AddForTimeStamps trusts a DER certificate for time stamps alone.
func (p *Pool) AddForTimeStamps(der []byte) error { return p.add(&root{der: der, stampsOnly: true}) }

// AddSigner trusts the signatures made under exactly this DER certificate. It
// vouches for no other, even if it is an authority's.
func (p *Pool) AddSigner(der []byte) error { return p.add(&root{der: der, signerOnly: true}) }

// AddUnder trusts a DER certificate as far as its terms allow.
func (p *Pool) AddUnder(der []byte, terms Terms) error { return p.add(&root{der: der, terms: terms}) }

// Distrust refuses every chain that holds a DER certificate, whatever was added.
func (p *Pool) Distrust(der []byte) {
	signed := ber.NewReader(der).Enter(ber.Sequence).Next(ber.Sequence).Raw
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.distrusted == nil {
		p.distrusted = map[string]bool{}
	}
	p.distrusted[string(signed)] = true
}

func (p *Pool) distrusts(cert *x509.Certificate) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.distrusted[string(cert.RawTBSCertificate)]
}

// AddFile trusts every certificate in a PEM, DER or PKCS#7 file. It skips those
// that it can't read, and returns an error for each of them in skipped.
func (p *Pool) AddFile(data []byte) (skipped []error, err error) {
	certs, err := certfile.Certificates(data)
	for i, der := range certs {
		if err := p.Add(der); err != nil {
			skipped = append(skipped, fmt.Errorf("certificate %d was skipped: %w", i+1, err))
		}
	}
	return skipped, err
}

// skim finds a certificate's subject and serial number without parsing it.
func skim(der []byte) (subject, serial []byte, err error) {
	tbs := ber.NewReader(der).Enter(ber.Sequence).Enter(ber.Sequence)
	tbs.Optional(ber.Explicit) // version
	serial = tbs.Next(ber.Integer).Body
	tbs.Next(ber.Sequence) // signature
	tbs.Next(ber.Sequence) // issuer
	tbs.Next(ber.Sequence) // validity
	return tbs.Next(ber.Sequence).Raw, serial, tbs.Err()
}

func (p *Pool) add(r *root) error {
	subject, serial, err := skim(r.der)
	if err != nil {
		return fmt.Errorf("it is not a certificate: %w", err)
	}
	// A negative serial number is the fault that real bundles have, so it is
	// worth finding out now whether this build of Go accepts it.
	if len(serial) == 0 || serial[0] >= 0x80 {
		if _, err := cms.ParseCertificate(r.der); err != nil {
			return err
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.roots == nil {
		p.roots = map[string][]*root{}
	}
	p.roots[string(subject)] = append(p.roots[string(subject)], r)
	return nil
}

func (p *Pool) named(subject []byte) []*root {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.roots[string(subject)]
}

// serves reports whether a root may end a leaf's chain, as an issuer or as its only
// certificate.
func (r *root) serves(leaf *x509.Certificate, usage Usage, asIssuer bool) bool {
	if r.signerOnly {
		return usage == CodeSigning && !asIssuer
	}
	if r.subscriber != nil {
		return usage == CodeSigning && r.subscriber.Equal(subscriber(leaf))
	}
	return usage == TimeStamping || !r.stampsOnly
}

// ServesTimeStamps reports whether the Pool has any root that could vouch for a
// time stamp. A nil Pool has none.
func (p *Pool) ServesTimeStamps() bool {
	if p == nil {
		return false
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, namesakes := range p.roots {
		for _, r := range namesakes {
			if r.signerOnly || r.subscriber != nil || !r.terms.Serves(TimeStamping) {
				continue
			}
			cert, err := cms.ParseCertificate(r.der)
			if err == nil && (checkIssuer(cert, 0, true, TimeStamping) == nil || TimeStamping.statedBy(cert)) {
				return true
			}
		}
	}
	return false
}

// issuers returns the roots that may have issued a path's last certificate.
func (p *Pool) issuers(path []*x509.Certificate, usage Usage) (certs []*x509.Certificate) {
	for _, r := range p.named(path[len(path)-1].RawIssuer) {
		if cert, err := cms.ParseCertificate(r.der); err == nil && r.serves(path[0], usage, true) {
			certs = append(certs, cert)
		}
	}
	return certs
}

// termsOf returns the terms under which a path's last certificate is trusted:
// none if it is not, and several if it was added so.
func (p *Pool) termsOf(path []*x509.Certificate, usage Usage) (all []Terms) {
	last := path[len(path)-1]
	for _, r := range p.named(last.RawSubject) {
		if !bytes.Equal(r.der, last.Raw) || !r.serves(path[0], usage, len(path) > 1) {
			continue
		}
		if r.terms == (Terms{}) {
			return []Terms{{}}
		}
		all = append(all, r.terms)
	}
	return all
}

// maxRemembered bounds each of a Pool's caches.
const maxRemembered = 4096

// remember returns the verdict on key from one of p's caches, computing it the
// first time.
func remember[K comparable](p *Pool, cache *map[K]func() error, key K, compute func() error) error {
	p.mu.Lock()
	verdict := (*cache)[key]
	if verdict == nil {
		if *cache == nil || len(*cache) >= maxRemembered {
			*cache = map[K]func() error{}
		}
		verdict = sync.OnceValue(compute)
		(*cache)[key] = verdict
	}
	p.mu.Unlock()
	return verdict()
}

// Name returns what a certificate's subject is called: its common name, or
// failing that its unit or organisation. The text may hold any character.
func Name(cert *x509.Certificate) string { return nameOf(cert.Subject) }

func nameOf(name pkix.Name) string {
	first := func(values []string) string {
		if len(values) == 0 {
			return ""
		}
		return values[0]
	}
	return cmp.Or(name.CommonName, first(name.OrganizationalUnit), first(name.Organization), "(no name)")
}
