//go:build cgo

package token

import (
	"bytes"
	"cmp"
	"context"
	"crypto"
	"crypto/ecdsa"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"slices"

	"github.com/miekg/pkcs11"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/internal/ber"
)

func open(_ context.Context, source keys.Source) (keys.Key, error) {
	t, u, pin, err := logIn(source)
	if err != nil {
		return nil, err
	}
	k, err := t.choose(u, source)
	if err != nil {
		t.close()
		return nil, err
	}
	k.pin = pin
	k.queue = newQueue()
	return k, nil
}

// contents is what a token holds, with the certificates that were given beside it.
type contents struct {
	privates, publics, certs []object
	given                    []*x509.Certificate
}

// choose finds the one key that the URI allows and a certificate is known for.
func (t *token) choose(u uri, source keys.Source) (*key, error) {
	privates, privatesErr := t.objects(pkcs11.CKO_PRIVATE_KEY)
	publics, publicsErr := t.objects(pkcs11.CKO_PUBLIC_KEY)
	certs, certsErr := t.objects(pkcs11.CKO_CERTIFICATE)
	if err := cmp.Or(privatesErr, publicsErr, certsErr); err != nil {
		return nil, err
	}
	c := contents{privates, publics, certs, slices.DeleteFunc(slices.Clone(source.Certificates), keys.Attestation)}
	c.pair()

	var (
		found []*key
		bare  bool // a key is allowed, but has no certificate
	)
	for _, private := range c.privates {
		leaf := c.leafFor(private, u)
		// A stored identity is its certificate's holder, wherever a renewal has put the key.
		wanted := c.names(u, private)
		if source.Stored && leaf != nil && len(c.given) > 0 {
			wanted = keys.Holds(leaf, c.given[0].PublicKey) || bytes.Equal(leaf.RawSubject, c.given[0].RawSubject) && !keys.Current(c.given[0])
		}
		switch {
		case wanted && leaf == nil:
			bare = true
		case wanted:
			found = append(found, &key{token: t, object: private, certs: append([]*x509.Certificate{leaf}, c.all()...)})
		}
	}
	switch {
	case len(found) == 0 && bare:
		return nil, keys.Reworded(keys.ErrNoCertificate, "the token holds the key but no certificate for it; add the certificate's file")
	case len(found) == 0 && source.Stored:
		return nil, errors.New("the token no longer holds this identity's key; add the one that it has as a new identity")
	case len(found) == 0:
		return nil, errors.New("the token has no such key")
	}
	found = keys.Prefer(found, func(k *key) bool { return keys.Current(k.certs[0]) })
	found = keys.Prefer(found, func(k *key) bool { return slices.ContainsFunc(c.given, k.certs[0].Equal) })
	var leaves []*x509.Certificate
	for _, k := range found {
		leaves = append(leaves, k.certs[0])
	}
	chosen, err := keys.Choose(leaves, source.Choice)
	return found[chosen], err
}

func (c *contents) all() []*x509.Certificate {
	all := slices.Clone(c.given)
	for _, o := range c.certs {
		all = append(all, o.cert)
	}
	return all
}

// pair finds the public half of each private key that does not show its own. It
// never signs to find out, which may cost a touch or a fee; a wrong guess is caught
// when the first signature is checked.
func (c *contents) pair() {
	var unpaired []*object
	for i := range c.privates {
		private := &c.privates[i]
		for _, others := range [][]object{c.publics, c.certs} {
			kin := slices.DeleteFunc(slices.Clone(others), func(o object) bool {
				return o.public == "" || o.id != private.id || o.id == "" && o.label != private.label || o.cert != nil && !keys.ForSigner(o.cert)
			})
			kin = keys.Prefer(kin, func(o object) bool { return o.cert == nil || keys.Current(o.cert) })
			kin = keys.Prefer(kin, func(o object) bool { return o.label == private.label })
			if private.public == "" && len(kin) > 0 {
				private.public = kin[0].public
			}
		}
		if private.public == "" {
			unpaired = append(unpaired, private)
		}
	}
	var spare []string
	for _, cert := range c.all() {
		public := publicHalf(cert.PublicKey)
		if keys.ForSigner(cert) && !slices.Contains(spare, public) && !slices.ContainsFunc(c.privates, func(o object) bool { return o.public == public }) {
			spare = append(spare, public)
		}
	}
	if len(unpaired) == 1 && len(spare) == 1 {
		unpaired[0].public = spare[0]
	}
}

// names reports whether a URI names a private key, by the ID and label of any
// object that goes with it. They often differ from the key's own.
func (c *contents) names(u uri, private object) bool {
	own := append(slices.DeleteFunc(slices.Concat(c.publics, c.certs), func(o object) bool { return o.public == "" || o.public != private.public }), private)
	return slices.ContainsFunc(own, func(o object) bool { return u.allows("id", o.id) }) &&
		slices.ContainsFunc(own, func(o object) bool { return u.allows("object", o.label) })
}

// leafFor returns a key's certificate, or nil. Among the current ones, one that
// was given wins, and then one that the URI names.
func (c *contents) leafFor(private object, u uri) *x509.Certificate {
	own := slices.DeleteFunc(c.all(), func(cert *x509.Certificate) bool {
		return private.public == "" || publicHalf(cert.PublicKey) != private.public
	})
	if len(own) == 0 {
		return nil
	}
	own = keys.Prefer(own, keys.Current)
	own = keys.Prefer(own, func(cert *x509.Certificate) bool { return slices.ContainsFunc(c.given, cert.Equal) })
	own = keys.Prefer(own, func(cert *x509.Certificate) bool {
		return keys.CanSignCode(cert) && slices.ContainsFunc(c.certs, func(o object) bool {
			return o.cert == cert && u.allows("id", o.id) && u.allows("object", o.label)
		})
	})
	return keys.ChainFor(own[0].PublicKey, own)[0]
}

// publicHalf returns what tells one key from another: an RSA modulus or a point on
// a curve.
func publicHalf(key crypto.PublicKey) string {
	switch key := key.(type) {
	case *rsa.PublicKey:
		return string(key.N.Bytes())
	case *ecdsa.PublicKey:
		point, _ := key.Bytes() // a certificate's is valid
		return string(point)
	}
	return ""
}

func (t *token) publicHalf(handle pkcs11.ObjectHandle) string {
	if modulus := bytes.TrimLeft(t.attribute(handle, pkcs11.CKA_MODULUS), "\x00"); len(modulus) > 0 {
		return string(modulus)
	}
	// The standard wraps a point in an OCTET STRING; some drivers don't. A bare one
	// starts with that tag too, so the length must tell.
	point := t.attribute(handle, pkcs11.CKA_EC_POINT)
	if wrapped, _, err := ber.Read(point); err == nil && !slices.Contains([]int{65, 97, 133}, len(point)) {
		return string(wrapped.Body)
	}
	return string(point)
}
