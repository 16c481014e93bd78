package keys

import (
	"context"

	"github.com/fontseal/fontseal/dsig"
)

// Unlocked is a key that is ready to sign, for Close when done. The zero value
// serves an action that needs no key.
type Unlocked struct {
	// Signer is the key and its certificates as they were on unlocking. Sign
	// through a Batch, which gets them afresh.
	dsig.Signer

	Kind Kind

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
	u := Unlocked{Signer: dsig.Signer{Certificates: source.Certificates}, Kind: k, held: held}
	if u.Signer, err = u.current(ctx); err != nil {
		u.Close()
		return Unlocked{}, err
	}
	return u, nil
}

func (u Unlocked) current(ctx context.Context) (dsig.Signer, error) {
	signer, err := u.held.Signer(ctx)
	switch {
	case err != nil:
		return dsig.Signer{}, err
	case len(signer.Certificates) == 0:
		return dsig.Signer{}, ErrNoCertificate
	}
	signer.Certificates = ChainOf(signer.Certificates[0], u.Certificates, signer.Certificates)
	return signer, nil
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
