package keyfile

import (
	"bytes"
	"crypto"
	"crypto/aes"
	"crypto/cipher"
	"crypto/des"
	"crypto/rc4"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/internal/ber"
)

// scheme is a way of encrypting under a password, with its parameters.
type scheme struct {
	rounds  int64
	decrypt func(password spelling, encrypted []byte) []byte // a wrong password gives nil or noise
}

func unsupported(oid ber.OID) error {
	return fmt.Errorf("it is protected by a method that FontSeal does not read (%s); export it again with AES-256 and SHA-256", oid)
}

// blockCipher is a cipher in CBC mode, or RC4.
type blockCipher struct {
	keySize, ivSize int
	new             func(key []byte) (cipher.Block, error) // nil for RC4
}

var (
	singleDES = blockCipher{8, des.BlockSize, des.NewCipher}
	tripleDES = blockCipher{24, des.BlockSize, des.NewTripleDESCipher}
	twoKeyDES = blockCipher{16, des.BlockSize, func(key []byte) (cipher.Block, error) { return des.NewTripleDESCipher(slices.Concat(key, key[:8])) }}

	pbes2Ciphers = map[string]blockCipher{
		"1.3.14.3.2.7":            singleDES,
		"1.2.840.113549.3.7":      tripleDES,
		"2.16.840.1.101.3.4.1.2":  {16, aes.BlockSize, aes.NewCipher},
		"2.16.840.1.101.3.4.1.22": {24, aes.BlockSize, aes.NewCipher},
		"2.16.840.1.101.3.4.1.42": {32, aes.BlockSize, aes.NewCipher},
	}

	// saltedSchemes are those whose parameters are a salt and a number of rounds.
	saltedSchemes = map[string]saltedScheme{
		"1.2.840.113549.1.5.3":    pbes1(crypto.MD5),
		"1.2.840.113549.1.5.10":   pbes1(crypto.SHA1),
		"1.2.840.113549.1.12.1.1": pkcs12PBE(blockCipher{keySize: 16}),
		"1.2.840.113549.1.12.1.2": pkcs12PBE(blockCipher{keySize: 5}),
		"1.2.840.113549.1.12.1.3": pkcs12PBE(tripleDES),
		"1.2.840.113549.1.12.1.4": pkcs12PBE(twoKeyDES),
		"1.3.6.1.4.1.42.2.19.1":   decryptJCEKS,
	}

	oidPBES2 = ber.MustOID("1.2.840.113549.1.5.13")
)

func (c blockCipher) decrypt(key, iv, encrypted []byte) []byte {
	plain := make([]byte, len(encrypted))
	if c.new == nil {
		stream, _ := rc4.NewCipher(key) // the sizes in use are valid
		stream.XORKeyStream(plain, encrypted)
		return plain
	}
	block, err := c.new(key)
	if err != nil || len(iv) != c.ivSize || len(plain) == 0 || len(plain)%c.ivSize != 0 {
		return nil
	}
	cipher.NewCBCDecrypter(block, iv).CryptBlocks(plain, encrypted)
	padding := plain[len(plain)-1]
	if plain, padded := bytes.CutSuffix(plain, bytes.Repeat([]byte{padding}, int(padding))); padded {
		return plain
	}
	return nil
}

func readScheme(algorithm ber.Element) (scheme, error) {
	r := ber.NewReader(algorithm.Body)
	oid := r.OID()
	switch salted := saltedSchemes[oid.String()]; {
	case r.Err() != nil:
		return scheme{}, errDamaged
	case oid == oidJKS:
		return scheme{1, decryptJKS}, nil
	case oid == oidPBES2:
		return readPBES2(r.Enter(ber.Sequence))
	case salted != nil:
		salt, rounds, err := readSalt(r)
		return scheme{rounds, func(password spelling, encrypted []byte) []byte { return salted(password, salt, rounds, encrypted) }}, err
	}
	return scheme{}, unsupported(oid)
}

func readSalt(r *ber.Reader) (salt []byte, rounds int64, err error) {
	params := r.Enter(ber.Sequence)
	salt = params.Next(ber.OctetString).Body
	rounds = count(params.Next(ber.Integer))
	if r.Err() != nil {
		return salt, rounds, errDamaged
	}
	return salt, rounds, nil
}

type saltedScheme func(password spelling, salt []byte, rounds int64, encrypted []byte) []byte

// pbes1 follows RFC 8018, section 6.1.
func pbes1(hash crypto.Hash) saltedScheme {
	return func(password spelling, salt []byte, rounds int64, encrypted []byte) []byte {
		sum := rehash(hash, rounds, nil, password.bytes, salt)
		return singleDES.decrypt(sum[:8], sum[8:16], encrypted)
	}
}

// pkcs12PBE follows RFC 7292, appendix C.
func pkcs12PBE(c blockCipher) saltedScheme {
	return func(password spelling, salt []byte, rounds int64, encrypted []byte) []byte {
		key := derivePKCS12(crypto.SHA1, password, salt, rounds, forKey, c.keySize)
		return c.decrypt(key, derivePKCS12(crypto.SHA1, password, salt, rounds, forIV, c.ivSize), encrypted)
	}
}

// readPBES2 follows RFC 8018, section 6.2.
func readPBES2(r *ber.Reader) (scheme, error) {
	d, err := readDerivation(r.Enter(ber.Sequence))
	encryption := r.Enter(ber.Sequence)
	oid := encryption.OID()
	iv := encryption.Any().Body
	c, known := pbes2Ciphers[oid.String()]
	switch {
	case r.Err() != nil:
		return scheme{}, errDamaged
	case err != nil:
		return scheme{}, err
	case !known:
		return scheme{}, unsupported(oid)
	}
	return scheme{d.rounds, func(password spelling, encrypted []byte) []byte {
		return c.decrypt(d.key(password.bytes, c.keySize), iv, encrypted)
	}}, nil
}
