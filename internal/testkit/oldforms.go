package testkit

import (
	"crypto"
	"crypto/rand"
	"crypto/sha256"
	"crypto/x509"
	"encoding/asn1"
	"encoding/binary"
	"encoding/pem"
	"slices"
)

// Parts returns the encoded elements inside a constructed one.
func Parts(der []byte) (parts [][]byte) {
	var outer, inner asn1.RawValue
	Must(asn1.Unmarshal(der, &outer))
	for rest := outer.Bytes; len(rest) > 0; {
		rest = Must(asn1.Unmarshal(rest, &inner))
		parts = append(parts, inner.FullBytes)
	}
	return parts
}

// Resign returns a certificate or a CRL whose signed fields have been edited,
// with the party's SHA-256 signature on them.
func (p Party) Resign(der []byte, edit func(fields [][]byte) [][]byte) []byte {
	fields := edit(Parts(Parts(der)[0]))
	signed, algorithm := DER(0x30, fields...), fields[slices.IndexFunc(fields, func(field []byte) bool { return field[0] == 0x30 })]
	digest := sha256.Sum256(signed)
	return DER(0x30, signed, algorithm, DER(3, []byte{0}, Must(p.Key.Sign(rand.Reader, digest[:], crypto.SHA256))))
}

// NoConstraints leaves out basic constraints and every usage, as Microsoft's
// root of 1997 does.
func NoConstraints(c *x509.Certificate) {
	c.BasicConstraintsValid, c.IsCA, c.KeyUsage, c.ExtKeyUsage = false, false, 0, nil
}

// Certificates returns those of a PEM file.
func Certificates(file []byte) (certs []*x509.Certificate) {
	for block, rest := pem.Decode(file); block != nil; block, rest = pem.Decode(rest) {
		certs = append(certs, Must(x509.ParseCertificate(block.Bytes)))
	}
	return certs
}

// EOT wraps a font in an Embedded OpenType header of a version.
func EOT(font []byte, version, flags uint32) []byte {
	le := binary.LittleEndian
	header := make([]byte, 80)
	le.PutUint32(header[8:], version)
	le.PutUint32(header[12:], flags)
	copy(header[34:], "LP")
	header = append(header, "\x00\x00\x04\x00G\x00o\x00"...)
	header = append(header, make([]byte, map[uint32]int{0x10000: 12, 0x20001: 16, 0x20002: 36}[version])...)
	le.PutUint32(header, uint32(len(header)+len(font)))
	le.PutUint32(header[4:], uint32(len(font)))
	return append(header, font...)
}
