package keyfile

import (
	"crypto"
	"crypto/ed25519"
	"crypto/x509"
	"encoding/asn1"
	"unicode/utf8"

	"software.sslmate.com/src/go-pkcs12"

	"github.com/fontseal/fontseal/internal/ber"
)

// Windows, macOS and older tools encrypt parts of a PKCS#12 file with RC2. Go has
// no RC2, and go-pkcs12 does not export its own. So each such part is put in a
// file of the one shape that go-pkcs12 reads.

var (
	oidRC2128 = ber.MustOID("1.2.840.113549.1.12.1.5")
	oidRC240  = ber.MustOID("1.2.840.113549.1.12.1.6")
	oidSHA256 = ber.MustOID("2.16.840.1.101.3.4.2.1")
)

func isRC2(algorithm ber.Element) bool {
	oid := ber.NewReader(algorithm.Body).OID()
	return oid == oidRC240 || oid == oidRC2128
}

func (m *Material) addRC2Safe(algorithm ber.Element, encrypted []byte, o *opener) error {
	// The library wants a key beside the certificates. Any will do.
	filler, err := x509.MarshalPKCS8PrivateKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize)))
	if err != nil {
		return err
	}
	return withRC2(algorithm, o, func(algorithm []byte) [][]byte {
		content := ber.Encode(ber.Sequence, oidData.Encode(), algorithm, ber.Encode(ber.Implicit, encrypted))
		return [][]byte{typed(oidEncryptedData, ber.Encode(ber.Sequence, integer(0), content)), plainSafe(typed(oidKeyBag, filler))}
	}, func(file []byte, password string) bool {
		_, first, rest, err := pkcs12.DecodeChain(file, password)
		if err == nil {
			m.Certificates = append(append(m.Certificates, first), rest...)
		}
		return err == nil
	})
}

func (m *Material) addRC2Key(algorithm ber.Element, encrypted []byte, o *opener) error {
	return withRC2(algorithm, o, func(algorithm []byte) [][]byte {
		return [][]byte{plainSafe(typed(oidShroudedBag, ber.Encode(ber.Sequence, algorithm, ber.Encode(ber.OctetString, encrypted)))), plainSafe()}
	}, func(file []byte, password string) bool {
		blocks, err := pkcs12.ToPEM(file, password) //nolint:staticcheck // the one call that takes a key alone; its mislabelling is of no matter
		return err == nil && len(blocks) == 1 && m.addKey(blocks[0].Bytes) == nil
	})
}

// withRC2 has read try each spelling on a file of the safes, which are made with
// the algorithm in DER.
func withRC2(algorithm ber.Element, o *opener, safes func(algorithm []byte) [][]byte, read func(file []byte, password string) bool) error {
	r := ber.NewReader(algorithm.Body)
	oid := r.OID()
	salt, rounds, err := readSalt(r)
	if err != nil {
		return err
	}
	list := ber.Encode(ber.Sequence, safes(ber.Encode(ber.Sequence, oid.Encode(), ber.Encode(ber.Sequence, ber.Encode(ber.OctetString, salt), integer(rounds))))...)
	return o.try(rounds, func(password spelling) bool {
		mac := macOf(crypto.SHA256, derivePKCS12(crypto.SHA256, password, salt, 1, forMAC, crypto.SHA256.Size()), list)
		digest := ber.Encode(ber.Sequence, ber.Encode(ber.Sequence, oidSHA256.Encode()), ber.Encode(ber.OctetString, mac))
		file := ber.Encode(ber.Sequence, integer(3), typed(oidData, ber.Encode(ber.OctetString, list)), ber.Encode(ber.Sequence, digest, ber.Encode(ber.OctetString, salt)))
		return utf8.Valid(password.bytes) && read(file, string(password.bytes))
	})
}

// typed encodes a ContentInfo or a bag.
func typed(kind ber.OID, content []byte) []byte {
	return ber.Encode(ber.Sequence, kind.Encode(), ber.Encode(ber.Explicit, content))
}

func plainSafe(bags ...[]byte) []byte {
	return typed(oidData, ber.Encode(ber.OctetString, ber.Encode(ber.Sequence, bags...)))
}

func integer(n int64) []byte {
	der, _ := asn1.Marshal(n) // never fails
	return der
}
