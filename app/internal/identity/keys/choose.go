package keys

import (
	"crypto/sha256"
	"crypto/x509"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// Several is the error for keys that FontSeal won't guess between.
type Several struct{ Certificates []*x509.Certificate }

func (Several) Error() string {
	return "there are several keys, and it is not plain which to sign with"
}

// ShortID is the start of a certificate's SHA-256 fingerprint.
func ShortID(cert *x509.Certificate) string {
	sum := sha256.Sum256(cert.Raw)
	return fmt.Sprintf("%X", sum[:4])
}

// Describe gives what tells one of a holder's certificates from another.
func Describe(cert *x509.Certificate) string {
	about := fmt.Sprintf("“%s”, %s to %s", trust.Name(cert), cert.NotBefore.Format(text.Date), cert.NotAfter.Format(text.Date))
	if !Current(cert) {
		about += ", out of date"
	}
	if trust.CheckUsage(cert, trust.CodeSigning) != nil {
		about += ", not for code signing"
	}
	return about
}

// Choose returns the index of the certificate to sign with: the only one, or the
// only one that can sign code today. Otherwise the error is a [Several].
//
// A choice, if not empty, is the user's: a certificate's name, or the start of
// its SHA-256 fingerprint.
func Choose(leaves []*x509.Certificate, choice string) (int, error) {
	var distinct []*x509.Certificate
	for _, cert := range leaves {
		if !slices.ContainsFunc(distinct, cert.Equal) {
			distinct = append(distinct, cert)
		}
	}
	chosen := slices.DeleteFunc(slices.Clone(distinct), func(c *x509.Certificate) bool { return choice != "" && !goesBy(c, choice) })
	if len(chosen) == 0 {
		return 0, Reworded(Several{distinct}, fmt.Sprintf("no key goes by “%s”", choice))
	}
	if fit := Prefer(chosen, CanSignCode); len(fit) == 1 {
		return slices.Index(leaves, fit[0]), nil
	}
	return 0, Several{chosen}
}

func goesBy(cert *x509.Certificate, choice string) bool {
	const shortest = 4 // so that a short name is not taken for a fingerprint
	digits := strings.ToUpper(strings.ReplaceAll(choice, ":", ""))
	return strings.EqualFold(trust.Name(cert), choice) || len(digits) >= shortest && strings.HasPrefix(fmt.Sprintf("%X", sha256.Sum256(cert.Raw)), digits)
}
