// Package awskms signs with a key in AWS KMS, whose certificate the user supplies.
package awskms

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"net/url"
	"strings"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/aws/arn"
	"github.com/aws/aws-sdk-go-v2/service/kms"
	"github.com/aws/aws-sdk-go-v2/service/kms/types"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/identity/service"
	"github.com/fontseal/fontseal/dsig"
)

const (
	scheme = "aws-kms:"
	name   = "AWS KMS"
)

// Kind is that of aws-kms:KEY, where KEY is an ID, an ARN or alias/NAME.
// ?region=REGION&profile=NAME may follow.
var Kind = keys.Kind{Scheme: scheme, Place: "in " + name, Metered: true, Open: open}

// Address names a key, and how to reach it. Empty fields are left to AWS's usual
// variables and files.
type Address struct{ Key, Region, Profile string }

// Locator returns the address as --key takes it.
func (a Address) Locator() string {
	query := url.Values{}
	if a.Region != "" && !arn.IsARN(a.Key) {
		query.Set("region", a.Region)
	}
	if a.Profile != "" {
		query.Set("profile", a.Profile)
	}
	return strings.TrimSuffix(scheme+a.Key+"?"+query.Encode(), "?")
}

func parseAddress(locator string) (Address, error) {
	id, rest, _ := strings.Cut(strings.TrimSpace(locator[len(scheme):]), "?")
	query, err := url.ParseQuery(rest)
	a := Address{id, query.Get("region"), query.Get("profile")}
	query.Del("region")
	query.Del("profile")
	switch {
	case id == "":
		return a, errors.New("name the key by its ID, its ARN or alias/NAME")
	case err != nil || len(query) > 0:
		return a, errors.New("only ?region=REGION&profile=NAME may follow the key")
	}
	if parsed, err := arn.Parse(id); err == nil {
		a.Region = cmp.Or(parsed.Region, a.Region)
	}
	return a, nil
}

// key is a keys.Key.
type key struct {
	address Address
	session *service.Session
	http    service.Client
	client  *kms.Client
	chain   []*x509.Certificate
}

func open(ctx context.Context, source keys.Source) (keys.Key, error) {
	address, err := parseAddress(source.Locator)
	if err != nil {
		return nil, err
	}
	if len(source.Certificates) == 0 {
		return nil, keys.Reworded(keys.ErrNoCertificate, name+" holds the key alone; add its certificate's file, as with --cert")
	}
	setup, err := loadSetup(ctx, address, source.Proxy)
	if err != nil {
		return nil, err
	}
	address.Region = setup.config.Region // a stored identity then works wherever it is used
	k := &key{address: address, http: setup.http}
	k.session = service.NewSession(name, k.advise)
	k.client = kms.NewFromConfig(setup.config, func(o *kms.Options) {
		emulated := setup.http
		emulated.PlainHTTP = true // a signed request holds no secret, unless a session token
		o.HTTPClient = emulated
		o.Retryer = aws.NopRetryer{} // the session repeats requests
	})
	if err := k.load(ctx, source.Certificates); err != nil {
		_ = k.Close()
		return nil, err
	}
	return k, nil
}

// load finds the key's certificate by its public half, which costs no signature.
func (k *key) load(ctx context.Context, certs []*x509.Certificate) error {
	var found *kms.GetPublicKeyOutput
	if err := k.session.Ask(ctx, func() (err error) {
		found, err = k.client.GetPublicKey(ctx, &kms.GetPublicKeyInput{KeyId: &k.address.Key})
		return refusalIn(err)
	}); err != nil {
		return err
	}
	if found.KeyUsage != "" && found.KeyUsage != types.KeyUsageTypeSignVerify {
		return errors.New(notForSigning)
	}
	public, err := x509.ParsePKIXPublicKey(found.PublicKey)
	if err != nil {
		return errors.New(name + " gave no key that signs fonts; use one of RSA, or of ECDSA on a NIST curve")
	}
	if k.chain = keys.ChainFor(public, certs); k.chain == nil {
		return errors.New("none of the certificates is for that key in " + name + "; check that the two are a pair")
	}
	return nil
}

func (k *key) Locator() string { return k.address.Locator() }

func (k *key) Close() error {
	k.http.Close()
	return nil
}

func (k *key) Signer(ctx context.Context) (dsig.Signer, error) {
	return service.Signer(k.chain, func(algorithm service.Algorithm, digest []byte) (signature []byte, err error) {
		err = k.session.Spend(ctx, func() error {
			signed, err := k.client.Sign(ctx, &kms.SignInput{
				KeyId: &k.address.Key, Message: digest, MessageType: types.MessageTypeDigest,
				SigningAlgorithm: types.SigningAlgorithmSpec(algorithm.Name("RSASSA_PKCS1_V1_5_SHA_", "ECDSA_SHA_")),
			})
			if err == nil {
				signature = signed.Signature
			}
			return refusalIn(err)
		})
		return signature, err
	}), nil
}
