package keys

import (
	"context"
	"crypto/x509"
	"slices"

	"github.com/fontseal/fontseal/dsig"
)

// Unlocked is a key that is ready to sign, for Close when done. The zero value
// serves an action that needs no key.
type Unlocked struct {
	// Signer is the key and its certificates as they were on unlocking, to show
	// and to check. Sign through a Batch, which gets them afresh.
	dsig.Signer

	Kind Kind

	// Root is the authority at the top of the certificates, if it was among those
	// given. It goes into no signature.
	Root *x509.Certificate

	// Secret is the password, PIN or token that opened the key. It is kept only so
	// that a release can be searched for it.
	Secret string

	held Key // nil for a key in memory
}

// InFile is the kind of a key that FontSeal itself holds.
var InFile = Kind{Secret: "password"}

// InMemory returns a key from a file as an Unlocked one.
func InMemory(signer dsig.Signer) Unlocked { return Unlocked{Signer: signer, Kind: InFile} }

// Unlock opens a key of this kind. Intermediates among the source's certificates
// join those that the key comes with.
func (k Kind) Unlock(ctx context.Context, source Source) (Unlocked, error) {
	held, err := k.Open(ctx, source)
	if err != nil {
		return Unlocked{}, err
	}
	u := Unlocked{Kind: k, Secret: source.Secret, held: held}
	if u.Signer, err = held.Signer(context.WithoutCancel(ctx)); err == nil && len(u.Certificates) == 0 {
		err = ErrNoCertificate
	}
	if err != nil {
		u.Close()
		return Unlocked{}, err
	}
	return u.With(source.Certificates), nil
}

// With returns the key with those of certs that lie above its certificate.
func (u Unlocked) With(certs []*x509.Certificate) Unlocked {
	all := slices.Concat(u.Known(), certs)
	u.Certificates = ChainOf(all[0], all)
	u.Root = RootOf(u.Certificates, all)
	return u
}

// Known returns the certificates, and then the root if there is one.
func (u Unlocked) Known() []*x509.Certificate {
	if u.Root == nil {
		return u.Certificates
	}
	return append(slices.Clip(u.Certificates), u.Root)
}

// Locator says where the key stays, or is empty for one in memory.
func (u Unlocked) Locator() string {
	if u.held == nil {
		return ""
	}
	return u.held.Locator()
}

// Close ends the session with a token or a service, if there is one.
func (u Unlocked) Close() {
	if u.held != nil {
		_ = u.held.Close() // it may be gone already
	}
}
