package keyfile

import (
	"bytes"
	"crypto"
	_ "crypto/md5" // the hashes that files name
	"crypto/pbkdf2"
	_ "crypto/sha1"
	_ "crypto/sha256"
	_ "crypto/sha512"
	"math"
	"math/big"
	"slices"

	"golang.org/x/crypto/scrypt"

	"github.com/fontseal/fontseal/internal/ber"
)

// This file says how each format feeds a password to Go's hashes. The libraries
// that know keep it to themselves, behind readers that refuse ordinary files.

var (
	oidPBKDF2 = ber.MustOID("1.2.840.113549.1.5.12")
	oidScrypt = ber.MustOID("1.3.6.1.4.1.11591.4.11")

	// hashes has each by its own identifier and by that of its HMAC.
	hashes = map[string]crypto.Hash{
		"1.3.14.3.2.26": crypto.SHA1, "1.2.840.113549.2.7": crypto.SHA1,
		"2.16.840.1.101.3.4.2.4": crypto.SHA224, "1.2.840.113549.2.8": crypto.SHA224,
		"2.16.840.1.101.3.4.2.1": crypto.SHA256, "1.2.840.113549.2.9": crypto.SHA256,
		"2.16.840.1.101.3.4.2.2": crypto.SHA384, "1.2.840.113549.2.10": crypto.SHA384,
		"2.16.840.1.101.3.4.2.3": crypto.SHA512, "1.2.840.113549.2.11": crypto.SHA512,
		"2.16.840.1.101.3.4.2.5": crypto.SHA512_224, "1.2.840.113549.2.12": crypto.SHA512_224,
		"2.16.840.1.101.3.4.2.6": crypto.SHA512_256, "1.2.840.113549.2.13": crypto.SHA512_256,
		"1.2.840.113549.2.5": crypto.MD5, "1.2.840.113549.2.6": crypto.MD5,
	}
)

func hashNamed(oid ber.OID) (crypto.Hash, error) {
	hash, known := hashes[oid.String()]
	if !known {
		return 0, unsupported(oid)
	}
	return hash, nil
}

// count reads an INTEGER that counts rounds or bytes. An absent one is 1, and one
// that is absurd is past every limit.
func count(e ber.Element) int64 {
	if n := new(big.Int).SetBytes(e.Body); n.BitLen() < 32 {
		return max(n.Int64(), 1)
	}
	return math.MaxInt32
}

// derivation is a key derivation function with its parameters (RFC 8018, RFC 7914).
type derivation struct {
	rounds int64
	size   int64                                  // that the parameters state, or 1
	key    func(password []byte, size int) []byte // nil if the parameters are wrong
}

func readDerivation(r *ber.Reader) (d derivation, err error) {
	oid := r.OID()
	params := r.Enter(ber.Sequence)
	salt := params.Next(ber.OctetString).Body
	rounds := count(params.Next(ber.Integer))
	switch {
	case r.Err() != nil:
		return d, errDamaged
	case oid == oidPBKDF2:
		d = derivation{rounds: rounds, size: count(params.Optional(ber.Integer))}
		hash := crypto.SHA1
		if params.More() {
			hash, err = hashNamed(params.Enter(ber.Sequence).OID())
		}
		d.key = func(password []byte, size int) []byte {
			key, _ := pbkdf2.Key(hash.New, string(password), salt, int(rounds), size)
			return key
		}
		return d, err
	case oid == oidScrypt:
		const maxBlocks = 1 << 21 // of 128 bytes each, so 256 MB
		block := count(params.Next(ber.Integer))
		parallel := count(params.Next(ber.Integer))
		if rounds*block > maxBlocks || parallel*block > maxBlocks {
			return d, errRounds
		}
		return derivation{rounds: rounds * block * parallel, key: func(password []byte, size int) []byte {
			key, _ := scrypt.Key(password, salt, int(rounds), int(block), int(parallel), size)
			return key
		}}, nil
	}
	return d, unsupported(oid)
}

// rehash hashes the parts, and then its own result with suffix until rounds are done.
func rehash(hash crypto.Hash, rounds int64, suffix []byte, parts ...[]byte) []byte {
	h := hash.New()
	sum := slices.Concat(parts...)
	for range rounds {
		h.Reset()
		h.Write(sum)
		h.Write(suffix)
		sum = h.Sum(sum[:0])
	}
	return sum
}

// What a PKCS#12 derivation is for.
const (
	forKey = 1 + iota
	forIV
	forMAC
)

// derivePKCS12 follows RFC 7292, appendix B.2.
func derivePKCS12(hash crypto.Hash, password spelling, salt []byte, rounds int64, purpose byte, size int) (out []byte) {
	v := hash.New().BlockSize()
	fill := func(b []byte) []byte { return bytes.Repeat(b, 1+(v+len(b))/max(len(b), 1))[:(len(b)+v-1)/v*v] }
	input := slices.Concat(fill(salt), fill(password.bmp))
	for len(out) < size {
		sum := rehash(hash, rounds, nil, fill([]byte{purpose}), input)
		out = append(out, sum...)
		addend := fill(sum)
		for block := range slices.Chunk(input, v) {
			for i, carry := v-1, 1; i >= 0; i-- {
				carry += int(block[i]) + int(addend[i])
				block[i] = byte(carry)
				carry = carry >> 8
			}
		}
	}
	return out[:size]
}
