package keyfile

import (
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/ber"
)

// crypto/x509 refuses a key of a kind that it lacks just as it does a damaged one.
// This file tells the two apart.

var (
	errOtherKind        = errors.New("the key is neither RSA nor ECDSA on a named NIST curve, which are the kinds that sign fonts")
	errOtherCertificate = keys.Reworded(keys.ErrNoKey, "a certificate is for a key that is neither RSA nor ECDSA on a named NIST curve, and no other key is there")

	oidRSA = ber.MustOID("1.2.840.113549.1.1.1")
	oidEC  = ber.MustOID("1.2.840.10045.2.1")
)

// otherAlgorithm reports whether a key's AlgorithmIdentifier is of a kind that
// signs no font.
func otherAlgorithm(identifier ber.Element) bool {
	r := ber.NewReader(identifier.Body)
	algorithm := r.OID()
	if algorithm == oidEC {
		return otherCurve(r.Any())
	}
	return r.Err() == nil && algorithm != oidRSA
}

// otherCurve goes by ECParameters, which name a curve or spell one out.
func otherCurve(parameters ber.Element) bool {
	nist := []string{"1.3.132.0.33", "1.2.840.10045.3.1.7", "1.3.132.0.34", "1.3.132.0.35"}
	return parameters.Tag == ber.Sequence || parameters.Tag == ber.ObjectID && !slices.Contains(nist, ber.OID(parameters.Body).String())
}

// forOtherKind reports whether a certificate is for a key that signs no font.
func forOtherKind(cert []byte) bool {
	tbs := ber.NewReader(cert).Enter(ber.Sequence).Enter(ber.Sequence)
	tbs.Optional(ber.Explicit) // version
	for range 5 {              // serialNumber, signature, issuer, validity, subject
		tbs.Any()
	}
	return otherAlgorithm(tbs.Enter(ber.Sequence).Next(ber.Sequence))
}
