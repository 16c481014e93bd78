// Package token signs with keys on hardware tokens and smart cards, through
// their PKCS#11 drivers. A key is named by a pkcs11: URI (RFC 7512).
package token

import (
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

// Kind is that of a key on a token. Opening one tries the PIN once, exactly as
// given, and only when a single token matches.
var Kind = keys.Kind{Scheme: scheme, Place: "on a token", Secret: "PIN", Open: open}

// Listing is a token that is plugged in, with the signers' certificates that it shows.
type Listing struct {
	Label   string
	URI     string
	Entries []Entry // those that can sign code today come first
}

// Entry is a certificate on a token.
type Entry struct {
	URI         string
	Certificate *x509.Certificate
}

// MayHideMore reports whether it is worth logging in to look again: some tokens
// show a certificate only then.
func (l Listing) MayHideMore() bool {
	return len(l.Entries) == 0 || !keys.CanSignCode(l.Entries[0].Certificate)
}

// InModule returns the URI for all the tokens of a driver, or of all the
// well-known drivers if module is empty.
func InModule(module string) string { return uri{"module-path": module}.String() }
