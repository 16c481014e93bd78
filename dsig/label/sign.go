package label

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/internal/cms"
)

// releaseService is the rating service of FontSeal's labels. Its one rating,
// "released 1", says that the signer released exactly this file. A change of
// meaning gets a new version at the end of the address.
const releaseService = "https://github.com/fontseal/fontseal/blob/main/docs/labels.md#release-1"

// New returns an unsigned label which says that by released the file with this
// name and content.
func New(fileName, by string, content io.Reader) (*Label, error) {
	h := sha256.New()
	if _, err := io.Copy(h, content); err != nil {
		return nil, err
	}
	l := &Label{
		service: releaseService,
		options: []option{{"for", quoted(escape(fileName, false))}, {"by", quoted(escape(by, true))}, {"on", now()}},
		ratings: []rating{{"released", symbol("1")}},
	}
	l.setExtension(resinfoURL, list(quoted(sha256URL), encoded(h.Sum(nil))))
	return l, nil
}

func now() node { return quoted(time.Now().UTC().Format(dateLayout)) }

// Sign adds a SHA-256 signature over the whole label, beside any that it has.
func (l *Label) Sign(signer dsig.Signer) error {
	if err := signer.Check(); err != nil {
		return err
	}
	cert := signer.Certificates[0]
	suiteURL := ecdsaSHA256URL
	if _, ok := cert.PublicKey.(*rsa.PublicKey); ok {
		suiteURL = rsaSHA256URL
	}
	digest := cms.Sum(crypto.SHA256, l.Canonical())
	signature, err := signer.Key.Sign(rand.Reader, digest, crypto.SHA256)
	if err != nil {
		return fmt.Errorf("the key did not sign: %w", err)
	}
	field := list(quoted("SigCrypto"), encoded(signature))
	if !suites[suiteURL].verifies(cert.PublicKey, digest, field) {
		return errors.New("the key made a signature that does not verify")
	}

	block, _ := l.extension(sigblockURL)
	certificates := list(append([]node{quoted("AttribInfo")}, attribution(block)...)...)
	for _, cert := range signer.Certificates {
		certificates.items = append(certificates.items, list(quoted(x509URL), encoded(cert.Raw)))
	}
	signatures := slices.DeleteFunc(slices.Clone(block), func(n node) bool { return n.named("AttribInfo") })
	signatures = append(signatures, list(quoted("Signature"), quoted(suiteURL),
		list(quoted("ByHash"), encoded(cms.Sum(crypto.SHA256, cert.RawSubjectPublicKeyInfo))),
		list(quoted("on"), now()),
		field))
	l.setExtension(sigblockURL, append([]node{certificates}, signatures...)...)
	return nil
}

// CheckSign returns an error if [Verify] would refuse the label once it is signed:
// it has no room for another signature, or for the signer's chain, which may be
// nil. [Label.Sign] refuses only what [dsig.Signer.Check] does.
func (l *Label) CheckSign(chain []*x509.Certificate) error {
	block, _ := l.extension(sigblockURL)
	signatures := 0
	for _, n := range block {
		if n.named("Signature") {
			signatures++
		}
	}
	if signatures >= maxSignatures {
		return fmt.Errorf("the label already has the limit of %d signatures", maxSignatures)
	}
	if len(attribution(block))+len(chain) > cms.MaxCertificates {
		return fmt.Errorf("the label would hold more than the limit of %d certificates", cms.MaxCertificates)
	}
	return nil
}
