package cms

import (
	"crypto"
	_ "crypto/md5" // old fonts are signed with it; it is read, never written
	_ "crypto/sha1"
	_ "crypto/sha256"
	_ "crypto/sha512"
	"fmt"

	"github.com/fontseal/fontseal/internal/ber"
)

var hashOIDs = map[crypto.Hash]ber.OID{
	crypto.MD5:    ber.MustOID("1.2.840.113549.2.5"),
	crypto.SHA1:   ber.MustOID("1.3.14.3.2.26"),
	crypto.SHA224: ber.MustOID("2.16.840.1.101.3.4.2.4"),
	crypto.SHA256: ber.MustOID("2.16.840.1.101.3.4.2.1"),
	crypto.SHA384: ber.MustOID("2.16.840.1.101.3.4.2.2"),
	crypto.SHA512: ber.MustOID("2.16.840.1.101.3.4.2.3"),
}

// withRSA holds signature algorithms that are found where a digest algorithm
// belongs, as in the Starfield time stamps of the Ubuntu fonts.
var withRSA = map[ber.OID]crypto.Hash{
	ber.MustOID("1.2.840.113549.1.1.4"):  crypto.MD5,
	ber.MustOID("1.2.840.113549.1.1.5"):  crypto.SHA1,
	ber.MustOID("1.2.840.113549.1.1.11"): crypto.SHA256,
	ber.MustOID("1.2.840.113549.1.1.12"): crypto.SHA384,
	ber.MustOID("1.2.840.113549.1.1.13"): crypto.SHA512,
}

// HashOf returns the hash that an identifier names.
func HashOf(oid ber.OID) (crypto.Hash, error) {
	if hash, ok := withRSA[oid]; ok {
		return hash, nil
	}
	for hash, known := range hashOIDs {
		if oid == known {
			return hash, nil
		}
	}
	return 0, fmt.Errorf("the digest algorithm %s is unknown", oid)
}

// Weak reports whether collisions can be made for a hash.
func Weak(hash crypto.Hash) bool { return hash == crypto.MD5 || hash == crypto.SHA1 }

// Sum hashes the pieces as one message.
func Sum(hash crypto.Hash, pieces ...[]byte) []byte {
	h := hash.New()
	for _, piece := range pieces {
		h.Write(piece)
	}
	return h.Sum(nil)
}

// EncodeDigest returns a DigestInfo, which is also the form of an RFC 3161
// message imprint.
func EncodeDigest(hash crypto.Hash, digest []byte) []byte {
	algorithm := ber.Encode(ber.Sequence, hashOIDs[hash].Encode(), ber.Encode(ber.Null))
	return ber.Encode(ber.Sequence, algorithm, ber.Encode(ber.OctetString, digest))
}

// ReadDigest reads a DigestInfo.
func ReadDigest(r *ber.Reader) (crypto.Hash, []byte, error) {
	info := r.Enter(ber.Sequence)
	oid := info.Enter(ber.Sequence).OID()
	digest := info.Next(ber.OctetString).Body
	if info.Err() != nil {
		return 0, nil, info.Err()
	}
	hash, err := HashOf(oid)
	return hash, digest, err
}
