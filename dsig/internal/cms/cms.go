// Package cms reads PKCS#7 SignedData (RFC 2315, RFC 5652), checks its signers'
// cryptography and adds unsigned attributes to it. It decides nothing about
// trust.
//
// Package pkcs7 makes the signatures (see sign.go) but does not read them: it
// refuses MD5, fails on the attribute certificate in Microsoft's time stamps,
// hides the content type, and parses every certificate anew for every font.
package cms

import (
	"bytes"
	"crypto"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/internal/ber"
)

const (
	// MaxCertificates bounds one packet. Real ones hold up to six.
	MaxCertificates = 64

	// maxAttributes bounds the attribute values of one signer.
	maxAttributes = 64
)

// Content and attribute types from PKCS#7 and PKCS#9.
var (
	OIDData             = ber.MustOID("1.2.840.113549.1.7.1")
	oidSignedData       = ber.MustOID("1.2.840.113549.1.7.2")
	OIDContentType      = ber.MustOID("1.2.840.113549.1.9.3")
	oidMessageDigest    = ber.MustOID("1.2.840.113549.1.9.4")
	OIDSigningTime      = ber.MustOID("1.2.840.113549.1.9.5")
	OIDCounterSignature = ber.MustOID("1.2.840.113549.1.9.6")
)

// SignedData is a packet with exactly one signer, as Authenticode and time
// stamps have. It refers to the bytes it was parsed from; its certificates don't.
type SignedData struct {
	ContentType  ber.OID
	Content      ber.Element
	Certificates []*x509.Certificate // those that can be parsed
	Signer       *Signer

	head               []byte // encoded, for WithUnsigned
	certificates, crls ber.Element
	unused             int // see Unused
}

// Attribute is one value of an attribute.
type Attribute struct {
	Type  ber.OID
	Value ber.Element
}

// Signer is a SignerInfo.
type Signer struct {
	Raw       []byte
	Hash      crypto.Hash
	Signature []byte
	Signed    []Attribute
	Unsigned  []Attribute

	issuer, serial, keyID []byte
	algorithm             ber.OID
	signed, unsigned      ber.Element
	unused                int // see Unused
}

// Parse reads a packet, which may be followed by zeros.
func Parse(packet []byte) (*SignedData, error) {
	outer, rest, err := ber.Read(packet)
	if err != nil {
		return nil, err
	}
	if len(bytes.Trim(rest, "\x00")) > 0 {
		return nil, errors.New("other data follows the PKCS#7 packet")
	}
	info := ber.NewReader(outer.Raw).Enter(ber.Sequence)
	if kind := info.OID(); info.Err() == nil && kind != oidSignedData {
		return nil, fmt.Errorf("the packet has the type %s, not PKCS#7 signed data", kind)
	}
	wrapper := info.Enter(ber.Explicit)
	r := wrapper.Enter(ber.Sequence)
	version := r.Next(ber.Integer)
	algorithms := r.Next(ber.Set)
	content := r.Next(ber.Sequence)
	certificates := r.Optional(ber.Explicit)
	crls := r.Optional(ber.Explicit + 1)
	signers := r.Enter(ber.Set)
	signer := signers.Next(ber.Sequence)
	if signers.More() {
		return nil, errors.New("the packet has more than one signer")
	}

	sd := &SignedData{head: slices.Concat(version.Raw, algorithms.Raw, content.Raw), certificates: certificates, crls: crls}
	inner := r.Within(content)
	sd.ContentType = inner.OID()
	if inner.More() {
		holder := inner.Enter(ber.Explicit)
		sd.Content = holder.Any()
		sd.unused += holder.Left()
	}
	sd.unused += info.Left() + wrapper.Left() + r.Left() + inner.Left()
	sd.unused += beyond(version, longestVersion) + beyond(algorithms, longestAlgorithms)
	sd.Certificates, err = readCertificates(r.Within(certificates))
	if err != nil {
		return nil, err
	}
	sd.Signer, err = ParseSigner(signer.Raw)
	return sd, err
}

