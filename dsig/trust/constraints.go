package trust

import (
	"bytes"
	"crypto/ed25519"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"fmt"
	"slices"
	"strings"
	"time"
)

var (
	oidPolicyConstraints = asn1.ObjectIdentifier{2, 5, 29, 36}
	oidEmailAddress      = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 9, 1}
)

func constrains(cert *x509.Certificate) bool {
	return extension(cert, oidNameConstraints) != nil || extension(cert, oidPolicyConstraints) != nil
}

// checkConstraints applies the authorities' constraints on names and policies to a
// path whose links hold.
func checkConstraints(path []*x509.Certificate) error {
	if !slices.ContainsFunc(path[1:], constrains) {
		return nil
	}
	for i := 1; i < len(path); i++ {
		if err := checkNames(path[i], path[:i]); err != nil {
			return err
		}
	}
	options := x509.VerifyOptions{
		Roots:         x509.NewCertPool(),
		Intermediates: x509.NewCertPool(),
		KeyUsages:     []x509.ExtKeyUsage{x509.ExtKeyUsageAny}, // checkIssuer has seen to them
	}
	for i := 1; i < len(path)-1; i++ {
		options.Intermediates.AddCert(standIn(path[i], i))
	}
	options.Roots.AddCert(standIn(path[len(path)-1], len(path)-1))
	if _, err := standIn(path[0], 0).Verify(options); err != nil {
		return fmt.Errorf("the chain breaks a constraint of its authorities (%w)", err)
	}
	return nil
}

// standIn returns a copy of the certificate at a place in a path, of which
// crypto/x509 can refuse only the names and the policies.
//
// Its Verify is the only way to its rules for those. But it also refuses SHA-1,
// most RSA-PSS and old roots, and counts a self-issued link towards a path's
// length. All that has been judged already, so the copy has a throwaway key and
// signature that tie it to its neighbours, and no dates or limits.
func standIn(cert *x509.Certificate, place int) *x509.Certificate {
	keyAt := func(place int) ed25519.PrivateKey {
		return ed25519.NewKeyFromSeed(bytes.Repeat([]byte{byte(place)}, ed25519.SeedSize))
	}
	c := *cert
	c.PublicKeyAlgorithm = x509.Ed25519
	c.PublicKey = keyAt(place).Public()
	c.SignatureAlgorithm = x509.PureEd25519
	c.Signature = ed25519.Sign(keyAt(place+1), c.RawTBSCertificate)
	c.NotBefore = time.Time{}
	c.NotAfter = time.Now().Add(time.Hour)
	c.BasicConstraintsValid = true
	c.IsCA = true
	c.MaxPathLen = -1
	c.UnhandledCriticalExtensions = nil

	// crypto/x509 looks at alternative names alone, so the subject's join them.
	c.Extensions = append(slices.Clip(c.Extensions), pkix.Extension{Id: oidAltNames})
	for _, attribute := range c.Subject.Names {
		if address, isText := attribute.Value.(string); isText && attribute.Type.Equal(oidEmailAddress) {
			c.EmailAddresses = append(slices.Clip(c.EmailAddresses), address)
		}
	}
	if place == 0 && len(c.DNSNames) == 0 && isHostName(c.Subject.CommonName) {
		c.DNSNames = []string{c.Subject.CommonName}
	}
	if place > 0 && selfIssued(cert) {
		c.DNSNames, c.EmailAddresses, c.IPAddresses, c.URIs = nil, nil, nil, nil
	}
	return &c
}

// isHostName reports whether a signer's name would be read as a web site's.
func isHostName(name string) bool {
	labels := strings.Split(name, ".")
	return len(labels) > 1 && !slices.ContainsFunc(labels, func(label string) bool { return !isHostLabel(label) })
}

// isHostLabel does without package regexp, which would swell the check page.
func isHostLabel(label string) bool {
	const allowed = "-_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	return label != "" && strings.Trim(label, allowed) == "" && strings.Trim(label, "-") == label
}
