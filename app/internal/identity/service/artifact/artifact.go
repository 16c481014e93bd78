// Package artifact signs with Azure Artifact Signing, whose certificate lasts
// three days and is replaced daily, key included. Azure has no Go client for it,
// so this one follows its specification of 2024-06-15, on the library's pipeline.
package artifact

import (
	"bytes"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service"
	"github.com/fontseal/fontseal/app/internal/identity/service/azure"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

const (
	scheme   = "azure-signing:"
	name     = "Azure Artifact Signing"
	resource = "https://codesigning.azure.net"

	// chainLife is how long a certificate is used before it is fetched again, as
	// it must be in a window that stays open for days.
	chainLife = 10 * time.Minute
)

// Kind is that of azure-signing:https://HOST/ACCOUNT/PROFILE.
var Kind = keys.Kind{
	Scheme: scheme, Place: "in " + name, Secret: "access token", SecretOptional: true, Metered: true,
	ShortLived: true, StampServer: "http://timestamp.acs.microsoft.com", Open: open,
}

// Locator names a certificate profile. tenant may be empty.
func Locator(endpoint, account, profile, tenant string) string {
	return scheme + azure.Compose(endpoint, tenant, account, profile)
}

// key is a keys.Key.
type key struct {
	client

	mu      sync.Mutex
	chain   []*x509.Certificate // from the leaf to the root
	fetched time.Time

	// early holds signatures that came from the next certificate's key. What is
	// signed names no certificate, so each serves when its font is signed anew.
	early map[earlyKey][]byte
}

type earlyKey struct{ certificate, digest string }

func open(ctx context.Context, source keys.Source) (keys.Key, error) {
	address, err := azure.ParseAddress(source.Locator[len(scheme):])
	if err != nil {
		return nil, err
	}
	if len(address.Path) != 2 {
		return nil, errors.New("name the account and the certificate profile, as in https://REGION.codesigning.azure.net/ACCOUNT/PROFILE")
	}
	connection, err := azure.Service{Name: name, Resource: resource, Advise: advise}.Connect(address, source)
	if err != nil {
		return nil, err
	}
	k := &key{client: newClient(connection, address), early: map[earlyKey][]byte{}}
	if _, err := k.Signer(ctx); err != nil { // signs in now, while Cancel works
		_ = k.Close()
		return nil, err
	}
	return k, nil
}

func (k *key) Locator() string { return scheme + k.address.String() }

func (k *key) Signer(ctx context.Context) (dsig.Signer, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	// Round drops the monotonic clock, which stands still while a laptop sleeps.
	if k.chain == nil || time.Now().Round(0).Sub(k.fetched) > chainLife || !keys.Current(k.chain[0]) {
		chain, err := k.certificates(ctx)
		if err == nil {
			err = k.adopt(chain)
		}
		if err != nil {
			return dsig.Signer{}, err
		}
	}
	leaf := k.chain[0]
	return service.Signer(k.chain, func(algorithm service.Algorithm, digest []byte) ([]byte, error) {
		return k.signAs(ctx, leaf, algorithm, digest)
	}), nil
}

// adopt switches to a new certificate, if it is for the signer whom the user was shown.
func (k *key) adopt(chain []*x509.Certificate) error {
	if k.chain != nil && !bytes.Equal(k.chain[0].RawSubject, chain[0].RawSubject) && !trust.SameSigner(k.chain, chain) {
		return fmt.Errorf("the profile now signs as “%s”, and no longer as “%s”; check it in Azure", trust.Name(chain[0]), trust.Name(k.chain[0]))
	}
	k.chain = chain
	k.fetched = time.Now()
	return nil
}

// signAs gives keys.ErrCertificateChanged if the service has moved on from leaf.
func (k *key) signAs(ctx context.Context, leaf *x509.Certificate, algorithm service.Algorithm, digest []byte) ([]byte, error) {
	k.mu.Lock()
	paid := earlyKey{string(leaf.Raw), string(digest)}
	signature := k.early[paid]
	delete(k.early, paid)
	k.mu.Unlock()
	if signature != nil {
		return signature, nil
	}
	signed, err := k.sign(ctx, algorithm.Name("RS", "ES"), digest)
	if err != nil || keys.Verifies(leaf.PublicKey, algorithm.Hash, digest, signed.Signature) {
		return signed.Signature, err
	}
	chain, err := readChain([]byte(signed.SigningCertificate))
	if err != nil { // the answer need not name the certificate
		if chain, err = k.certificates(ctx); err != nil {
			return nil, err
		}
	}
	if !keys.Verifies(chain[0].PublicKey, algorithm.Hash, digest, signed.Signature) {
		return nil, errors.New("the signature from " + name + " does not match the profile's certificate; try again later")
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if err := k.adopt(chain); err != nil {
		return nil, err
	}
	k.early[earlyKey{string(chain[0].Raw), string(digest)}] = signed.Signature
	return nil, keys.ErrCertificateChanged
}

func advise(r service.Refusal) string {
	switch {
	case r.Mentions("disabled") || r.Mentions("suspended") || r.Mentions("revoked"):
		return "the certificate profile or its account is disabled; check both, and the subscription, in Azure"
	case r.Mentions("expired"):
		return "the profile's identity validation may have expired; renew it in Azure"
	case r.Status == http.StatusForbidden: // the service does not say which
		return name + " refused you; check that the address names the account's own region, that the account and profile " +
			"are spelled right, and that you have the role “Artifact Signing Certificate Profile Signer”"
	case r.Status == http.StatusNotFound:
		return name + " has no such account or profile in this region; check all three in the address"
	case r.Status == 0:
		return name + " did not sign; check in Azure that the profile is active and its identity validation current"
	}
	return ""
}
