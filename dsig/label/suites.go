package label

import (
	"bytes"
	"crypto"
	"crypto/dsa" //nolint:staticcheck // conformance needs DSS; it is verified, never made
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"math/big"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/trust"
)

// What FontSeal writes goes by the XML Signature algorithms' identifiers.
const (
	sha256URL      = "http://www.w3.org/2001/04/xmlenc#sha256"
	rsaSHA256URL   = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"
	ecdsaSHA256URL = "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"
	x509URL        = "http://www.w3.org/PICS/DSig/X509-1_0"
)

var hashes = map[string]crypto.Hash{
	specification + "MD5-1_0":  crypto.MD5,
	specification + "SHA1-1_0": crypto.SHA1,
	sha256URL:                  crypto.SHA256,
}

type suite struct {
	hash crypto.Hash
	key  x509.PublicKeyAlgorithm
}

var suites = map[string]suite{
	specification + "RSA-MD5-1_0": {crypto.MD5, x509.RSA},
	specification + "DSS-1_0":     {crypto.SHA1, x509.DSA},
	rsaSHA256URL:                  {crypto.SHA256, x509.RSA},
	ecdsaSHA256URL:                {crypto.SHA256, x509.ECDSA},
}

// number reads the base64 integer with a name, such as an RSA key's "N".
func (n node) number(name string) *big.Int { return new(big.Int).SetBytes(n.find(name).at(1).bytes()) }

// verifies reports whether a SigCrypto field is key's signature of a digest.
func (s suite) verifies(key crypto.PublicKey, digest []byte, field node) bool {
	switch key := key.(type) {
	case *rsa.PublicKey:
		signature := field.at(1).bytes() // a number, so it may have lost or gained leading zeros
		signature = bytes.TrimLeft(signature, "\x00")
		signature = append(make([]byte, max(key.Size()-len(signature), 0)), signature...)
		return s.key == x509.RSA && key.N.BitLen() <= cms.MaxKeyBits && rsa.VerifyPKCS1v15(key, s.hash, digest, signature) == nil
	case *ecdsa.PublicKey:
		return s.key == x509.ECDSA && ecdsa.VerifyASN1(key, digest, field.at(1).bytes())
	case *dsa.PublicKey:
		const maxP, maxQ = 3072, 256 // the largest sizes in FIPS 186
		sized := max(key.P.BitLen(), key.G.BitLen(), key.Y.BitLen()) <= maxP && key.Q.BitLen() <= maxQ
		return s.key == x509.DSA && sized && dsa.Verify(key, digest, field.number("R"), field.number("S"))
	}
	return false
}

// bareKey returns the key that a ByKey field spells out, or nil.
func (s suite) bareKey(field node) crypto.PublicKey {
	switch {
	case field.kind == absent:
	case s.key == x509.RSA && field.number("E").BitLen() < 32:
		return &rsa.PublicKey{N: field.number("N"), E: int(field.number("E").Int64())}
	case s.key == x509.DSA:
		parameters := dsa.Parameters{P: field.number("P"), Q: field.number("Q"), G: field.number("G")}
		return &dsa.PublicKey{Parameters: parameters, Y: field.number("Y")}
	}
	return nil
}

// holders returns the certificates that a signature's keyholder fields point
// to. The fields are only hints: the signature itself settles whose it is.
func (s suite) holders(signature node, certs []*x509.Certificate) []*x509.Certificate {
	byKey := s.bareKey(signature.find("ByKey"))
	byHash := signature.find("ByHash").at(1).bytes()
	byName := signature.find("ByName").at(1)
	byCert := signature.find("ByCert").at(1)
	return slices.DeleteFunc(slices.Clone(certs), func(cert *x509.Certificate) bool {
		names := append([]string{cert.Subject.String(), trust.Name(cert)}, cert.EmailAddresses...)
		for _, attribute := range cert.Subject.Names { // old certificates keep the e-mail address here
			if value, ok := attribute.Value.(string); ok && strings.Contains(value, "@") {
				names = append(names, value)
			}
		}
		return !sameKey(byKey, cert.PublicKey) &&
			!bytes.Equal(byHash, cms.Sum(s.hash, cert.RawSubjectPublicKeyInfo)) &&
			!isOneOf(byName, names...) &&
			(byCert.at(1).text != cert.SerialNumber.String() || !isOneOf(byCert.at(0), cert.Issuer.String(), cert.Issuer.CommonName))
	})
}

// isOneOf compares names without regard to case or spacing.
func isOneOf(n node, names ...string) bool {
	fold := func(s string) string { return strings.ToLower(strings.Join(strings.Fields(s), "")) }
	given := fold(unescape(n.text))
	return given != "" && slices.ContainsFunc(names, func(name string) bool { return fold(name) == given })
}

func sameKey(a, b crypto.PublicKey) bool {
	switch a := a.(type) {
	case *rsa.PublicKey:
		return a.Equal(b)
	case *dsa.PublicKey:
		b, ok := b.(*dsa.PublicKey)
		return ok && a.Y.Cmp(b.Y) == 0
	}
	return false
}
