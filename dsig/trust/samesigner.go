package trust

import (
	"crypto"
	"crypto/x509"
	"encoding/asn1"
	"slices"
)

// SameSigner reports whether two certificates belong to one signer. Each comes
// first in its list, before those that may lie above it.
//
// They do if they hold the same key. Azure Artifact Signing changes a signer's
// key daily, and names the signer in a usage of their own. Anyone can write that
// into a certificate, so it counts only if other is signed, link by link, by the
// topmost authority that known leads to. The list known must be the caller's own.
func SameSigner(known, other []*x509.Certificate) bool {
	if len(known) == 0 || len(other) == 0 || known[0] == nil || other[0] == nil {
		return false
	}
	if key, ok := known[0].PublicKey.(interface{ Equal(crypto.PublicKey) bool }); ok && key.Equal(other[0].PublicKey) {
		return true
	}
	var pool Pool
	return subscriber(other[0]) != nil && pool.AddSubscriber(known) &&
		pool.Chain(other[0], slices.Concat(other[1:], known[1:]), CodeSigning, other[0].NotBefore).Problem == nil
}

// AddSubscriber trusts every certificate, past or future, of one subscriber to
// Azure Artifact Signing, by the rule of [SameSigner]. The chain starts with one
// of them. If that names no subscriber, or no authority above it is in the chain,
// nothing is added and the result is false.
func (p *Pool) AddSubscriber(chain []*x509.Certificate) bool {
	if len(chain) == 0 || subscriber(chain[0]) == nil {
		return false
	}
	path := new(Pool).Chain(chain[0], chain[1:], CodeSigning, chain[0].NotBefore).Certificates
	return len(path) > 1 && p.add(&root{der: path[len(path)-1].Raw, subscriber: subscriber(chain[0])}) == nil
}

// subscriber returns the one usage 1.3.6.1.4.1.311.97.a.b.c.d, or nil. The
// service's marker, which all its signers share, has only two such parts.
func subscriber(cert *x509.Certificate) (found asn1.ObjectIdentifier) {
	service := asn1.ObjectIdentifier{1, 3, 6, 1, 4, 1, 311, 97}
	for _, usage := range cert.UnknownExtKeyUsage {
		if len(usage) < len(service)+4 || !usage[:len(service)].Equal(service) {
			continue
		}
		if found != nil {
			return nil
		}
		found = usage
	}
	return found
}
