package identity

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
)

// SelfSignedMeaning says plainly what a self-signed signature is worth.
const SelfSignedMeaning = "A self-signed signature proves that a font has not changed since it was signed, and that " +
	"fonts signed with the same key come from the same hands. It does not prove who you are: anyone can make one in any " +
	"name. Others see “the signer can't be confirmed” until they choose to trust your certificate."

const (
	selfSignedBits  = 3072 // the least that authorities accept, should the key go to one later
	selfSignedYears = 10
	maxNameLength   = 64 // X.509's bound on a common name
)

// NewSelfSigned makes a key and a code-signing certificate for it.
func NewSelfSigned(name string) (keys.Unlocked, error) {
	if name = strings.TrimSpace(name); name == "" || utf8.RuneCountInString(name) > maxNameLength {
		return keys.Unlocked{}, fmt.Errorf("the name must have 1 to %d characters", maxNameLength)
	}
	key, err := rsa.GenerateKey(rand.Reader, selfSignedBits)
	if err != nil {
		return keys.Unlocked{}, err
	}
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: name},
		NotBefore:             time.Now().Add(-time.Hour), // other computers' clocks may lag
		NotAfter:              time.Now().AddDate(selfSignedYears, 0, 0),
		KeyUsage:              x509.KeyUsageDigitalSignature,
		ExtKeyUsage:           []x509.ExtKeyUsage{x509.ExtKeyUsageCodeSigning},
		BasicConstraintsValid: true,
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return keys.Unlocked{}, err
	}
	cert, err := x509.ParseCertificate(der)
	return keys.InMemory(dsig.Signer{Key: key, Certificates: []*x509.Certificate{cert}}), err
}

// Request returns a PEM certificate request (PKCS#10) for a key, in the name of
// its present certificate.
func Request(ctx context.Context, key keys.Unlocked) (request []byte, err error) {
	if key.Kind.ShortLived {
		return nil, fmt.Errorf("a key %s gets its certificates there, so it needs no request", key.Kind.Place)
	}
	err = key.Batch().Sign(ctx, func(signer dsig.Signer) error {
		der, err := x509.CreateCertificateRequest(rand.Reader, &x509.CertificateRequest{RawSubject: signer.Certificates[0].RawSubject}, signer.Key)
		request = EncodeRequest(der)
		return err
	})
	return request, err
}

// EncodeRequest returns a certificate request as PEM.
func EncodeRequest(der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE REQUEST", Bytes: der})
}
