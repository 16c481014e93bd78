package cms

import (
	"crypto/rsa"
	"crypto/x509"
	"encoding/asn1"
	"errors"

	"github.com/fontseal/fontseal/internal/ber"
)

// OIDPSS names RSA-PSS, both as a way to sign and as a kind of key.
var OIDPSS = ber.MustOID("1.2.840.113549.1.1.10")

var oidMGF1 = ber.MustOID("1.2.840.113549.1.1.8")

// RSAKey returns a certificate's RSA key, or nil. crypto/x509 does not read one
// that is marked for RSA-PSS alone.
func RSAKey(cert *x509.Certificate) *rsa.PublicKey {
	if key, ok := cert.PublicKey.(*rsa.PublicKey); ok {
		return key
	}
	info := ber.NewReader(cert.RawSubjectPublicKeyInfo).Enter(ber.Sequence)
	algorithm := info.Enter(ber.Sequence).OID()
	bits := info.Next(ber.BitString).Body
	if algorithm != OIDPSS || len(bits) == 0 {
		return nil
	}
	key, err := x509.ParsePKCS1PublicKey(bits[1:])
	if err != nil || key.N.BitLen() > MaxKeyBits {
		return nil
	}
	return key
}

// VerifyPSS checks a signature under the parameters of RFC 4055, section 3.1.
// crypto/x509 takes only a salt as long as the hash, and OpenSSL 3.0 writes a
// longer one.
//
// The error is errors.ErrUnsupported for SHA-1, which absent parameters stand
// for, and for a mask made with another hash, which crypto/rsa can't check.
func VerifyPSS(key *rsa.PublicKey, parameters, signed, signature []byte) error {
	fields := ber.NewReader(parameters).Enter(ber.Sequence)
	hashID := fields.Enter(ber.Explicit).Enter(ber.Sequence).OID()
	mask := fields.Enter(ber.Explicit + 1).Enter(ber.Sequence)
	maskID := mask.OID()
	maskHashID := mask.Enter(ber.Sequence).OID()
	options := rsa.PSSOptions{SaltLength: 20}
	if salt := fields.Optional(ber.Explicit + 2); salt.Raw != nil {
		if _, err := asn1.Unmarshal(salt.Body, &options.SaltLength); err != nil {
			return err
		}
	}
	hash, err := HashOf(hashID)
	if err != nil || fields.Err() != nil || Weak(hash) || maskID != oidMGF1 || maskHashID != hashID {
		return errors.ErrUnsupported
	}
	return rsa.VerifyPSS(key, hash, Sum(hash, signed), signature, &options)
}