// readCertificates passes over what is no X.509 certificate, such as the
// attribute certificate in Microsoft's time stamps.
func readCertificates(set *ber.Reader) ([]*x509.Certificate, error) {
	var certs []*x509.Certificate
	for n := 1; set.More(); n++ {
		if n > MaxCertificates {
			return nil, fmt.Errorf("the packet holds more than the limit of %d certificates", MaxCertificates)
		}
		if e := set.Any(); e.Tag == ber.Sequence {
			if cert, err := ParseCertificate(e.Raw); err == nil {
				certs = append(certs, cert)
			}
		}
	}
	return certs, set.Err()
}

// ParseSigner reads a SignerInfo, which is also the form of a counter-signature.
func ParseSigner(der []byte) (*Signer, error) {
	s := &Signer{Raw: der}
	r := ber.NewReader(der).Enter(ber.Sequence)
	s.unused = beyond(r.Next(ber.Integer), longestVersion)
	s.keyID = r.Optional(ber.Implicit).Body
	if s.keyID == nil {
		id := r.Enter(ber.Sequence)
		s.issuer = id.Next(ber.Sequence).Raw
		s.serial = id.Next(ber.Integer).Body
		s.unused += id.Left()
	}
	readAlgorithm := func() ber.OID {
		algorithm := r.Next(ber.Sequence)
		s.unused += beyond(algorithm, longestAlgorithms)
		return r.Within(algorithm).OID()
	}
	digest := readAlgorithm()
	s.signed = r.Optional(ber.Explicit)
	s.algorithm = readAlgorithm()
	s.Signature = r.Next(ber.OctetString).Body
	s.unsigned = r.Optional(ber.Explicit + 1)
	if r.More() {
		return nil, errors.New("other data follows the signer's attributes")
	}
	var err error
	s.Signed, err = readAttributes(r.Within(s.signed))
	if err != nil {
		return nil, err
	}
	s.Unsigned, err = readAttributes(r.Within(s.unsigned))
	if err != nil {
		return nil, err
	}
	s.Hash, err = HashOf(digest)
	return s, err
}

func readAttributes(set *ber.Reader) ([]Attribute, error) {
	var all []Attribute
	for set.More() {
		attribute := set.Enter(ber.Sequence)
		kind := attribute.OID()
		for values := attribute.Enter(ber.Set); values.More(); {
			all = append(all, Attribute{kind, values.Any()})
			if len(all) > maxAttributes {
				return nil, fmt.Errorf("the signer has more than the limit of %d attributes", maxAttributes)
			}
		}
	}
	return all, set.Err()
}

// Attribute returns the value of a signed attribute. One that is missing or has
// several values, which readers might choose between, gives the zero Element.
func (s *Signer) Attribute(kind ber.OID) (value ber.Element) {
	for _, a := range s.Signed {
		if a.Type != kind {
			continue
		}
		if value.Raw != nil {
			return ber.Element{}
		}
		value = a.Value
	}
	return value
}

// EncodeAttribute returns an attribute with one value.
func EncodeAttribute(kind ber.OID, value []byte) []byte {
	return ber.Encode(ber.Sequence, kind.Encode(), ber.Encode(ber.Set, value))
}

// WithUnsigned returns the packet with one more unsigned attribute, and with
// those of certs that it lacks. Everything signed keeps its bytes.
func (sd *SignedData) WithUnsigned(kind ber.OID, value []byte, certs []*x509.Certificate) []byte {
	attributes := [][]byte{EncodeAttribute(kind, value)}
	for r := ber.NewReader(sd.Signer.unsigned.Body); r.More(); {
		attributes = append(attributes, r.Any().Raw)
	}
	body := ber.NewReader(sd.Signer.Raw).Any().Body
	signer := ber.Encode(ber.Sequence, body[:len(body)-len(sd.Signer.unsigned.Raw)], ber.EncodeSet(ber.Explicit+1, attributes...))

	set := [][]byte{sd.certificates.Body}
	for _, cert := range certs {
		if !slices.ContainsFunc(sd.Certificates, cert.Equal) {
			set = append(set, cert.Raw)
		}
	}
	signedData := ber.Encode(ber.Sequence, sd.head, ber.Encode(ber.Explicit, set...), sd.crls.Raw, ber.Encode(ber.Set, signer))
	return ber.Encode(ber.Sequence, oidSignedData.Encode(), ber.Encode(ber.Explicit, signedData))
}
