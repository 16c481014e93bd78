package keys

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/x509"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/fontseal/fontseal/dsig/trust"
)

// maxChain bounds the certificates that go into a signature.
const maxChain = 8

// Holds reports whether a certificate is for a public key.
func Holds(cert *x509.Certificate, key crypto.PublicKey) bool {
	own, ok := cert.PublicKey.(interface{ Equal(crypto.PublicKey) bool })
	return ok && own.Equal(key)
}

// SelfSigned reports whether nobody but its holder vouches for a certificate. An
// authority that certifies its new key with its old one also names itself as the
// issuer, but that is a link in a chain.
func SelfSigned(cert *x509.Certificate) bool {
	return bytes.Equal(cert.RawSubject, cert.RawIssuer) && (!cert.IsCA || Issued(cert, cert))
}

// ForSigner tells a signer's certificate from an authority's. OpenSSL marks a
// self-signed one as both.
func ForSigner(cert *x509.Certificate) bool {
	return !cert.IsCA || len(cert.ExtKeyUsage) > 0 && SelfSigned(cert)
}

// Current reports whether a certificate is within its dates.
func Current(cert *x509.Certificate) bool {
	now := time.Now()
	return !now.Before(cert.NotBefore) && !now.After(cert.NotAfter)
}

// CanSignCode reports whether a certificate is current and for code signing.
func CanSignCode(cert *x509.Certificate) bool {
	return Current(cert) && trust.CheckUsage(cert, trust.CodeSigning) == nil
}

// Issued reports whether issuer's name and key are those that cert was signed with.
// Where the signature can't be checked, it goes by the name.
func Issued(issuer, cert *x509.Certificate) bool {
	if !bytes.Equal(issuer.RawSubject, cert.RawIssuer) {
		return false
	}
	err := trust.CheckLink(cert, issuer)
	return err == nil || errors.Is(err, errors.ErrUnsupported)
}

// ChainFor is ChainOf the best certificate for a key, or nil if there is none.
func ChainFor(key crypto.PublicKey, certs []*x509.Certificate) []*x509.Certificate {
	leaves := slices.DeleteFunc(slices.Clone(certs), func(c *x509.Certificate) bool { return !Holds(c, key) || Attestation(c) })
	if len(leaves) == 0 {
		return nil
	}
	return ChainOf(slices.MaxFunc(leaves, compareLeaves), certs)
}

// ChainOf returns leaf and then every intermediate above it, cross-certificates
// included. Roots stay out, as in real fonts: a reader must have its own copy.
// An expired intermediate gives way to its renewal, and a namesake with another
// key to the true issuer; alone, either stays, so that a warning can name it.
func ChainOf(leaf *x509.Certificate, others ...[]*x509.Certificate) []*x509.Certificate {
	chain := []*x509.Certificate{leaf}
	all := slices.Concat(others...)
	for i := 0; i < len(chain) && !SelfSigned(chain[i]); i++ {
		named := slices.DeleteFunc(slices.Clone(all), func(c *x509.Certificate) bool {
			return !bytes.Equal(c.RawSubject, chain[i].RawIssuer) || SelfSigned(c)
		})
		for _, c := range Prefer(Prefer(named, func(c *x509.Certificate) bool { return Issued(c, chain[i]) }), Current) {
			if len(chain) < maxChain && !slices.ContainsFunc(chain, c.Equal) {
				chain = append(chain, c)
			}
		}
	}
	return chain
}

// RootOf returns the self-signed one of certs that issued an authority's or a
// signer's certificate in chain, or nil.
func RootOf(chain, certs []*x509.Certificate) *x509.Certificate {
	for _, root := range certs {
		if SelfSigned(root) && slices.ContainsFunc(chain, func(c *x509.Certificate) bool { return !SelfSigned(c) && Issued(root, c) }) {
			return root
		}
	}
	return nil
}

// Attestation reports whether a certificate is a YubiKey's word that it made a
// key. It holds that key and lasts for decades, but names no signer.
func Attestation(cert *x509.Certificate) bool {
	return strings.Contains(cert.Subject.CommonName+"\n"+cert.Issuer.CommonName, "PIV Attestation")
}

// Prefer returns those of all that have a merit, or all if none has.
func Prefer[T any](all []T, merit func(T) bool) []T {
	if some := slices.DeleteFunc(slices.Clone(all), func(t T) bool { return !merit(t) }); len(some) > 0 {
		return some
	}
	return all
}

// compareLeaves prefers a certificate that is current, then one for code
// signing, then one from an authority, then the one that lasts longest.
func compareLeaves(a, b *x509.Certificate) int {
	rank := func(c *x509.Certificate) (rank int) { // each merit outweighs all those after it
		for _, merit := range []bool{Current(c), trust.CheckUsage(c, trust.CodeSigning) == nil, !SelfSigned(c)} {
			rank *= 2
			if merit {
				rank++
			}
		}
		return rank
	}
	return cmp.Or(rank(a)-rank(b), a.NotAfter.Compare(b.NotAfter))
}
