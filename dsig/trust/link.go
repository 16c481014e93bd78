package trust

import (
	"crypto/x509"
	"errors"
	"fmt"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
)

const (
	// minKeyBits is the smallest RSA key that counts. Roots that real fonts rest on
	// have just so many, and 512 bits can be broken in hours.
	minKeyBits = 1024

	// soundKeyBits is the smallest RSA key that is not weak (NIST SP 800-131A).
	soundKeyBits = 2048
)

// CheckKey returns an error if a certificate's key is so short that anyone could
// have signed with it.
func CheckKey(cert *x509.Certificate) error {
	if key := cms.RSAKey(cert); key != nil && key.N.BitLen() < minKeyBits {
		return fmt.Errorf("the %d-bit key of “%s” is too short to prove anything", key.N.BitLen(), Name(cert))
	}
	return nil
}

// KeyWeakness returns a clause if a certificate has an RSA key of under 2,048
// bits, and otherwise "".
func KeyWeakness(cert *x509.Certificate) string {
	if key := cms.RSAKey(cert); key != nil && key.N.BitLen() < soundKeyBits {
		return fmt.Sprintf("the RSA key of “%s” has only %d bits", Name(cert), key.N.BitLen())
	}
	return ""
}

// Weaknesses returns a clause for each thing that makes the chain Weak.
func (c Chain) Weaknesses() (clauses []string) {
	for i, cert := range c.Certificates {
		isSHA1 := cert.SignatureAlgorithm == x509.SHA1WithRSA || cert.SignatureAlgorithm == x509.ECDSAWithSHA1
		// The last certificate's own signature proves nothing.
		if isSHA1 && i < len(c.Certificates)-1 {
			clauses = []string{"a certificate in the chain is signed with SHA-1"}
		}
	}
	for _, cert := range c.Certificates {
		if clause := KeyWeakness(cert); clause != "" {
			clauses = append(clauses, clause)
		}
	}
	return clauses
}

// forgeable names the signature algorithms that prove nothing. crypto/x509 knows
// only one of them by name.
var forgeable = map[ber.OID]string{
	ber.MustOID("1.2.840.113549.1.1.2"): "MD2",
	ber.MustOID("1.2.840.113549.1.1.3"): "MD4",
	ber.MustOID("1.2.840.113549.1.1.4"): "MD5",
	ber.MustOID("1.3.14.3.2.3"):         "MD5",
}

// signatureAlgorithm returns how a certificate was signed.
func signatureAlgorithm(cert *x509.Certificate) (id ber.OID, parameters []byte) {
	tbs := ber.NewReader(cert.RawTBSCertificate).Enter(ber.Sequence)
	tbs.Optional(ber.Explicit) // version
	tbs.Next(ber.Integer)      // serialNumber
	algorithm := tbs.Enter(ber.Sequence)
	id = algorithm.OID()
	return id, algorithm.Any().Raw
}

func checkAlgorithm(cert *x509.Certificate) error {
	id, _ := signatureAlgorithm(cert)
	if name, found := forgeable[id]; found {
		return fmt.Errorf("the certificate of “%s” is signed with %s, which can be forged", Name(cert), name)
	}
	return nil
}

// CheckLink returns an error unless cert was signed with the issuer's key. The
// error matches errors.ErrUnsupported where that can't be told, as with MD5 or
// Ed448. SHA-1 is accepted.
func CheckLink(cert, issuer *x509.Certificate) error {
	if err := checkAlgorithm(cert); err != nil {
		return marked{err, errors.ErrUnsupported}
	}
	id, parameters := signatureAlgorithm(cert)
	var err error
	if key := cms.RSAKey(issuer); key != nil && id == cms.OIDPSS {
		err = cms.VerifyPSS(key, parameters, cert.RawTBSCertificate, cert.Signature)
	} else {
		err = issuer.CheckSignature(cert.SignatureAlgorithm, cert.RawTBSCertificate, cert.Signature)
	}
	if !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, x509.ErrUnsupportedAlgorithm) {
		return err
	}
	kind := "an unsupported algorithm (" + id.String() + ")"
	if id == cms.OIDPSS {
		kind = "an unsupported form of RSA-PSS"
	}
	err = fmt.Errorf("the certificate of “%s” can't be checked, as it is signed with %s", Name(cert), kind)
	return marked{err, errors.ErrUnsupported}
}

type link struct{ child, parent *x509.Certificate }

func (p *Pool) checkLink(l link) error {
	return remember(p, &p.links, l, func() error { return CheckLink(l.child, l.parent) })
}
