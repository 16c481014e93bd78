package dsig

import (
	"crypto"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
)

// The specification says only "PKCS#7". Every real signature is Authenticode,
// whose structures these are.
var (
	oidIndirectData      = ber.MustOID("1.3.6.1.4.1.311.2.1.4")
	oidStatementType     = ber.MustOID("1.3.6.1.4.1.311.2.1.11")
	oidOpusInfo          = ber.MustOID("1.3.6.1.4.1.311.2.1.12")
	oidIndividualSigning = ber.MustOID("1.3.6.1.4.1.311.2.1.21")
	oidLink              = ber.MustOID("1.3.6.1.4.1.311.2.1.28")
)

// newMessage returns what is signed for a font with the given digest.
func newMessage(hash crypto.Hash, digest []byte, description, url string) cms.Message {
	link := ber.Encode(ber.Sequence, oidLink.Encode(), ber.Encode(ber.Explicit+2, encodeString("<<<Obsolete>>>")))
	body := append(link, cms.EncodeDigest(hash, digest)...)
	return cms.Message{
		Hash:    hash,
		Hashed:  body, // without the SEQUENCE's own tag and length
		Type:    oidIndirectData,
		Content: ber.Encode(ber.Sequence, body),
		Attributes: [][]byte{
			cms.EncodeAttribute(oidStatementType, ber.Encode(ber.Sequence, oidIndividualSigning.Encode())),
			cms.EncodeAttribute(oidOpusInfo, encodeOpusInfo(description, url)),
		},
	}
}

// signedDigest returns the font digest that a packet states. It refuses the
// Authenticode signature of anything but a font, such as a program's.
func signedDigest(sd *cms.SignedData) (crypto.Hash, []byte, error) {
	if sd.ContentType != oidIndirectData {
		return 0, nil, fmt.Errorf("it has the content type %s, not Authenticode's", sd.ContentType)
	}
	content := ber.NewReader(sd.Content.Raw).Enter(ber.Sequence)
	if kind := content.Enter(ber.Sequence).OID(); content.Err() == nil && kind != oidLink {
		return 0, nil, fmt.Errorf("it was made for another kind of file (%s)", kind)
	}
	return cms.ReadDigest(content)
}

// encodeString returns the Unicode form of an SpcString.
func encodeString(s string) []byte {
	var units []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		units = be.AppendUint16(units, unit)
	}
	return ber.Encode(ber.Implicit, units)
}

func encodeOpusInfo(description, url string) []byte {
	var fields [][]byte
	if description != "" {
		fields = append(fields, ber.Encode(ber.Explicit, encodeString(description)))
	}
	if url != "" {
		var ascii []byte // the field is an IA5String
		for _, c := range []byte(url) {
			if c <= ' ' || c > '~' {
				ascii = fmt.Appendf(ascii, "%%%02X", c)
			} else {
				ascii = append(ascii, c)
			}
		}
		fields = append(fields, ber.Encode(ber.Explicit+1, ber.Encode(ber.Implicit, ascii)))
	}
	return ber.Encode(ber.Sequence, fields...)
}

// opusInfo returns what can be read of a signer's description and URL.
func opusInfo(signer *cms.Signer) (description, url string) {
	r := ber.NewReader(signer.Attribute(oidOpusInfo).Body)
	name := r.Optional(ber.Explicit)
	link := r.Optional(ber.Explicit + 1)
	switch s := ber.NewReader(name.Body).Any(); s.Tag {
	case ber.Implicit:
		units := make([]uint16, len(s.Body)/2)
		for i := range units {
			units[i] = be.Uint16(s.Body[2*i:])
		}
		description = string(utf16.Decode(units))
	case ber.Implicit + 1:
		description = string(s.Body)
	}
	return clip(description), clip(string(ber.NewReader(link.Body).Optional(ber.Implicit).Body))
}

func clip(s string) string {
	s = strings.Trim(s, " \x00")
	if utf8.RuneCountInString(s) > maxDetailLength {
		return string([]rune(s)[:maxDetailLength]) + "…"
	}
	return s
}
