package trust

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/internal/ber"
)

// This file applies the name constraints that crypto/x509 skips (RFC 5280, section
// 4.2.1.10). The one that matters is on a directory name, such as a subject.

var (
	oidAltNames        = asn1.ObjectIdentifier{2, 5, 29, 17}
	oidNameConstraints = asn1.ObjectIdentifier{2, 5, 29, 30}
)

// The tags of a GeneralName.
const (
	otherName     = ber.Explicit
	emailName     = ber.Implicit + 1
	dnsName       = ber.Implicit + 2
	directoryName = ber.Explicit + 4
	uriName       = ber.Implicit + 6
	ipName        = ber.Implicit + 7
)

func knownToX509(name ber.Element) bool {
	return slices.Contains([]byte{emailName, dnsName, uriName, ipName}, name.Tag)
}

// subtrees holds an authority's constraints on the other forms of name.
type subtrees struct{ permitted, excluded []ber.Element }

var errNameUnchecked = errors.New("a name or a constraint has a form that can't be checked")

func subtreesOf(authority *x509.Certificate) (s subtrees, err error) {
	value := extension(authority, oidNameConstraints)
	if value == nil {
		return s, nil
	}
	fields := ber.NewReader(value).Enter(ber.Sequence)
	read := func(tag byte) (bases []ber.Element) {
		for list := fields.Within(fields.Optional(tag)); list.More(); {
			subtree := list.Enter(ber.Sequence)
			bases = append(bases, subtree.Any())
			if subtree.More() { // a minimum or a maximum, which RFC 5280 forbids
				err = errNameUnchecked
			}
		}
		return slices.DeleteFunc(bases, knownToX509)
	}
	s.permitted = read(ber.Explicit)
	s.excluded = read(ber.Explicit + 1)
	if fields.Err() != nil {
		return s, errNameUnchecked
	}
	return s, err
}

func (s subtrees) empty() bool { return len(s.permitted)+len(s.excluded) == 0 }

// checkNames holds the certificates below an authority to its subtrees.
func checkNames(authority *x509.Certificate, below []*x509.Certificate) error {
	limits, err := subtreesOf(authority)
	if err != nil {
		return fmt.Errorf("the name constraints of “%s” can't be applied: %w", Name(authority), err)
	}
	if limits.empty() {
		return nil
	}
	for i, cert := range below {
		if i > 0 && selfIssued(cert) { // an authority's new key, certified with its old one
			continue
		}
		if err := limits.allow(cert); err != nil {
			return fmt.Errorf("“%s” may not certify “%s”: %w", Name(authority), Name(cert), err)
		}
	}
	return nil
}

func (s subtrees) allow(cert *x509.Certificate) error {
	var names []ber.Element
	if len(cert.Subject.Names) > 0 {
		names = append(names, ber.Element{Tag: directoryName, Body: cert.RawSubject})
	}
	if value := extension(cert, oidAltNames); value != nil {
		list := ber.NewReader(value).Enter(ber.Sequence)
		for list.More() {
			names = append(names, list.Any())
		}
		if list.Err() != nil {
			return errNameUnchecked
		}
	}
	if len(names)*(len(s.permitted)+len(s.excluded)) > maxNameComparisons {
		return errors.New("there are too many names and constraints to compare")
	}
	for _, name := range names {
		limited, permitted, err := findName(name, s.permitted)
		if err != nil {
			return err
		}
		_, excluded, err := findName(name, s.excluded)
		if err != nil {
			return err
		}
		if limited && !permitted || excluded {
			return errors.New("the name is outside its name constraints")
		}
	}
	return nil
}

// maxNameComparisons bounds the work for one certificate. Real ones need a few.
const maxNameComparisons = 4096

// findName reports whether any of the bases has the name's form, and whether the
// name lies within one of those.
func findName(name ber.Element, bases []ber.Element) (limited, within bool, err error) {
	for _, base := range bases {
		if !sameForm(name, base) {
			continue
		}
		if name.Tag != directoryName {
			return true, false, errNameUnchecked
		}
		limited = true
		parts, err := comparableParts(name.Body)
		if err != nil {
			return true, false, err
		}
		prefix, err := comparableParts(base.Body)
		if err != nil {
			return true, false, err
		}
		if len(prefix) <= len(parts) && slices.Equal(parts[:len(prefix)], prefix) {
			return true, true, nil
		}
	}
	return limited, false, nil
}

// sameForm tells one otherName from another by its type.
func sameForm(a, b ber.Element) bool {
	return a.Tag == b.Tag && (a.Tag != otherName || ber.NewReader(a.Body).OID() == ber.NewReader(b.Body).OID())
}

// comparableParts returns each part of a directory name as OpenSSL compares it:
// whatever its type of string, the case of its ASCII letters and its extra spaces.
func comparableParts(der []byte) (parts []string, err error) {
	var name pkix.RDNSequence
	if _, err := asn1.Unmarshal(der, &name); err != nil {
		return nil, errNameUnchecked
	}
	for _, part := range name {
		var attributes []string
		for _, attribute := range part {
			value, isText := attribute.Value.(string)
			if !isText {
				return nil, errNameUnchecked
			}
			words := strings.FieldsFunc(strings.Map(lowerASCII, value), isASCIISpace)
			attributes = append(attributes, fmt.Sprintf("%s=%q", attribute.Type, words))
		}
		slices.Sort(attributes)
		parts = append(parts, strings.Join(attributes, "+"))
	}
	return parts, nil
}

func isASCIISpace(r rune) bool { return strings.ContainsRune(" \t\n\v\f\r", r) }

func lowerASCII(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		return r + 'a' - 'A'
	}
	return r
}
