package trust

import (
	"crypto/x509"
	"encoding/asn1"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/internal/ber"
)

// Usage is what a certificate is asked to be good for.
type Usage int

// The usages that signatures need.
const (
	CodeSigning Usage = iota
	TimeStamping

	listSigning // of Microsoft's list of roots
)

var usages = map[Usage]struct {
	words string
	oid   ber.OID
}{
	CodeSigning:  {"code signing", ber.MustOID("1.3.6.1.5.5.7.3.3")},
	TimeStamping: {"time stamping", ber.MustOID("1.3.6.1.5.5.7.3.8")},
	listSigning:  {"signing lists of roots", ber.MustOID("1.3.6.1.4.1.311.10.3.9")},
}

var (
	oidAnyUsage    = ber.MustOID("2.5.29.37.0")
	oidListSigning = asn1.ObjectIdentifier{1, 3, 6, 1, 4, 1, 311, 10, 3, 9}

	// Certificates of 2000 and 2001 state individual or commercial code signing
	// in keyUsageRestriction, which extended key usages replaced.
	oidUsageRestriction = asn1.ObjectIdentifier{2, 5, 29, 4}
	oldCodeSigning      = []ber.OID{ber.MustOID("1.3.6.1.4.1.311.2.1.21"), ber.MustOID("1.3.6.1.4.1.311.2.1.22"), usages[CodeSigning].oid}
)

// String returns the usage in plain words.
func (u Usage) String() string { return usages[u].words }

// statedBy reports whether a certificate lists the usage by name.
func (u Usage) statedBy(cert *x509.Certificate) bool {
	switch u {
	case TimeStamping:
		return slices.Contains(cert.ExtKeyUsage, x509.ExtKeyUsageTimeStamping)
	case listSigning:
		return slices.ContainsFunc(cert.UnknownExtKeyUsage, oidListSigning.Equal)
	default:
		return slices.Contains(cert.ExtKeyUsage, x509.ExtKeyUsageCodeSigning) || !hasExtendedUsages(cert) && statesOldCodeSigning(cert)
	}
}

func hasExtendedUsages(cert *x509.Certificate) bool {
	return len(cert.ExtKeyUsage) > 0 || len(cert.UnknownExtKeyUsage) > 0
}

func statesOldCodeSigning(cert *x509.Certificate) bool {
	sets := ber.NewReader(extension(cert, oidUsageRestriction)).Enter(ber.Sequence).Enter(ber.Sequence)
	for sets.More() {
		for set := sets.Enter(ber.Sequence); set.More(); {
			if slices.Contains(oldCodeSigning, set.OID()) {
				return true
			}
		}
	}
	return false
}

// extension returns an extension's value, or nil if the certificate lacks it.
func extension(cert *x509.Certificate, id asn1.ObjectIdentifier) []byte {
	for _, e := range cert.Extensions {
		if e.Id.Equal(id) {
			return e.Value
		}
	}
	return nil
}

// CheckUsage returns an error unless a certificate itself allows a usage. The
// usage must be listed: "any purpose", or no list at all, is not enough.
func CheckUsage(cert *x509.Certificate, usage Usage) error {
	const signs = x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment
	if !usage.statedBy(cert) || cert.KeyUsage != 0 && cert.KeyUsage&signs == 0 {
		return fmt.Errorf("the certificate of “%s” is not for %s", Name(cert), usage)
	}
	// A signer who could stamp could back-date their own signatures.
	if usage == TimeStamping && CodeSigning.statedBy(cert) {
		return fmt.Errorf("the certificate of “%s” is for code signing too, so its time stamps prove nothing", Name(cert))
	}
	return nil
}
