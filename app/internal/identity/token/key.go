//go:build cgo

package token

import (
	"bytes"
	"context"
	"crypto"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"io"

	"github.com/miekg/pkcs11"
	"go.mozilla.org/pkcs7"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
)

// key is a private key on a token, with a session that is logged in.
type key struct {
	token  *token
	object object
	certs  []*x509.Certificate // its own first
	pin    string              // for keys that want it at every signature, as a YubiKey's do
	queue  *queue
}

func (k *key) Signer(ctx context.Context) (dsig.Signer, error) {
	return dsig.Signer{Key: signer{k, ctx}, Certificates: k.certs}, nil
}

func (k *key) Locator() string { return k.token.uriOf(k.object, false) }

func (k *key) Close() error {
	k.queue.end(k.token.close)
	return nil
}

// signer is a key that signs under a context, for which crypto.Signer has no place.
type signer struct {
	*key
	ctx context.Context
}

func (s signer) Public() crypto.PublicKey { return s.certs[0].PublicKey }

func (s signer) Sign(_ io.Reader, digest []byte, options crypto.SignerOpts) ([]byte, error) {
	if _, isRSA := s.Public().(*rsa.PublicKey); isRSA {
		info, err := digestInfo(options.HashFunc(), digest)
		if err != nil {
			return nil, err
		}
		return s.queue.do(s.ctx, func() ([]byte, error) { return s.sign(pkcs11.CKM_RSA_PKCS, info) })
	}
	both, err := s.queue.do(s.ctx, func() ([]byte, error) { return s.sign(pkcs11.CKM_ECDSA, digest) })
	if err != nil {
		return nil, err
	}
	return keys.ECDSAToDER(both)
}

func (k *key) sign(mechanism uint, message []byte) (signature []byte, err error) {
	t := k.token
	everyTime := bytes.Equal(t.attribute(k.object.handle, pkcs11.CKA_ALWAYS_AUTHENTICATE), []byte{1})
	err = t.driver.SignInit(t.session, []*pkcs11.Mechanism{pkcs11.NewMechanism(mechanism, nil)}, k.object.handle)
	if err == nil && everyTime {
		if err := t.login(pkcs11.CKU_CONTEXT_SPECIFIC, k.pin); err != nil {
			return nil, err
		}
	}
	if err == nil {
		signature, err = t.driver.Sign(t.session, message)
	}
	if err != nil {
		return nil, failed("the token failed; check that it is still plugged in, and touch it if it blinks", err)
	}
	return signature, nil
}

// digestInfo wraps a digest as PKCS#1 asks, which the token leaves to us.
func digestInfo(hash crypto.Hash, digest []byte) ([]byte, error) {
	oid, ok := map[crypto.Hash]asn1.ObjectIdentifier{
		crypto.SHA256: pkcs7.OIDDigestAlgorithmSHA256,
		crypto.SHA384: pkcs7.OIDDigestAlgorithmSHA384,
		crypto.SHA512: pkcs7.OIDDigestAlgorithmSHA512,
	}[hash]
	if !ok {
		return nil, fmt.Errorf("signing with %s is not supported", hash)
	}
	return asn1.Marshal(struct {
		Algorithm pkix.AlgorithmIdentifier
		Digest    []byte
	}{pkix.AlgorithmIdentifier{Algorithm: oid, Parameters: asn1.NullRawValue}, digest})
}
