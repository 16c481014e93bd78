package service

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/fontseal/fontseal/dsig"
)

// Algorithm is what a service is asked to sign with.
type Algorithm struct {
	ECDSA bool // otherwise RSA with the padding of PKCS#1 v1.5
	Hash  crypto.Hash
}

// Name returns a service's name for the algorithm: one of two prefixes, and then
// the digest's size in bits.
func (a Algorithm) Name(forRSA, forECDSA string) string {
	if a.ECDSA {
		return fmt.Sprint(forECDSA, 8*a.Hash.Size())
	}
	return fmt.Sprint(forRSA, 8*a.Hash.Size())
}

// curveHashes holds the one digest that services take for each size of curve.
var curveHashes = map[int]crypto.Hash{256: crypto.SHA256, 384: crypto.SHA384, 521: crypto.SHA512}

// Signer returns a signer whose key is a service's. The caller checks each
// signature against chain[0], as keys.Batch does.
func Signer(chain []*x509.Certificate, sign func(Algorithm, []byte) ([]byte, error)) dsig.Signer {
	return dsig.Signer{Key: remoteKey{chain[0].PublicKey, sign}, Certificates: chain}
}

type remoteKey struct {
	public crypto.PublicKey
	sign   func(Algorithm, []byte) ([]byte, error)
}

func (k remoteKey) Public() crypto.PublicKey { return k.public }

func (k remoteKey) Sign(_ io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	hash := options.HashFunc()
	if !slices.Contains([]crypto.Hash{crypto.SHA256, crypto.SHA384, crypto.SHA512}, hash) || len(digest) != hash.Size() {
		return nil, errors.New("a signing service takes SHA-256, SHA-384 and SHA-512 digests only")
	}
	switch public := k.public.(type) {
	case *rsa.PublicKey:
		return k.sign(Algorithm{Hash: hash}, digest)
	case *ecdsa.PublicKey:
		// ECDSA reads a digest as a number, and no more of it than the curve's size.
		// So leading zeros, or a cut end, give the signature that the digest would.
		if taken, ok := curveHashes[public.Params().BitSize]; ok {
			fitted := make([]byte, taken.Size())
			copy(fitted[max(len(fitted)-len(digest), 0):], digest)
			return k.sign(Algorithm{ECDSA: true, Hash: taken}, fitted)
		}
	}
	return nil, errors.New("the key is neither RSA nor ECDSA on P-256, P-384 or P-521")
}
