// Package identity keeps the keys that a user signs with, and judges their
// certificates as a customer will. Each kind of key has a package below this
// one, behind the interface in package keys.
package identity

import (
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity/keyfile"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

// Identity is a stored key, or a reference to one that stays elsewhere, with its
// certificates. All but the key can be read without a password.
type Identity struct {
	ID           string // it names the file, and never changes
	Name         string
	Kind         keys.Kind
	Certificates []*x509.Certificate // the signer's, then its intermediates

	known  []*x509.Certificate
	record record
}

// record is an identity's file. Every kind's locator is under "token", so that a
// FontSeal which lacks the kind refuses to unlock it and loses nothing.
type record struct {
	profile.Header
	Name         string   `json:"name"`
	Certificates [][]byte `json:"certificates"`           // the root is last, if it was given
	Key          []byte   `json:"encryptedKey,omitempty"` // PKCS#8
	Locator      string   `json:"token,omitempty"`
	Remembered   bool     `json:"inKeychain,omitempty"`
}

// chained returns the first of certs, its intermediates and its root.
func chained(certs []*x509.Certificate) keys.Unlocked {
	return keys.InMemory(dsig.Signer{Certificates: certs[:1]}).With(certs)
}

func encodeChain(certs []*x509.Certificate) (all [][]byte) {
	for _, cert := range chained(certs).Known() {
		all = append(all, cert.Raw)
	}
	return all
}

func (i *Identity) decode() error {
	for _, der := range i.record.Certificates {
		cert, _ := certfile.Parse(der)
		i.known = append(i.known, cert)
	}
	if len(i.known) == 0 || slices.Contains(i.known, nil) {
		return errors.New("is damaged: its certificate can't be read")
	}
	i.Name = i.record.Name
	i.Kind = keys.InFile
	i.Certificates = append(i.known[:1:1], slices.DeleteFunc(slices.Clone(i.known[1:]), keys.SelfSigned)...)
	if !i.HoldsKey() {
		var known bool
		if i.Kind, known = KindOf(i.record.Locator); !known {
			return errors.New("is for a kind of key that this FontSeal does not know; update it")
		}
	}
	return nil
}

// Certificate returns the signer's own certificate.
func (i *Identity) Certificate() *x509.Certificate { return i.Certificates[0] }

// Known returns the certificates, and then the root if it was given.
func (i *Identity) Known() []*x509.Certificate { return i.known }

// HoldsKey reports whether FontSeal has the key itself, and so can back it up or lose it.
func (i *Identity) HoldsKey() bool { return i.record.Locator == "" }

// Origin says in a few words where the identity comes from.
func (i *Identity) Origin() string {
	origin := "issued by " + cmp.Or(i.Certificate().Issuer.CommonName, "an authority")
	if keys.SelfSigned(i.Certificate()) {
		origin = "self-signed"
	}
	if !i.HoldsKey() {
		origin += ", " + i.Kind.Place
	}
	return origin
}

// Validity says how long the identity can sign.
func (i *Identity) Validity() string {
	if i.Kind.ShortLived {
		return "renewed by itself"
	}
	return "valid until " + i.Certificate().NotAfter.Format(text.Date)
}

// DeleteQuestion says what deleting the identity would lose.
func (i *Identity) DeleteQuestion() string {
	if !i.HoldsKey() {
		return fmt.Sprintf("Forget “%s”? Its key stays %s.", i.Name, i.Kind.Place)
	}
	return fmt.Sprintf("Delete “%s” and its private key for good? Without a backup you can never sign with it again.", i.Name)
}

// decrypt also returns the password that worked, which may lack the white space
// at the end of the one given.
func (i *Identity) decrypt(password string) (keys.Unlocked, string, error) {
	m, err := keyfile.Decrypt(i.record.Key, password)
	if err != nil {
		return keys.Unlocked{}, "", err
	}
	m.Certificates = i.known
	key, err := m.Unlock("")
	return key, m.Password, err
}

// CanBackUp returns an error for an identity whose key can't be copied.
func (i *Identity) CanBackUp() error {
	if !i.HoldsKey() {
		return fmt.Errorf("a key %s can't be copied", i.Kind.Place)
	}
	return nil
}

// Backup returns the identity as a PKCS#12 file under its own password.
func (i *Identity) Backup(password string) (keyfile.Backup, error) {
	if err := i.CanBackUp(); err != nil {
		return keyfile.Backup{}, err
	}
	key, password, err := i.decrypt(password)
	if err != nil {
		return keyfile.Backup{}, err
	}
	return keyfile.NewBackup(key.Signer, password)
}
