package keyfile

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/internal/ber"
)

var (
	errOtherKind = errors.New("the key is neither RSA nor ECDSA on a named NIST curve, which are the kinds that sign fonts")
	errKey       = errors.New("the private key is damaged, or is not an RSA or ECDSA key in PKCS#1, SEC 1 or PKCS#8 form")

	oidRSA = ber.MustOID("1.2.840.113549.1.1.1")
	oidEC  = ber.MustOID("1.2.840.10045.2.1")
)

func parseKey(der []byte) (crypto.Signer, error) {
	if key, err := x509.ParsePKCS1PrivateKey(der); err == nil {
		return key, nil
	}
	if key, err := x509.ParseECPrivateKey(der); err == nil {
		return key, nil
	}
	switch key, _ := x509.ParsePKCS8PrivateKey(der); key := key.(type) {
	case *rsa.PrivateKey:
		return key, nil
	case *ecdsa.PrivateKey:
		return key, nil
	}
	r := ber.NewReader(der).Enter(ber.Sequence)
	r.Next(ber.Integer) // version
	other := false
	if second := r.Any(); second.Tag == ber.OctetString { // SEC 1
		other = otherCurve(r.Enter(ber.Explicit).Any())
	} else if second.Tag == ber.Sequence { // PKCS#8
		other = otherAlgorithm(second)
	}
	if other && r.Err() == nil {
		return nil, errOtherKind
	}
	return nil, errKey
}

// otherAlgorithm reports whether a key's AlgorithmIdentifier is of a kind that
// signs no font.
func otherAlgorithm(identifier ber.Element) bool {
	r := ber.NewReader(identifier.Body)
	algorithm := r.OID()
	if algorithm == oidEC {
		return otherCurve(r.Any())
	}
	return r.Err() == nil && algorithm != oidRSA
}

// otherCurve goes by ECParameters, which name a curve or spell one out.
func otherCurve(parameters ber.Element) bool {
	nist := []string{"1.3.132.0.33", "1.2.840.10045.3.1.7", "1.3.132.0.34", "1.3.132.0.35"}
	return parameters.Tag == ber.Sequence || parameters.Tag == ber.ObjectID && !slices.Contains(nist, ber.OID(parameters.Body).String())
}

// forOtherKind reports whether a certificate is for a key that signs no font.
func forOtherKind(cert []byte) bool {
	tbs := ber.NewReader(cert).Enter(ber.Sequence).Enter(ber.Sequence)
	tbs.Optional(ber.Explicit) // version
	for range 5 {              // serialNumber, signature, issuer, validity, subject
		tbs.Any()
	}
	return otherAlgorithm(tbs.Enter(ber.Sequence).Next(ber.Sequence))
}

// addKey passes over a key of another kind, which a keystore may hold beside the
// one for signing.
func (m *Material) addKey(der []byte) error {
	key, err := parseKey(der)
	if errors.Is(err, errOtherKind) {
		m.keyless = err
		return nil
	} else if err == nil {
		m.Keys = append(m.Keys, key)
	}
	return err
}

// addEncryptedKey reads an EncryptedPrivateKeyInfo (RFC 5958).
func (m *Material) addEncryptedKey(der []byte, o *opener) error {
	r := ber.NewReader(der).Enter(ber.Sequence)
	algorithm, encrypted := r.Next(ber.Sequence), octets(r.Any())
	switch {
	case r.Err() != nil:
		return errDamaged
	case isRC2(algorithm):
		return m.addRC2Key(algorithm, encrypted, o)
	}
	plain, err := o.decrypt(algorithm, encrypted)
	if err != nil {
		return err
	}
	return m.addKey(plain)
}

// addEncryptedPEM reads what "openssl genrsa -des3" wrote before OpenSSL 3.
func (m *Material) addEncryptedPEM(block *pem.Block, o *opener) error {
	var (
		der []byte
		err error
	)
	refusal := o.try(1, func(password spelling) bool {
		der, err = x509.DecryptPEMBlock(block, password.bytes) //nolint:staticcheck // users hold such keys; none are written
		return decrypted(der)
	})
	switch {
	case refusal == nil:
		return m.addKey(der)
	case err != nil && !errors.Is(err, x509.IncorrectPasswordError):
		return errors.New("the key is damaged, or is encrypted with neither AES, 3DES nor DES")
	}
	return refusal
}
