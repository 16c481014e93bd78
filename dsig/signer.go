package dsig

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/trust"
)

// Signer is a key with its certificates.
type Signer struct {
	// Key is an RSA or ECDSA key, in memory or on a token.
	Key crypto.Signer

	// Certificates holds the key's certificate, then its intermediates. They are
	// embedded in a signature, but for any that has nothing to do with the first.
	Certificates []*x509.Certificate
}

// Check returns an error if the signer can't make a good signature now: the key
// is of another kind, is too short or is not the certificate's, or the certificate
// is out of date. Everything that signs calls it.
func (s Signer) Check() error {
	if s.Key == nil || len(s.Certificates) == 0 {
		return errors.New("signing needs a key and its certificate")
	}
	cert := s.Certificates[0]
	var matches bool
	switch key := s.Key.Public().(type) {
	case *rsa.PublicKey:
		matches = key.Equal(cert.PublicKey)
	case *ecdsa.PublicKey:
		matches = key.Equal(cert.PublicKey)
	default:
		return errKindOfKey
	}
	if !matches {
		return fmt.Errorf("the key does not belong to the certificate of “%s”", trust.Name(cert))
	}
	return CheckCertificates(s.Certificates)
}

var errKindOfKey = errors.New("fonts can be signed with RSA and ECDSA keys only")

// CheckCertificates is the part of [Signer.Check] that needs no key.
func CheckCertificates(chain []*x509.Certificate) error {
	if len(chain) == 0 {
		return errors.New("signing needs a certificate")
	}
	if len(chain) > cms.MaxCertificates {
		return fmt.Errorf("the signer has more than the limit of %d certificates", cms.MaxCertificates)
	}
	size := 0
	for _, cert := range chain {
		size += len(cert.Raw)
	}
	if size > maxChainSize {
		return fmt.Errorf("the signer's certificates are larger than the limit of %d KB together", maxChainSize>>10)
	}
	switch chain[0].PublicKey.(type) {
	case *rsa.PublicKey, *ecdsa.PublicKey:
	default:
		return errKindOfKey
	}
	if err := trust.CheckKey(chain[0]); err != nil {
		return err
	}
	return trust.Chain{Certificates: chain[:1]}.ValidAt(time.Now())
}
