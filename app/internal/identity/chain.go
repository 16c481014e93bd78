package identity

import (
	"bytes"
	"cmp"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// expiresSoon is how long before its end a certificate draws a warning.
const expiresSoon = 30 * 24 * time.Hour

// Advice is what a user should hear about a signer's certificates. Each text is a clause.
type Advice struct {
	Warnings []string // before signing

	// Note is shown only when the identity is added or looked at. Outside Windows,
	// most computers lack the roots for code signing, so as a warning it would never end.
	Note string

	// NeedsIssuer is the certificate whose issuer is missing, out of date or wrong,
	// or nil. The right intermediate mends that, and its warning comes first.
	NeedsIssuer *x509.Certificate

	mayBeRoot bool // the issuer that is missing may be a root that customers have
}

// Assess judges a signer's certificates as a customer will, who has the roots
// but no intermediate other than those in the signature. known is as from
// [Identity.Known].
func Assess(kind keys.Kind, known []*x509.Certificate, roots func() *trust.Pool) (a Advice) {
	leaf := known[0]
	chain := slices.Clone(known)
	if !keys.SelfSigned(leaf) {
		a = assessChain(known, roots())
		path := roots().Chain(leaf, known[1:], trust.CodeSigning, time.Now()).Certificates
		if root := path[len(path)-1]; !slices.ContainsFunc(known, root.Equal) {
			chain = append(chain, root)
		}
	}
	if left := time.Until(leaf.NotAfter); left > 0 && left < expiresSoon && !kind.ShortLived {
		a.Warnings = append(a.Warnings, fmt.Sprintf("the certificate of “%s” expires on %s; a signature without a time stamp ends with it",
			trust.Name(leaf), leaf.NotAfter.Format(text.Date)))
	}
	for _, cert := range chain {
		if weakness := trust.KeyWeakness(cert); weakness != "" {
			a.Warnings = append(a.Warnings, weakness+", so customers will be warned that your signatures are weak")
		}
	}
	if err := trust.CheckUsage(leaf, trust.CodeSigning); err != nil {
		a.Warnings = append(a.Warnings, err.Error()+", so nobody will trust its signatures")
	}
	return a
}

func assessChain(known []*x509.Certificate, roots *trust.Pool) Advice {
	const unconfirmed = ", so customers can't confirm your signatures"
	leaf := known[0]
	at := time.Now()
	if !keys.Current(leaf) { // which is said elsewhere
		at = leaf.NotBefore
	}
	here := roots.Chain(leaf, known[1:], trust.CodeSigning, at)
	// An intermediate that is trusted on this computer is not on a customer's.
	rooted := here.Anchored && keys.SelfSigned(here.Certificates[len(here.Certificates)-1])
	if rooted && here.Problem == nil {
		return Advice{}
	}

	if errors.Is(here.Problem, errors.ErrUnsupported) {
		return Advice{Warnings: []string{here.Problem.Error() + unconfirmed}}
	}

	path := here.Certificates
	if !rooted {
		path = (*trust.Pool)(nil).Chain(leaf, known[1:], trust.CodeSigning, at).Certificates
	}
	for i, cert := range path[1:] {
		if err := (trust.Chain{Certificates: path[i+1 : i+2]}).ValidAt(at); err != nil && !keys.SelfSigned(cert) {
			return Advice{NeedsIssuer: path[i], Warnings: []string{"the intermediate " + strings.TrimPrefix(err.Error(), "the ") + unconfirmed}}
		}
	}
	top := path[len(path)-1]
	issuer := trust.Name(&x509.Certificate{Subject: top.Issuer})
	namesake := func(c *x509.Certificate) bool { return bytes.Equal(c.RawSubject, top.RawIssuer) && !c.Equal(top) }
	switch {
	case keys.SelfSigned(top):
	case slices.ContainsFunc(known, namesake):
		return Advice{NeedsIssuer: top, Warnings: []string{fmt.Sprintf("the intermediate certificate “%s” is the wrong one: it has the name of the issuer of “%s” but another key", issuer, trust.Name(top)) + unconfirmed}}
	case soundsLikeRoot(issuer) && (top != leaf || len(leaf.IssuingCertificateURL) == 0):
	case top == leaf:
		return Advice{NeedsIssuer: top, Warnings: []string{fmt.Sprintf("the intermediate certificate “%s”, which issued “%s”, is missing", issuer, trust.Name(top)) + unconfirmed}}
	default:
		return Advice{NeedsIssuer: top, mayBeRoot: true, Warnings: []string{fmt.Sprintf(
			"the certificate “%s”, which issued “%s”, is missing; unless it is a root that customers have, they can't confirm your signatures", issuer, trust.Name(top))}}
	}

	var a Advice
	if !rooted {
		a.Note = fmt.Sprintf("its root, “%s”, is not trusted on this computer; only customers who have that root can confirm your signatures", issuer)
		trusting := new(trust.Pool)
		_ = trusting.Add(top.Raw) // it has been parsed
		here = trusting.Chain(leaf, known[1:], trust.CodeSigning, at)
	}
	if here.Problem != nil && cmp.Or(trust.CheckUsage(leaf, trust.CodeSigning), trust.CheckKey(leaf)) == nil {
		a.Warnings = []string{here.Problem.Error() + unconfirmed}
	}
	return a
}

// soundsLikeRoot goes by an issuer's name, since a certificate does not say whether
// its issuer is a root. Most roots are called one; Certum's are not.
func soundsLikeRoot(name string) bool {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	has := func(wanted ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(wanted, strings.TrimSuffix(word, "ca")) })
	}
	return has("root") && !has("intermediate", "issuing", "issuer", "sub", "subordinate")
}
