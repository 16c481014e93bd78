package certfile

import (
	"bytes"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fontseal/fontseal/internal/ber"
)

// maxExtensions bounds the extensions that are tried one by one. Real
// certificates have about ten.
const maxExtensions = 64

// Parse is x509.ParseCertificate, but also reads a certificate with a slip in
// its encoding, as Windows does. The signer of Windows XP's fonts has one: an
// indefinite length inside an extension.
//
// crypto/x509 is given a mended copy, and the result keeps the bytes that were
// signed. An extension that stays unreadable is left out. If it could have
// limited the certificate, it is listed as an unhandled critical one, so that
// the holder is named and never trusted.
func Parse(der []byte) (*x509.Certificate, error) {
	cert, err := x509.ParseCertificate(der)
	if err != nil {
		if mended := parseMended(der); mended != nil {
			return mended, nil
		}
	}
	return cert, err
}

func parseMended(der []byte) *x509.Certificate {
	outer := ber.NewReader(der)
	whole := outer.Enter(ber.Sequence)
	signed := whole.Next(ber.Sequence)
	repeated := whole.Next(ber.Sequence)
	signature := whole.Next(ber.BitString)
	tbs := whole.Within(signed)
	version := tbs.Optional(ber.Explicit)
	serial := tbs.Next(ber.Integer)
	algorithm := tbs.Next(ber.Sequence)
	issuer := tbs.Next(ber.Sequence)
	validity := tbs.Next(ber.Sequence)
	subject := tbs.Next(ber.Sequence)
	key := tbs.Next(ber.Sequence)
	tbs.Optional(ber.Implicit + 1) // issuerUniqueID
	tbs.Optional(ber.Implicit + 2) // subjectUniqueID
	extensions := tbs.Optional(ber.Explicit + 3)
	sameAlgorithm := tbs.Within(algorithm).OID() == tbs.Within(repeated).OID() // their parameters may differ
	if tbs.Err() != nil || tbs.More() || whole.More() || outer.More() || !sameAlgorithm || ber.Guard(der) != nil {
		return nil
	}
	front := slices.Concat(encode(version), encode(serial), encode(algorithm), encode(issuer), encode(validity), encode(subject), mendKey(key))
	parse := func(extensions ...[]byte) (*x509.Certificate, error) {
		body := ber.Encode(ber.Sequence, front, ber.Encode(ber.Explicit+3, ber.Encode(ber.Sequence, extensions...)))
		return x509.ParseCertificate(ber.Encode(ber.Sequence, body, encode(algorithm), encode(signature)))
	}
	kept, lost, err := mendExtensions(extensions, func(extension []byte) bool {
		_, err := parse(extension)
		return err == nil
	})
	if err != nil {
		return nil
	}
	cert, err := parse(kept...)
	if err != nil {
		return nil
	}
	cert.Raw = der
	cert.RawTBSCertificate = signed.Raw
	cert.RawIssuer = issuer.Raw
	cert.RawSubject = subject.Raw
	cert.UnhandledCriticalExtensions = append(cert.UnhandledCriticalExtensions, lost...)
	return cert
}

// limiting holds the last numbers of the extensions 2.5.29.N that limit what a
// certificate may do, whether or not they are marked critical.
var limiting = []int{4, 15, 19, 30, 33, 36, 37, 54}

