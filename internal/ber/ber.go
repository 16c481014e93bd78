// Package ber walks and assembles ASN.1 without copying or re-encoding it.
//
// Signatures are checked over their exact bytes and edited around them, and
// time-stamp servers answer with indefinite lengths. encoding/asn1 and
// cryptobyte read DER alone, and package pkcs7 re-encodes what it reads.
package ber

import (
	"bytes"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
)

// MaxDepth bounds nesting. A signature with a time stamp is about 20 deep.
const MaxDepth = 48

// Identifier octets.
const (
	Boolean         = 0x01
	Integer         = 0x02
	BitString       = 0x03
	OctetString     = 0x04
	Null            = 0x05
	ObjectID        = 0x06
	UTF8String      = 0x0C
	UTCTime         = 0x17
	GeneralizedTime = 0x18
	Sequence        = 0x30
	Set             = 0x31

	Constructed = 0x20
	Implicit    = 0x80 // plus n: a primitive [n]
	Explicit    = 0xA0 // plus n: a constructed [n]
)

var (
	errCut   = errors.New("the ASN.1 data is cut off")
	errDepth = fmt.Errorf("the ASN.1 data is nested deeper than the limit of %d", MaxDepth)
)

// Element is one encoded value. The zero Element stands for an absent one.
type Element struct {
	Tag  byte
	Raw  []byte // with tag and length
	Body []byte
}

// Read splits the first element off b.
func Read(b []byte) (e Element, rest []byte, err error) { return read(b, 0) }

func read(b []byte, depth int) (Element, []byte, error) {
	const highTag, indefinite = 0x1F, 0x80
	switch {
	case depth > MaxDepth:
		return Element{}, nil, errDepth
	case len(b) < 2:
		return Element{}, nil, errCut
	case b[0] == 0 || b[0]&highTag == highTag:
		return Element{}, nil, fmt.Errorf("the ASN.1 tag %#02x is not expected", b[0])
	}
	if b[1] == indefinite && b[0]&Constructed != 0 {
		rest := b[2:]
		for !bytes.HasPrefix(rest, []byte{0, 0}) {
			var err error
			_, rest, err = read(rest, depth+1)
			if err != nil {
				return Element{}, nil, err
			}
		}
		end := len(b) - len(rest)
		return Element{b[0], b[:end+2], b[2:end]}, rest[2:], nil
	}
	start := 2
	length := uint64(b[1])
	if length >= indefinite {
		start += int(length - indefinite)
		if start == 2 || start > 6 || start > len(b) {
			return Element{}, nil, errCut
		}
		length = 0
		for _, c := range b[2:start] {
			length = length<<8 | uint64(c)
		}
	}
	if length > uint64(len(b)-start) {
		return Element{}, nil, errCut
	}
	end := start + int(length)
	return Element{b[0], b[:end:end], b[start:end:end]}, b[end:], nil
}

// Guard checks that b is well-formed all the way down and within MaxDepth. It
// goes before any parser that recurses without a bound of its own.
func Guard(b []byte) error { return guard(b, 0) }

func guard(b []byte, depth int) error {
	for len(b) > 0 {
		e, rest, err := read(b, depth)
		if err == nil && e.Tag&Constructed != 0 {
			err = guard(e.Body, depth+1)
		}
		if err != nil {
			return err
		}
		b = rest
	}
	return nil
}

// Reader reads elements in turn. After a failure it and every Reader entered
// from it yield zero values, so a parser checks Err once, at its end.
type Reader struct {
	rest []byte
	err  *error
}

// NewReader reads the elements of b.
func NewReader(b []byte) *Reader { return &Reader{b, new(error)} }

// Err returns the first failure.
func (r *Reader) Err() error { return *r.err }

// More reports whether an element is left to read.
func (r *Reader) More() bool { return *r.err == nil && len(r.rest) > 0 }

// Left returns how many bytes have not been read.
func (r *Reader) Left() int { return len(r.rest) }

// Any reads the next element.
func (r *Reader) Any() (e Element) {
	if *r.err == nil {
		e, r.rest, *r.err = Read(r.rest)
	}
	return e
}

// Next reads the next element, which must have the tag.
func (r *Reader) Next(tag byte) Element {
	e := r.Any()
	if *r.err == nil && e.Tag != tag {
		*r.err = fmt.Errorf("found the ASN.1 tag %#02x where %#02x belongs", e.Tag, tag)
		return Element{}
	}
	return e
}

// Optional reads the next element if it has the tag.
func (r *Reader) Optional(tag byte) Element {
	if r.More() && r.rest[0] == tag {
		return r.Any()
	}
	return Element{}
}

// Enter reads the next element, which must have the tag, and reads within it.
func (r *Reader) Enter(tag byte) *Reader { return r.Within(r.Next(tag)) }

// Within reads within an element that came from r.
func (r *Reader) Within(e Element) *Reader { return &Reader{e.Body, r.err} }

// OID reads an object identifier.
func (r *Reader) OID() OID { return OID(r.Next(ObjectID).Body) }

// Octets returns the content of an OCTET STRING, which BER may split in parts.
func (e Element) Octets() ([]byte, error) {
	if e.Tag == OctetString {
		return e.Body, nil
	}
	var whole []byte
	parts := NewReader(e.Raw).Enter(OctetString | Constructed)
	for parts.More() {
		whole = append(whole, parts.Next(OctetString).Body...)
	}
	return whole, parts.Err()
}

// OID is an object identifier in its encoded form, so that == compares it.
type OID string

// MustOID encodes a dotted identifier that is known to be valid.
func MustOID(dotted string) OID {
	oid, err := x509.ParseOID(dotted)
	if err != nil {
		panic(err)
	}
	encoded, _ := oid.MarshalBinary() // never fails
	return OID(encoded)
}

// String returns the dotted form.
func (o OID) String() string {
	const longest = 64 // printing a huge arc takes quadratic time
	var oid x509.OID
	if len(o) > longest || oid.UnmarshalBinary([]byte(o)) != nil {
		return "(unreadable)"
	}
	return oid.String()
}

// Encode returns the identifier as an element.
func (o OID) Encode() []byte { return Encode(ObjectID, []byte(o)) }

// Encode returns the DER element whose body is the parts, one after another.
func Encode(tag byte, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	if len(body) < 0x80 {
		return slices.Concat([]byte{tag, byte(len(body))}, body)
	}
	var length []byte
	for n := len(body); n > 0; n >>= 8 {
		length = slices.Insert(length, 0, byte(n))
	}
	return slices.Concat([]byte{tag, 0x80 | byte(len(length))}, length, body)
}

// EncodeSet is Encode with the elements in the order that DER gives a SET OF.
func EncodeSet(tag byte, elements ...[]byte) []byte {
	return Encode(tag, slices.SortedFunc(slices.Values(elements), bytes.Compare)...)
}
