package keyfile

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/sha1"
	"crypto/subtle"
	"errors"
	"slices"

	"golang.org/x/crypto/cryptobyte"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/ber"
)

// Java's own keystores, JKS and JCEKS, are a header, entries, and a SHA-1 over
// those and the store's password. Each key has a password of its own, most often
// the same. (Since Java 9 keytool writes PKCS#12, whatever the file is called.)
// keystore-go reads no JCEKS, and no password beyond Latin-1.
const (
	jksMagic   = "\xFE\xED\xFE\xED"
	jceksMagic = "\xCE\xCE\xCE\xCE"

	javaKeyEntry  = 1
	javaCertEntry = 2
	javaSalt      = "Mighty Aphrodite"
)

var (
	oidJKS = ber.MustOID("1.3.6.1.4.1.42.2.17.1.1")

	errJavaSecret = errors.New(`the keystore holds a secret key, past which it can't be read; "keytool -importkeystore" converts it to PKCS#12`)
)

// addKeystore takes the keys that the password opens.
func (m *Material) addKeystore(data []byte, o *opener) error {
	encrypted, certs, size, err := readKeystore(data)
	if err == nil {
		err = m.addCertificates(certs...)
	}
	m.keyless = cmp.Or(m.keyless, errNotExported)
	if err != nil {
		return err
	}
	locked := 0
	for _, der := range encrypted {
		if err := m.addEncryptedKey(der, o); errors.Is(err, o.refusal) {
			locked++
		} else if err != nil {
			return err
		}
	}
	if locked == 0 || locked < len(encrypted) {
		return nil
	}
	opensStore := func(password spelling) bool {
		return password.typed != "" && bytes.HasPrefix(data[size:], rehash(crypto.SHA1, 1, nil, password.utf16(), []byte(javaSalt), data[:size]))
	}
	if o.try(1, opensStore) == nil {
		return keys.Reworded(keys.ErrWrongPassword, "that is the keystore's password, but its key has another; give the key's")
	}
	return o.refusal
}

// readKeystore also returns the size of what comes before the SHA-1.
func readKeystore(data []byte) (encryptedKeys, certs [][]byte, size int, err error) {
	const dateSize = 8
	s := cryptobyte.String(data[len(jksMagic):])
	whole := true
	// Each of these clears whole if the data ends too soon.
	number := func() (n uint32) {
		whole = s.ReadUint32(&n) && whole
		return n
	}
	blob := func() (b []byte) {
		whole = s.ReadBytes(&b, int(number())) && whole
		return b
	}
	skipName := func() { whole = s.ReadUint16LengthPrefixed(new(cryptobyte.String)) && whole }

	version := number()
	for entries := number(); entries > 0 && whole; entries-- {
		kind := number()
		chain := uint32(1)
		skipName()
		whole = s.Skip(dateSize) && whole
		switch {
		case !whole:
		case kind == javaKeyEntry:
			encryptedKeys = append(encryptedKeys, blob())
			chain = number()
		case kind != javaCertEntry:
			return nil, nil, 0, errJavaSecret
		}
		for ; chain > 0 && whole; chain-- {
			if version > 1 {
				skipName() // "X.509"
			}
			certs = append(certs, blob())
		}
	}
	if !whole || len(s) < sha1.Size {
		return nil, nil, 0, errCutOff
	}
	return encryptedKeys, certs, len(data) - len(s), nil
}

// decryptJKS opens a salt, the key under a mask of chained hashes, and a hash of the key.
func decryptJKS(password spelling, encrypted []byte) []byte {
	if len(encrypted) < 2*sha1.Size {
		return nil
	}
	mask := encrypted[:sha1.Size]
	end := len(encrypted) - sha1.Size
	plain := slices.Clone(encrypted[sha1.Size:end])
	for part := range slices.Chunk(plain, sha1.Size) {
		mask = rehash(crypto.SHA1, 1, nil, password.utf16(), mask)
		subtle.XORBytes(part, part, mask)
	}
	if !bytes.Equal(rehash(crypto.SHA1, 1, nil, password.utf16(), plain), encrypted[end:]) {
		return nil
	}
	return plain
}

// decryptJCEKS is Java's PBEWithMD5AndTripleDES, which hashes each half of the salt.
func decryptJCEKS(password spelling, salt []byte, rounds int64, encrypted []byte) []byte {
	half := len(salt) / 2
	derived := slices.Concat(rehash(crypto.MD5, rounds, password.bytes, salt[:half]), rehash(crypto.MD5, rounds, password.bytes, salt[half:]))
	return tripleDES.decrypt(derived[:tripleDES.keySize], derived[tripleDES.keySize:], encrypted)
}
