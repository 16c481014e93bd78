package plan

import (
	"cmp"
	"crypto"
	"crypto/x509"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/dsig"
)

// TimestampServers are public RFC 3161 servers. The first is the default.
var TimestampServers = []string{
	"http://timestamp.digicert.com",
	"http://timestamp.globalsign.com/tsa/r6advanced1",
	"http://timestamp.sectigo.com",
	"http://time.certum.pl",
	"http://timestamp.acs.microsoft.com",
}

// Digests are those that a new signature may use. The first is the default.
var Digests = []crypto.Hash{crypto.SHA256, crypto.SHA384, crypto.SHA512}

// ParseDigest returns the one of Digests with a name, or the default for "".
func ParseDigest(name string) (crypto.Hash, error) {
	unhyphenated := func(s string) string { return strings.ReplaceAll(s, "-", "") }
	for _, hash := range Digests {
		if name == "" || strings.EqualFold(unhyphenated(name), unhyphenated(hash.String())) {
			return hash, nil
		}
	}
	return 0, fmt.Errorf("the digest %q is not one of sha256, sha384 and sha512", name)
}

// TimestampServer describes a server for a request.
func TimestampServer(address string, legacy bool, proxy string) *dsig.TimestampServer {
	server := &dsig.TimestampServer{URL: cmp.Or(address, TimestampServers[0]), Proxy: proxy}
	if legacy {
		server.Kind = dsig.Authenticode
	}
	return server
}

// DefaultFallback returns the second server that goes with a first unless the user
// names one. A server of the user's own has none: nothing says that their
// signatures may go to a public one.
func DefaultFallback(first string) string {
	switch i := slices.Index(TimestampServers, cmp.Or(first, TimestampServers[0])); {
	case i < 0:
		return ""
	case i == 0:
		return TimestampServers[1]
	}
	return TimestampServers[0]
}

// SettingsFor returns the settings as they apply to a kind of key.
func SettingsFor(kind keys.Kind, s profile.Settings) profile.Settings {
	if kind.ShortLived {
		s.Timestamp = "always"
	}
	if s.TimestampURL == "" && kind.StampServer != "" {
		s.TimestampURL, s.TimestampLegacy = kind.StampServer, false
	}
	return s
}

// RequestFor returns the request that the window's settings make of an action.
// cert is the signer's, or nil for an action without one.
func RequestFor(action Action, s profile.Settings, cert *x509.Certificate) (Request, error) {
	hash, err := ParseDigest(s.Digest)
	r := Request{
		Action:      action,
		Hash:        hash,
		Unlocked:    s.Unlocked,
		Description: s.Description,
		URL:         s.URL,
		FontDetails: !s.NoFontDetails,
	}
	// A self-signed certificate gains little from a stamp, and a newcomer's first
	// signature should need no network.
	wanted := s.Timestamp == "always" || s.Timestamp == "" && cert != nil && !keys.SelfSigned(cert)
	if action == Timestamp || action.NeedsSigner() && action != CounterSign && wanted {
		r.Timestamp = TimestampServer(s.TimestampURL, s.TimestampLegacy, s.Proxy)
		second := cmp.Or(s.TimestampFallback, DefaultFallback(s.TimestampURL))
		if second != "" && second != profile.NoFallback {
			r.Timestamp.Fallback = TimestampServer(second, false, s.Proxy)
		}
	}
	return r, err
}
