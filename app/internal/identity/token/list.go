//go:build cgo

package token

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/miekg/pkcs11"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

// List returns what the tokens at a URI show without a PIN. One that fails is
// reported in the error, and does not hide the rest.
func List(locator string) (all []Listing, err error) {
	u, err := parseURI(locator)
	if err != nil {
		return nil, err
	}
	tokens, err := findTokens(u)
	for _, t := range tokens {
		var listing Listing
		failure := t.open()
		if failure == nil {
			listing, failure = t.list()
			t.close()
		}
		if failure != nil {
			err = cmp.Or(err, failure)
			continue
		}
		all = append(all, listing)
	}
	return all, err
}

// ListWithPIN returns what the one token at a URI shows after a login.
func ListWithPIN(locator, pin string) (Listing, error) {
	t, _, _, err := logIn(keys.Source{Locator: locator, Secret: pin})
	if err != nil {
		return Listing{}, err
	}
	defer t.close()
	return t.list()
}

func (t *token) list() (Listing, error) {
	certs, err := t.objects(pkcs11.CKO_CERTIFICATE)
	publics, _ := t.objects(pkcs11.CKO_PUBLIC_KEY) // they only sharpen the URIs
	var fit, rest []Entry
	for i, o := range certs {
		renews := func(other object) bool {
			return keys.Current(other.cert) && (other.public == o.public || bytes.Equal(other.cert.RawSubject, o.cert.RawSubject))
		}
		sharesID := slices.ContainsFunc(slices.Concat(publics, certs), func(other object) bool {
			return other.id == o.id && other.public != o.public && (other.cert == nil || keys.ForSigner(other.cert))
		})
		entry := Entry{t.uriOf(o, sharesID), o.cert}
		isRepeat := slices.ContainsFunc(certs[:i], func(other object) bool { return other.cert.Equal(o.cert) })
		switch {
		case !keys.ForSigner(o.cert) || isRepeat:
			continue
		case keys.CanSignCode(o.cert):
			fit = append(fit, entry)
		case keys.Current(o.cert) || !slices.ContainsFunc(certs, renews):
			rest = append(rest, entry)
		}
	}
	return Listing{t.info.Label, t.uriOf(object{}, false), append(fit, rest...)}, err
}