// mendExtensions returns the extensions that can be read, and the identifiers of
// those that can't and that matter.
func mendExtensions(all ber.Element, readable func([]byte) bool) (kept [][]byte, lost []asn1.ObjectIdentifier, err error) {
	if all.Raw == nil {
		return nil, nil, nil
	}
	seen := map[string][]byte{}
	list := ber.NewReader(all.Body).Enter(ber.Sequence)
	for n := 0; list.More(); n++ {
		r := list.Enter(ber.Sequence)
		kind := r.Next(ber.ObjectID)
		flag := r.Optional(ber.Boolean)
		value := r.Any()
		var id asn1.ObjectIdentifier
		content, err := value.Octets()
		if _, idErr := asn1.Unmarshal(encode(kind), &id); err != nil || idErr != nil || n == maxExtensions {
			return nil, nil, errors.New("the extensions can't be read")
		}
		if inner, rest, err := ber.Read(content); err == nil && len(rest) == 0 && ber.Guard(content) == nil {
			content = encode(inner)
		}
		mended := ber.Encode(ber.Sequence, encode(kind), encode(flag), ber.Encode(ber.OctetString, content))
		earlier, repeated := seen[id.String()]
		limits := len(id) == 4 && id[:3].Equal(asn1.ObjectIdentifier{2, 5, 29}) && slices.Contains(limiting, id[3])
		switch {
		case repeated && bytes.Equal(earlier, mended):
		case !repeated && readable(mended):
			kept = append(kept, mended)
		case limits || isTrue(flag):
			lost = append(lost, id)
		}
		seen[id.String()] = mended
	}
	return kept, lost, list.Err()
}

func isTrue(boolean ber.Element) bool { return len(bytes.Trim(boolean.Body, "\x00")) > 0 }

var oidRSA = ber.MustOID("1.2.840.113549.1.1.1")

// mendKey gives an RSA key its NULL parameters, and its numbers their sign.
func mendKey(info ber.Element) []byte {
	r := ber.NewReader(info.Body)
	algorithm := r.Enter(ber.Sequence).OID()
	bits := r.Next(ber.BitString).Body
	numbers := ber.NewReader(bytes.TrimPrefix(bits, []byte{0})).Enter(ber.Sequence)
	positive := func() []byte {
		return encode(ber.Element{Tag: ber.Integer, Body: append([]byte{0}, numbers.Next(ber.Integer).Body...)})
	}
	key := ber.Encode(ber.Sequence, positive(), positive())
	if algorithm != oidRSA || numbers.Err() != nil {
		return encode(info)
	}
	return ber.Encode(ber.Sequence, ber.Encode(ber.Sequence, oidRSA.Encode(), ber.Encode(ber.Null)), ber.Encode(ber.BitString, []byte{0}, key))
}

// encode returns an element as DER has it: with the shortest lengths and
// integers, and text in a type that can hold it. It has passed ber.Guard.
func encode(e ber.Element) []byte {
	const (
		numeric   = 0x12
		printable = 0x13
		ia5       = 0x16
		visible   = 0x1A
		universal = 0x1C
	)
	body := e.Body
	switch {
	case e.Tag == 0:
		return nil
	case e.Tag&ber.Constructed != 0:
		var parts [][]byte
		for r := ber.NewReader(body); r.More(); {
			parts = append(parts, encode(r.Any()))
		}
		return ber.Encode(e.Tag, parts...)
	case e.Tag == ber.Boolean && isTrue(e):
		return ber.Encode(e.Tag, []byte{0xFF})
	case e.Tag == ber.Integer:
		for len(body) > 1 && (body[0] == 0 && body[1] < 0x80 || body[0] == 0xFF && body[1] >= 0x80) {
			body = body[1:]
		}
		return ber.Encode(e.Tag, body)
	case slices.Contains([]byte{ber.UTF8String, numeric, printable, ia5, visible}, e.Tag):
		return ber.Encode(ber.UTF8String, asUTF8(body))
	case e.Tag == universal:
		var out strings.Builder
		for ; len(body) >= 4; body = body[4:] {
			out.WriteRune(rune(body[1])<<16 | rune(body[2])<<8 | rune(body[3]))
		}
		return ber.Encode(ber.UTF8String, []byte(out.String()))
	}
	return ber.Encode(e.Tag, e.Body)
}

// asUTF8 takes what is not UTF-8 for Latin-1.
func asUTF8(s []byte) (out []byte) {
	if utf8.Valid(s) {
		return s
	}
	for _, c := range s {
		out = utf8.AppendRune(out, rune(c))
	}
	return out
}
