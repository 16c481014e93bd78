package keyfile

import (
	"bytes"
	"encoding/pem"
	"regexp"
	"strings"
	"sync"

	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// form is what a file, or one of its PEM blocks, holds.
type form int

const (
	notAKey form = iota
	cutOff
	plainKey
	encryptedPEM
	encryptedPKCS8
	pkcs12Bundle
	javaKeystore
	pvk
)

// bareBase64 matches the start of a binary key file that was encoded for a CI
// variable, and nothing but more of the same.
var bareBase64 = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*(MI|/u3\+7Q)[\w+/\s]{20,}=?\s*$`) })

// split returns a file's PEM blocks, or all of a binary file as one block.
func split(data []byte) ([]*pem.Block, error) {
	whole := &pem.Block{Bytes: data}
	if form := formOf(whole); form == pvk || form == javaKeystore || form == cutOff {
		return []*pem.Block{whole}, nil
	}
	blocks, err := certfile.Blocks(data)
	switch {
	case len(blocks) == 1 && blocks[0].Type == "" && formOf(blocks[0]) == notAKey && isPEM(blocks[0].Bytes): // encoded once more, for a CI variable
		return certfile.Blocks(blocks[0].Bytes)
	case err != nil || len(blocks) > 0:
		return blocks, err
	case len(bytes.TrimSpace(data)) == 0:
		return nil, errEmpty
	case bareBase64().Match(text.Decode(data)):
		return nil, errCutOff
	case formOf(whole) == pkcs12Bundle: // with stray bytes after it
		return []*pem.Block{whole}, nil
	}
	return nil, nil
}

func isPEM(data []byte) bool {
	return !startsLikeASN1(data) && bytes.Contains(data, []byte("-----BEGIN "))
}

// formOf goes by the first elements, since binary files carry no label.
func formOf(block *pem.Block) form {
	r := ber.NewReader(block.Bytes).Enter(ber.Sequence)
	broken := r.Err() != nil
	switch first, second := r.Any(), r.Any(); {
	case block.Headers["DEK-Info"] != "":
		return encryptedPEM
	case bytes.HasPrefix(block.Bytes, []byte(pvkMagic)):
		return pvk
	case bytes.HasPrefix(block.Bytes, []byte(jksMagic)), bytes.HasPrefix(block.Bytes, []byte(jceksMagic)):
		return javaKeystore
	case broken && startsLikeASN1(block.Bytes):
		return cutOff
	case first.Tag == ber.Integer && string(first.Body) == "\x03" && second.Tag == ber.Sequence:
		return pkcs12Bundle
	case block.Type != "" && !strings.Contains(block.Type, "PRIVATE KEY"):
		return notAKey
	case first.Tag == ber.Sequence && second.Tag == ber.OctetString:
		return encryptedPKCS8
	case block.Type != "" || first.Tag == ber.Integer && len(first.Body) == 1 && first.Body[0] <= 1:
		return plainKey
	}
	return notAKey
}

// startsLikeASN1 tells the start of a key or certificate from text that starts
// with "0", which is a SEQUENCE's tag too.
func startsLikeASN1(data []byte) bool {
	const long, longest = 0x80, 0x84
	return len(data) > 1 && data[0] == ber.Sequence && (data[1] >= long && data[1] <= longest || len(data) > 2 && data[2] == ber.Integer)
}

// IsKeyFile reports whether a file holds keys or certificates, so that dropping
// it should start an import. It decrypts nothing.
func IsKeyFile(path string) bool {
	key, cert := look(path)
	return key || cert
}

// HoldsKey reports whether a file holds a private key, encrypted or not.
func HoldsKey(path string) bool {
	key, _ := look(path)
	return key
}

func look(path string) (key, cert bool) {
	const largest = 2 << 20
	data, err := safefile.Read(path, largest)
	if err != nil || len(bytes.TrimSpace(data)) == 0 || sfnt.Sniff(data) { // some fonts have a PGP key in their DSIG
		return false, false
	}
	blocks, err := split(data)
	if err != nil {
		return true, false // an import says what is wrong with it
	}
	for _, block := range blocks {
		found, _ := certificatesIn(block)
		key = key || formOf(block) != notAKey
		cert = cert || len(found) > 0
	}
	return key, cert
}
