package cms

import (
	"bytes"
	"crypto/rsa"
	"crypto/x509"
	"fmt"
	"sync"

	"github.com/fontseal/fontseal/internal/certfile"
)

const (
	// MaxKeyBits bounds an RSA key, since the cost of checking a signature grows
	// with the square of its size. Real ones have up to 4096 bits.
	MaxKeyBits = 8192

	// maxCertificateSize bounds a certificate. Real ones are under 3 KB.
	maxCertificateSize = 32 << 10

	// maxCached bounds the memory that a long run gives to certificates.
	maxCached = 1024
)

var cache = struct {
	sync.Mutex
	certs map[string]*x509.Certificate
}{certs: map[string]*x509.Certificate{}}

// ParseCertificate parses each distinct certificate once: a family's fonts all
// carry the same few. The result is shared, and does not refer to der.
func ParseCertificate(der []byte) (*x509.Certificate, error) {
	if len(der) > maxCertificateSize {
		return nil, fmt.Errorf("the certificate is larger than the limit of %d KB", maxCertificateSize>>10)
	}
	cache.Lock()
	defer cache.Unlock()
	if cert, ok := cache.certs[string(der)]; ok {
		return cert, nil
	}
	cert, err := certfile.Parse(bytes.Clone(der))
	if err != nil {
		return nil, err
	}
	if key, ok := cert.PublicKey.(*rsa.PublicKey); ok && key.N.BitLen() > MaxKeyBits {
		return nil, fmt.Errorf("the certificate's key is larger than the limit of %d bits", MaxKeyBits)
	}
	if len(cache.certs) >= maxCached {
		clear(cache.certs)
	}
	cache.certs[string(der)] = cert
	return cert, nil
}
