package keyfile

import (
	"crypto/rsa"
	"crypto/sha1"
	"encoding/binary"
	"errors"
	"math/big"
	"slices"
)

// A .pvk file is six little-endian words (magic, reserved, key type, whether
// encrypted, salt length, blob length), the salt, and a CryptoAPI
// PRIVATEKEYBLOB, encrypted after its own header.
const (
	pvkMagic      = "\x1E\xF1\xB5\xB0"
	pvkHeaderSize = 24
	pvkEncrypted  = 12
	pvkSaltLength = 16
	pvkBlobLength = 20

	blobHeaderSize = 8
	rsaMagic       = "RSA2"
	rsaHeaderSize  = 12 // magic, bit length, public exponent
	maxPVKBits     = 8192
)

var (
	le         = binary.LittleEndian
	errPVK     = errors.New("the .pvk file is damaged or cut off")
	errPVKKind = errors.New("the .pvk file does not hold an RSA key")
)

func (m *Material) addPVK(data []byte, o *opener) (err error) {
	if len(data) < pvkHeaderSize {
		return errPVK
	}
	saltLength := int64(le.Uint32(data[pvkSaltLength:]))
	blobLength := int64(le.Uint32(data[pvkBlobLength:]))
	rest := data[pvkHeaderSize:]
	if blobLength < blobHeaderSize+rsaHeaderSize || saltLength+blobLength > int64(len(rest)) {
		return errPVK
	}
	salt := rest[:saltLength]
	blob := rest[saltLength:][blobHeaderSize:blobLength]
	if le.Uint32(data[pvkEncrypted:]) != 0 {
		encrypted := blob
		err = o.try(1, func(password spelling) bool {
			// Export-grade Windows used only the first 40 bits of the same key.
			sum := sha1.Sum(slices.Concat(salt, password.bytes))
			return slices.ContainsFunc([][]byte{sum[:16], slices.Concat(sum[:5], make([]byte, 11))}, func(key []byte) bool {
				blob = blockCipher{}.decrypt(key, nil, encrypted)
				return string(blob[:4]) == rsaMagic
			})
		})
	}
	if err != nil {
		return err
	}
	return m.addRSABlob(blob)
}

func (m *Material) addRSABlob(blob []byte) error {
	if string(blob[:4]) != rsaMagic {
		return errPVKKind
	}
	bits := le.Uint32(blob[4:])
	exponent := le.Uint32(blob[8:])
	rest := blob[rsaHeaderSize:]
	whole := int(bits+7) / 8
	half := int(bits+15) / 16
	if bits > maxPVKBits || len(rest) < 2*whole+5*half {
		return errPVK
	}
	next := func(size int) *big.Int {
		digits := slices.Clone(rest[:size])
		rest = rest[size:]
		slices.Reverse(digits)
		return new(big.Int).SetBytes(digits)
	}
	key := &rsa.PrivateKey{PublicKey: rsa.PublicKey{N: next(whole), E: int(exponent)}, Primes: []*big.Int{next(half), next(half)}}
	next(3 * half) // two exponents and a coefficient, which Precompute derives
	key.D = next(whole)
	key.Precompute()
	if key.Validate() != nil {
		return errPVK
	}
	m.Keys = append(m.Keys, key)
	return nil
}
