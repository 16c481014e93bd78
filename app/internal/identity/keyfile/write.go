package keyfile

import (
	"crypto"
	"crypto/x509"
	"errors"
	"slices"
	"strings"

	"github.com/youmark/pkcs8"
	"golang.org/x/text/unicode/norm"
	"software.sslmate.com/src/go-pkcs12"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
)

// kdfRounds is the number of PBKDF2 rounds that OWASP advises for SHA-256.
const kdfRounds = 600_000

// typable returns a new password as its owner will type it. A variable often
// brings a line end along, which no prompt can give.
func typable(password string) string { return norm.NFC.String(strings.TrimRight(password, "\r\n")) }

// Encrypt returns a key as PKCS#8 under AES-256.
func Encrypt(key crypto.Signer, password string) ([]byte, error) {
	if password = typable(password); password == "" {
		return nil, errors.New("a stored key needs a password")
	}
	return pkcs8.MarshalPrivateKey(key, []byte(password), &pkcs8.Opts{
		Cipher:  pkcs8.AES256CBC,
		KDFOpts: pkcs8.PBKDF2Opts{SaltSize: 16, IterationCount: kdfRounds, HMACHash: crypto.SHA256},
	})
}

// Decrypt undoes Encrypt.
func Decrypt(der []byte, password string) (m Material, err error) {
	if password == "" {
		return m, keys.ErrPasswordNeeded
	}
	o := newOpener(password)
	o.spellings = slices.DeleteFunc(o.spellings, func(s spelling) bool { return s.typed == "" })
	err = m.addEncryptedKey(der, o)
	m.Password = o.worked
	return m, err
}

// Backup is a signer as a PKCS#12 file.
type Backup struct {
	Data []byte

	cert     *x509.Certificate
	password string
}

// NewBackup encrypts a signer under a password.
func NewBackup(signer dsig.Signer, password string) (b Backup, err error) {
	b.cert = signer.Certificates[0]
	b.password = typable(password)
	if strings.ContainsFunc(b.password, func(r rune) bool { return r > 0xFFFF }) { // go-pkcs12 has UCS-2 alone
		return b, errors.New("a .p12 file can't have a password with an emoji or a like character; copy the profile's folder “identities” instead")
	}
	b.Data, err = pkcs12.Modern2023.WithIterations(kdfRounds).Encode(signer.Key, b.cert, signer.Certificates[1:], b.password)
	return b, err
}

// Replaces reports whether a file is an earlier backup of the same key and
// certificate, with no other key in it that would be lost.
func (b Backup) Replaces(old []byte) bool {
	var m Material
	if m.addPKCS12(old, newOpener(b.password)) != nil || errors.Is(m.keyless, errOtherKind) {
		return false
	}
	return len(m.Keys) == 1 && keys.Holds(b.cert, m.Keys[0].Public()) && slices.ContainsFunc(m.Certificates, b.cert.Equal)
}
