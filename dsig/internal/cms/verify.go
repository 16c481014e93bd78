package cms

import (
	"bytes"
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/internal/ber"
)

// minKeyBits is the smallest RSA key that crypto/rsa works with, unless the
// program sets rsa1024min=0. Package trust refuses shorter ones either way.
const minKeyBits = 1024

// Certificate returns the signer's certificate from among certs.
func (s *Signer) Certificate(certs []*x509.Certificate) (*x509.Certificate, error) {
	if i := slices.IndexFunc(certs, s.identifies); i >= 0 {
		return certs[i], nil
	}
	return nil, errors.New("the signer's certificate is missing or can't be read")
}

func (s *Signer) identifies(cert *x509.Certificate) bool {
	return len(s.keyID) > 0 && bytes.Equal(s.keyID, cert.SubjectKeyId) ||
		bytes.Equal(s.issuer, cert.RawIssuer) && bytes.Equal(s.serial, serialOf(cert))
}

// serialOf returns the serial number as encoded, sign and all.
func serialOf(cert *x509.Certificate) []byte {
	tbs := ber.NewReader(cert.RawTBSCertificate).Enter(ber.Sequence)
	tbs.Optional(ber.Explicit)
	return tbs.Next(ber.Integer).Body
}

// Verify checks that cert's key signed the packet's content, given as the bytes
// that are hashed, and signed it as the type that the packet states.
func (sd *SignedData) Verify(cert *x509.Certificate, content []byte) error {
	if stated := sd.Signer.Attribute(OIDContentType); stated.Tag != ber.ObjectID || ber.OID(stated.Body) != sd.ContentType {
		return errors.New("the content's type is not the one that was signed")
	}
	return sd.Signer.verify(cert, content, false)
}

// VerifyCounter checks that cert's key counter-signed a signature.
func (s *Signer) VerifyCounter(cert *x509.Certificate, signature []byte) error {
	return s.verify(cert, signature, true)
}

// verify accepts a bare hash, with no DigestInfo around it, only when asked:
// VeriSign's and Symantec's time stamps are made that way.
func (s *Signer) verify(cert *x509.Certificate, content []byte, bareHash bool) error {
	digest := Sum(s.Hash, content)
	if s.signed.Raw != nil {
		if stated := s.Attribute(oidMessageDigest); stated.Tag != ber.OctetString || !bytes.Equal(stated.Body, digest) {
			return errors.New("it was made for something else")
		}
		digest = Sum(s.Hash, []byte{ber.Set}, s.signed.Raw[1:])
	}
	var good bool
	public := cert.PublicKey
	if key := RSAKey(cert); key != nil && s.algorithm == OIDPSS {
		public = key
	}
	switch key := public.(type) {
	case *ecdsa.PublicKey:
		good = ecdsa.VerifyASN1(key, digest, s.Signature)
	case *rsa.PublicKey:
		err := s.verifyRSA(key, digest, bareHash)
		good = err == nil
		if !good && key.N.BitLen() < minKeyBits && !errors.Is(err, rsa.ErrVerification) {
			return fmt.Errorf("its %d-bit key is too short to be checked", key.N.BitLen())
		}
	default:
		return fmt.Errorf("its key is %s, not RSA or ECDSA", cert.PublicKeyAlgorithm)
	}
	if !good {
		return errors.New("it was not made with the key of its certificate")
	}
	return nil
}

func (s *Signer) verifyRSA(key *rsa.PublicKey, digest []byte, bareHash bool) error {
	if s.algorithm == OIDPSS {
		return rsa.VerifyPSS(key, s.Hash, digest, s.Signature, nil)
	}
	if bareHash && rsa.VerifyPKCS1v15(key, crypto.Hash(0), digest, s.Signature) == nil {
		return nil
	}
	return rsa.VerifyPKCS1v15(key, s.Hash, digest, s.Signature)
}
