// Package certfile finds the certificates and keys in a file, whatever it is
// called and however it was saved.
package certfile

import (
	"bytes"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/text"
)

// MaxSize bounds a file of keys or certificates. A bundle of 500 roots is
// under 1 MB.
const MaxSize = 16 << 20

// Blocks returns the PEM blocks of a text file. A binary file, or bare base64,
// gives one block with no type.
//
// encoding/pem passes over a block that is indented, pasted on one line or
// damaged. Here the first two are read and the last is an error.
func Blocks(data []byte) ([]*pem.Block, error) {
	if e, rest, err := ber.Read(data); err == nil && e.Tag == ber.Sequence && len(bytes.Trim(rest, "\x00\r\n")) == 0 {
		return []*pem.Block{{Bytes: e.Raw}}, nil
	}
	rest := text.Decode(data)
	var blocks []*pem.Block
	for {
		_, after, found := bytes.Cut(rest, []byte("-----BEGIN "))
		if !found {
			break
		}
		kind, after, _ := bytes.Cut(after, []byte("-----"))
		body, after, found := bytes.Cut(after, []byte("-----END "))
		block := &pem.Block{Type: string(kind)}
		if !found || readBody(block, body) != nil {
			return nil, fmt.Errorf("PEM block %d (%.40q) is damaged or cut off", len(blocks)+1, kind)
		}
		blocks = append(blocks, block)
		rest = after
	}
	bare := new(pem.Block)
	if len(blocks) == 0 && readBody(bare, rest) == nil && len(bare.Bytes) > 0 {
		blocks = append(blocks, bare)
	}
	return blocks, nil
}

func readBody(block *pem.Block, body []byte) (err error) {
	block.Bytes, err = base64.StdEncoding.AppendDecode(nil, body)
	if err == nil {
		return nil
	}
	// A key kept in a CI variable often has its line breaks spelled "\n".
	plain := strings.NewReplacer(`\r`, "\n", `\n`, "\n", "\r", "\n").Replace(string(body))
	var encoded []byte
	for line := range strings.Lines(plain) {
		if name, value, isHeader := strings.Cut(line, ":"); isHeader {
			if block.Headers == nil {
				block.Headers = map[string]string{}
			}
			block.Headers[strings.TrimSpace(name)] = strings.TrimSpace(value)
			continue
		}
		encoded = append(encoded, strings.Join(strings.FieldsFunc(line, unicode.IsSpace), "")...)
	}
	block.Bytes, err = base64.StdEncoding.AppendDecode(nil, encoded)
	return err
}

var oidSignedData = ber.MustOID("1.2.840.113549.1.7.2")

// In returns the DER certificates that a block holds: one, those of a PKCS#7
// bundle (.p7b, .spc), or none if it is something else.
func In(block *pem.Block) ([][]byte, error) {
	outer := ber.NewReader(block.Bytes).Enter(ber.Sequence)
	first := outer.Any()
	switch {
	case first.Tag == ber.ObjectID && ber.OID(first.Body) == oidSignedData:
		return inBundle(block.Bytes)
	case block.Type == "CERTIFICATE" || block.Type == "X509 CERTIFICATE":
		return [][]byte{block.Bytes}, nil
	case block.Type == "":
		if _, err := Parse(block.Bytes); err == nil {
			return [][]byte{block.Bytes}, nil
		}
	}
	return nil, nil
}

// inBundle reads the certificates of a SignedData (RFC 5652), and nothing after them.
func inBundle(bundle []byte) (certs [][]byte, err error) {
	info := ber.NewReader(bundle).Enter(ber.Sequence)
	info.OID()
	signed := info.Enter(ber.Explicit).Enter(ber.Sequence)
	signed.Next(ber.Integer)  // version
	signed.Next(ber.Set)      // digestAlgorithms
	signed.Next(ber.Sequence) // encapContentInfo
	for list := signed.Within(signed.Optional(ber.Explicit)); list.More(); {
		if choice := list.Any(); choice.Tag == ber.Sequence { // the others are attribute certificates
			certs = append(certs, choice.Raw)
		}
	}
	if info.Err() != nil {
		return nil, errors.New("the PKCS#7 bundle is damaged")
	}
	return certs, nil
}

// Certificates returns every DER certificate in a file. Finding none is an error.
func Certificates(data []byte) ([][]byte, error) {
	blocks, err := Blocks(data)
	if err != nil {
		return nil, err
	}
	var all [][]byte
	for _, block := range blocks {
		certs, err := In(block)
		if err != nil {
			return nil, err
		}
		all = append(all, certs...)
	}
	if len(all) == 0 {
		return nil, errors.New("it holds no certificate (PEM, DER, .p7b or .spc); if it is text, save it as UTF-8")
	}
	return all, nil
}

// EncodePEM returns certificates as a PEM file.
func EncodePEM(certs ...*x509.Certificate) []byte {
	var out []byte
	for _, cert := range certs {
		out = append(out, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: cert.Raw})...)
	}
	return out
}
