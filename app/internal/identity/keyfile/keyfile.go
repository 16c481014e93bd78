// Package keyfile reads the keys and certificates that people keep in files:
// PKCS#12, Java keystores, PEM, DER and .pvk. A file's content tells its kind.
package keyfile

import (
	"cmp"
	"crypto"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/certfile"
)

var (
	errEmpty       = errors.New("it is empty")
	errCutOff      = errors.New("the file is cut off; copy or export it again")
	errDamaged     = errors.New("the file is damaged; copy or export it again")
	errForeign     = errors.New("it holds no key or certificate in a known form (PKCS#12, Java keystore, PEM, DER, .p7b, .spc or .pvk); if it is text, save it as UTF-8")
	errRequest     = errors.New("it is a certificate request, which is for your authority; you need the private key, and the certificate that they send back")
	errNotExported = keys.Reworded(keys.ErrNoKey, "the private key was not exported with the certificate; export it again, with its key")
)

// Material is the keys and certificates that some files hold.
type Material struct {
	Keys         []crypto.Signer
	Certificates []*x509.Certificate

	// Password is the one that opened the files, or empty if they needed none.
	Password string

	keyless error // why there is no key, where more can be said than keys.ErrNoKey
}

// Read gathers what files hold. With an empty password, an encrypted file gives
// keys.ErrPasswordNeeded.
func Read(files []File, password string) (Material, error) {
	var m Material
	for _, file := range files {
		if err := m.add(file.Data, newOpener(password)); err != nil {
			return Material{}, fmt.Errorf("%s: %w", file.Name, err)
		}
	}
	return m, nil
}

// Certificates returns those in some files that need no password.
func Certificates(paths ...string) ([]*x509.Certificate, error) {
	files, err := Load(paths...)
	if err != nil {
		return nil, err
	}
	m, err := Read(files, "")
	return m.Certificates, err
}

// Unlock pairs a key with its certificate and that one's intermediates. Among
// several keys it goes by [keys.Choose].
func (m Material) Unlock(choice string) (keys.Unlocked, error) {
	switch {
	case len(m.Keys) == 0:
		return keys.Unlocked{}, cmp.Or(m.keyless, keys.ErrNoKey)
	case len(m.Certificates) == 0:
		return keys.Unlocked{}, keys.ErrNoCertificate
	}
	var (
		found  []dsig.Signer
		leaves []*x509.Certificate
	)
	for _, key := range m.Keys {
		if chain := keys.ChainFor(key.Public(), m.Certificates); chain != nil {
			found = append(found, dsig.Signer{Key: key, Certificates: chain})
			leaves = append(leaves, chain[0])
		}
	}
	if len(found) == 0 {
		return keys.Unlocked{}, errors.New("the key does not belong to any of the certificates; check that the files are a pair")
	}
	chosen, err := keys.Choose(leaves, choice)
	if err != nil {
		return keys.Unlocked{}, err
	}
	key := keys.InMemory(found[chosen]).With(m.Certificates)
	key.Secret = m.Password
	return key, nil
}

func (m *Material) add(data []byte, o *opener) error {
	blocks, err := split(data)
	if err != nil {
		return err
	}
	var own Material
	for _, block := range blocks {
		if err := own.addBlock(block, o); err != nil {
			return err
		}
	}
	if len(own.Keys)+len(own.Certificates) == 0 {
		if slices.ContainsFunc(blocks, isRequest) {
			return errRequest
		}
		return cmp.Or(own.keyless, errForeign)
	}
	m.Keys = append(m.Keys, own.Keys...)
	m.Certificates = append(m.Certificates, own.Certificates...)
	m.Password = cmp.Or(m.Password, o.worked)
	m.keyless = cmp.Or(m.keyless, own.keyless)
	if max(len(m.Keys), len(m.Certificates)) > maxEntries {
		return fmt.Errorf("there are more keys or certificates than the limit of %d", maxEntries)
	}
	return nil
}

// maxEntries bounds the keys, and the certificates, that are paired with each
// other. A keystore that also holds Java's roots has under 200.
const maxEntries = 1000

func (m *Material) addBlock(block *pem.Block, o *opener) error {
	switch formOf(block) {
	case cutOff:
		return errCutOff
	case pvk:
		return m.addPVK(block.Bytes, o)
	case javaKeystore:
		return m.addKeystore(block.Bytes, o)
	case pkcs12Bundle:
		return m.addPKCS12(block.Bytes, o)
	case encryptedPKCS8:
		return m.addEncryptedKey(block.Bytes, o)
	case encryptedPEM:
		return m.addEncryptedPEM(block, o)
	case plainKey:
		return m.addKey(block.Bytes)
	default:
		certs, err := certificatesIn(block)
		if err != nil {
			return errDamaged
		}
		return m.addCertificates(certs...)
	}
}

func isRequest(block *pem.Block) bool {
	_, err := x509.ParseCertificateRequest(block.Bytes)
	return err == nil
}

func certificatesIn(block *pem.Block) ([][]byte, error) {
	// OpenSSL's notes on what to trust it for follow the certificate. They mean
	// nothing to a signer.
	if block.Type == "TRUSTED CERTIFICATE" {
		cert, _, err := ber.Read(block.Bytes)
		return [][]byte{cert.Raw}, err
	}
	return certfile.In(block)
}

// addCertificates passes over one on a curve that crypto/x509 lacks, which a
// keystore may hold among its roots.
func (m *Material) addCertificates(all ...[]byte) error {
	for _, der := range all {
		switch cert, err := certfile.Parse(der); {
		case err == nil:
			m.Certificates = append(m.Certificates, cert)
		case forOtherKind(der):
			m.keyless = cmp.Or(m.keyless, errOtherCertificate)
		default:
			return errors.New("a certificate in it is damaged")
		}
	}
	return nil
}
