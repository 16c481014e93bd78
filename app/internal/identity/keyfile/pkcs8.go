package keyfile

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"errors"

	"github.com/fontseal/fontseal/internal/ber"
)

var errKey = errors.New("the private key is damaged, or is not an RSA or ECDSA key in PKCS#1, SEC 1 or PKCS#8 form")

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
	algorithm := r.Next(ber.Sequence)
	encrypted := octets(r.Any())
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
