// Package vault signs with a certificate that is kept in Azure Key Vault.
package vault

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/Azure/azure-sdk-for-go/sdk/security/keyvault/azcertificates"
	"github.com/Azure/azure-sdk-for-go/sdk/security/keyvault/azkeys"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service"
	"github.com/fontseal/fontseal/app/internal/identity/service/azure"
	"github.com/fontseal/fontseal/dsig"
)

const (
	scheme = "azure-vault:"
	name   = "Azure Key Vault"
)

// Kind is that of azure-vault:https://HOST/certificates/NAME, which a version
// may follow.
var Kind = keys.Kind{Scheme: scheme, Place: "in " + name, Secret: "access token", SecretOptional: true, Metered: true, Open: open}

// Locator names a certificate of a vault. tenant may be empty.
func Locator(vault, certificate, tenant string) string {
	return scheme + azure.Compose(vault, tenant, "certificates", certificate)
}

// key is a keys.Key.
type key struct {
	*azure.Connection
	address       azure.Address
	client        *azkeys.Client
	name, version string
	chain         []*x509.Certificate
}

func open(ctx context.Context, source keys.Source) (keys.Key, error) {
	address, err := azure.ParseAddress(source.Locator[len(scheme):])
	if err != nil {
		return nil, err
	}
	if n := len(address.Path); n < 2 || n > 3 || !strings.EqualFold(address.Path[0], "certificates") {
		return nil, errors.New("name a certificate of the vault, as in https://VAULT.vault.azure.net/certificates/NAME")
	}
	k := &key{address: address}
	if k.Connection, err = (azure.Service{Name: name, Resource: resource(address.Host), Advise: advise}).Connect(address, source); err != nil {
		return nil, err
	}
	// The credential asks for a vault's token whatever the challenge says, so the
	// library's own check adds nothing, and it would refuse a private host name.
	k.client, err = azkeys.NewClient(address.Endpoint(), k.Credential, &azkeys.ClientOptions{ClientOptions: k.Options, DisableChallengeResourceVerification: true})
	if err == nil {
		err = k.load(ctx, source.Certificates)
	}
	if err != nil {
		_ = k.Close()
		return nil, err
	}
	return k, nil
}

// resource returns whom a token must be for. Each national cloud has its own.
func resource(host string) string {
	for _, cloud := range []string{"vault.azure.cn", "vault.usgovcloudapi.net"} {
		if strings.HasSuffix(host, "."+cloud) {
			return "https://" + cloud
		}
	}
	return "https://vault.azure.net"
}

// load gets the certificate, and with it the version of the key that it is for.
// The vault gives no intermediates.
func (k *key) load(ctx context.Context, given []*x509.Certificate) error {
	client, err := azcertificates.NewClient(k.address.Endpoint(), k.Credential, &azcertificates.ClientOptions{ClientOptions: k.Options, DisableChallengeResourceVerification: true})
	if err != nil {
		return err
	}
	var found azcertificates.GetCertificateResponse
	if err := k.Ask(ctx, func() (err error) {
		found, err = client.GetCertificate(ctx, k.address.Path[1], strings.Join(k.address.Path[2:], ""), nil)
		return err
	}); err != nil {
		return err
	}
	leaf, err := x509.ParseCertificate(found.CER)
	switch {
	case err != nil || found.KID == nil:
		return errors.New("no readable certificate has that name in " + name + "; if you are waiting for an authority, merge its answer in the vault first")
	case found.Attributes != nil && found.Attributes.Enabled != nil && !*found.Attributes.Enabled:
		return errors.New("the certificate is disabled in " + name + "; enable it there")
	}
	kid, err := azure.ParseAddress(string(*found.KID))
	if err != nil || kid.Host != k.address.Host || len(kid.Path) != 3 {
		return fmt.Errorf("the vault says that the certificate's key is not at %s, and your token goes nowhere else; use the vault's own address", k.address.Host)
	}
	k.name = kid.Path[1]
	k.version = kid.Path[2]
	k.chain = keys.ChainFor(leaf.PublicKey, append([]*x509.Certificate{leaf}, given...))
	if k.chain == nil {
		return errors.New("the certificate's key is neither RSA nor ECDSA, which are the kinds that sign fonts")
	}
	return nil
}

func (k *key) Locator() string { return scheme + k.address.String() }

func (k *key) Signer(ctx context.Context) (dsig.Signer, error) {
	return service.Signer(k.chain, func(algorithm service.Algorithm, digest []byte) ([]byte, error) {
		var signed azkeys.SignResponse
		err := k.Spend(ctx, func() (err error) {
			signed, err = k.client.Sign(ctx, k.name, k.version, azkeys.SignParameters{Algorithm: new(azkeys.SignatureAlgorithm(algorithm.Name("RS", "ES"))), Value: digest}, nil)
			return err
		})
		if err != nil || !algorithm.ECDSA {
			return signed.Result, err
		}
		return keys.ECDSAToDER(signed.Result)
	}), nil
}

func advise(r service.Refusal) string {
	switch {
	case r.Mentions("disabled") && !r.Mentions("network"):
		return "the key is disabled in " + name + "; enable it there"
	case r.Mentions("expired"):
		return "the key has expired in " + name + "; renew the certificate there"
	case r.Mentions("firewall") || r.Mentions("network") || r.Code == "ForbiddenByConnection":
		return name + " does not let this computer in; allow its address under the vault's Networking"
	case r.Status == http.StatusForbidden:
		return name + " refused you; ask for the roles “Key Vault Crypto User” and “Key Vault Certificate User”"
	case r.Status == http.StatusNotFound:
		return name + " has no such certificate or key; check the vault and the name"
	}
	return ""
}
