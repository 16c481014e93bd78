package trust_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/fontseal/fontseal/dsig/trust"
)

func ExamplePool_Chain() {
	root, signer := rootAndSigner()
	inJune := time.Date(2025, time.June, 1, 0, 0, 0, 0, time.UTC)

	var roots trust.Pool
	chain := roots.Chain(signer, nil, trust.CodeSigning, inJune)
	fmt.Println("missing:", chain.MissingRoot)

	if err := roots.Add(root.Raw); err != nil {
		log.Fatal(err)
	}
	chain = roots.Chain(signer, nil, trust.CodeSigning, inJune)
	fmt.Println("trusted:", chain.Problem == nil)

	chain = roots.Chain(signer, nil, trust.CodeSigning, inJune.AddDate(1, 0, 0))
	fmt.Println("out of date:", errors.Is(chain.Problem, trust.ErrOutOfDate))
	// Output:
	// missing: Example Root
	// trusted: true
	// out of date: true
}

// A root that is trusted for time stamps alone vouches for no signer.
func ExamplePool_AddForTimeStamps() {
	root, signer := rootAndSigner()
	var roots trust.Pool
	if err := roots.AddForTimeStamps(root.Raw); err != nil {
		log.Fatal(err)
	}
	chain := roots.Chain(signer, nil, trust.CodeSigning, signer.NotBefore)
	fmt.Println(chain.Problem)
	// Output:
	// “Example Root” is not among the trusted roots
}

// Two certificates with one name need not be one signer's.
func ExampleSameSigner() {
	_, signer := rootAndSigner()
	_, namesake := rootAndSigner()
	known := []*x509.Certificate{signer}
	fmt.Println(trust.Name(signer), trust.SameSigner(known, []*x509.Certificate{signer}))
	fmt.Println(trust.Name(namesake), trust.SameSigner(known, []*x509.Certificate{namesake}))
	// Output:
	// Acme Type true
	// Acme Type false
}

// rootAndSigner returns a new authority's certificate, and one for code signing
// that it issued. Both are valid throughout 2025.
func rootAndSigner() (root, signer *x509.Certificate) {
	rootKey := newKey()
	root = &x509.Certificate{Subject: pkix.Name{CommonName: "Example Root"}, IsCA: true, BasicConstraintsValid: true}
	root = issue(root, rootKey, root, rootKey)
	signer = &x509.Certificate{Subject: pkix.Name{CommonName: "Acme Type"}, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageCodeSigning}}
	return root, issue(signer, newKey(), root, rootKey)
}

func newKey() *ecdsa.PrivateKey {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		log.Fatal(err)
	}
	return key
}

func issue(template *x509.Certificate, key *ecdsa.PrivateKey, issuer *x509.Certificate, issuerKey *ecdsa.PrivateKey) *x509.Certificate {
	template.NotBefore = time.Date(2025, time.January, 1, 0, 0, 0, 0, time.UTC)
	template.NotAfter = template.NotBefore.AddDate(1, 0, 0)
	der, err := x509.CreateCertificate(rand.Reader, template, issuer, key.Public(), issuerKey)
	if err != nil {
		log.Fatal(err)
	}
	cert, err := x509.ParseCertificate(der)
	if err != nil {
		log.Fatal(err)
	}
	return cert
}
