package secrets

import (
	"encoding/binary"
	"slices"
)

// The tags of the packets in a PGP keyring (RFC 9580).
const (
	pgpSignature    = 2
	pgpSecretKey    = 5
	pgpPublicKey    = 6
	pgpSecretSubkey = 7
	pgpTrust        = 12
	pgpUserID       = 13
	pgpPublicSubkey = 14
	pgpPhoto        = 17
)

var keyringTags = []byte{
	pgpSignature, pgpSecretKey, pgpPublicKey, pgpSecretSubkey, pgpTrust, pgpUserID, pgpPublicSubkey, pgpPhoto,
}

// isPGPKeyring reports whether data starts as a keyring that has a secret key, as
// what GnuPG exports without armour does. A packet has no mark, so it takes the two
// that always follow a key to rule out chance.
func isPGPKeyring(data []byte) bool {
	for {
		tag, body, rest := pgpPacket(data)
		if tag == 0 {
			return false
		}
		if tag == pgpSecretKey && isPGPSigningKey(body) {
			second, _, afterSecond := pgpPacket(rest)
			third, _, _ := pgpPacket(afterSecond)
			return slices.Contains([]byte{pgpUserID, pgpSignature, pgpTrust}, second) && third != 0
		}
		data = rest
	}
}

func isPGPSigningKey(body []byte) bool {
	const algorithmAt = 5                       // after the version and the date
	signing := []byte{1, 3, 17, 19, 22, 27, 28} // RSA, DSA, ECDSA and EdDSA
	return len(body) > smallestKey && body[0] >= 4 && body[0] <= 6 && slices.Contains(signing, body[algorithmAt])
}

// pgpPacket splits the first packet off. The tag is 0 unless that is whole, and of a keyring.
func pgpPacket(data []byte) (tag byte, body, rest []byte) {
	const longestHeader, firstLong, firstPartial = 3, 192, 224
	if len(data) < longestHeader {
		return 0, nil, nil
	}
	var start, length int
	switch current := data[0]&0xC0 == 0xC0; {
	case current && data[1] < firstLong:
		tag, start, length = data[0]&0x3F, 2, int(data[1])
	case current && data[1] < firstPartial:
		tag, start, length = data[0]&0x3F, 3, int(data[1]-firstLong)<<8+int(data[2])+firstLong
	case data[0]&0xC3 == 0x80: // the older form, with one byte of length
		tag, start, length = data[0]>>2&0x0F, 2, int(data[1])
	case data[0]&0xC3 == 0x81: // and with two
		tag, start, length = data[0]>>2&0x0F, 3, int(binary.BigEndian.Uint16(data[1:]))
	}
	if !slices.Contains(keyringTags, tag) || start+length > len(data) {
		return 0, nil, nil
	}
	return tag, data[start : start+length], data[start+length:]
}
