package keyfile

import (
	"bytes"
	"encoding/json"
	"encoding/pem"
	"regexp"
	"sync"

	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

// armouredKey matches the start of a private key in PEM, OpenSSH's or PGP's armour
// or PuTTY's format. The base64 tells it from a manual that only quotes a header.
var armouredKey = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)(-----BEGIN [A-Z0-9 ]*PRIVATE KEY( BLOCK)?-----|\nPrivate-Lines: ).{0,300}?[A-Za-z0-9+/]{40}`)
})

// MayHoldSecret reports whether a file that starts so is worth reading whole for
// HoldsSecret: it is text, or starts as a binary key file does.
func MayHoldSecret(start []byte) bool {
	if startsLikeASN1(start) || formOf(&pem.Block{Bytes: start}) != notAKey {
		return true
	}
	return !bytes.Contains(text.Decode(start), []byte{0})
}

// HoldsSecret reports whether a file's content is a private key or a keystore,
// encrypted or not, in any form that Read takes or an identity is stored in. A
// certificate is no secret, and nor is a file that is merely odd.
func HoldsSecret(data []byte) bool {
	decoded := text.Decode(data)
	if bytes.Contains(decoded, []byte("PRIVATE KEY")) || bytes.Contains(decoded, []byte("Private-Lines")) {
		if armouredKey().Match(decoded) {
			return true
		}
	}
	if isStoredIdentity(decoded) {
		return true
	}
	blocks, _ := split(data) // what can't be split holds nothing that Read takes
	for _, block := range blocks {
		if isSecret(block) {
			return true
		}
	}
	return false
}

// isSecret is stricter than formOf, which takes a file that it was handed for a
// key wherever it could be one.
func isSecret(block *pem.Block) bool {
	switch formOf(block) {
	case pvk, javaKeystore, pkcs12Bundle, encryptedPEM:
		return true
	case encryptedPKCS8:
		algorithm := ber.NewReader(block.Bytes).Enter(ber.Sequence).Enter(ber.Sequence)
		return algorithm.Any().Tag == ber.ObjectID
	case plainKey:
		const smallestKey = 32
		certs, _ := certfile.In(block)
		return len(certs) == 0 && len(block.Bytes) > smallestKey
	}
	return false
}

// isStoredIdentity knows an identity's file that was copied out of a profile.
func isStoredIdentity(data []byte) bool {
	if !bytes.Contains(data, []byte(`"encryptedKey"`)) {
		return false
	}
	var stored struct {
		Key []byte `json:"encryptedKey"`
	}
	return json.Unmarshal(data, &stored) == nil && isSecret(&pem.Block{Bytes: stored.Key})
}
