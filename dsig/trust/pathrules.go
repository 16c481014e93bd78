package trust

import (
	"bytes"
	"crypto/rsa"
	"crypto/x509"
	"encoding/asn1"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/internal/ber"
)

// minKeyBits is the smallest RSA key that counts. Roots that real fonts rest on
// have just so many, and 512 bits can be broken in hours.
const minKeyBits = 1024

// CheckKey returns an error if a certificate's key is so short that anyone could
// have signed with it.
func CheckKey(cert *x509.Certificate) error {
	if key, ok := cert.PublicKey.(*rsa.PublicKey); ok && key.N.BitLen() < minKeyBits {
		return fmt.Errorf("the %d-bit key of “%s” is too short to prove anything", key.N.BitLen(), Name(cert))
	}
	return nil
}

// forgeable names the signature algorithms that prove nothing. crypto/x509 knows
// only one of them by name.
var forgeable = map[ber.OID]string{
	ber.MustOID("1.2.840.113549.1.1.2"): "MD2",
	ber.MustOID("1.2.840.113549.1.1.3"): "MD4",
	ber.MustOID("1.2.840.113549.1.1.4"): "MD5",
	ber.MustOID("1.3.14.3.2.3"):         "MD5",
}

func checkAlgorithm(cert *x509.Certificate) error {
	tbs := ber.NewReader(cert.RawTBSCertificate).Enter(ber.Sequence)
	tbs.Optional(ber.Explicit) // version
	tbs.Next(ber.Integer)      // serialNumber
	if name, found := forgeable[tbs.Enter(ber.Sequence).OID()]; found {
		return fmt.Errorf("the certificate of “%s” is signed with %s, which can be forged", Name(cert), name)
	}
	return nil
}

func selfIssued(cert *x509.Certificate) bool { return bytes.Equal(cert.RawSubject, cert.RawIssuer) }

// IsAuthority reports whether a certificate, if trusted, would vouch for those
// that it issues.
func IsAuthority(cert *x509.Certificate) bool { return mayIssue(cert, true) }

// mayIssue lets a root do without basic constraints if it states no usages at
// all, as VeriSign's version 1 roots and Microsoft's of 1997 don't. A signer's
// certificate always states one.
func mayIssue(cert *x509.Certificate, isRoot bool) bool {
	if cert.KeyUsage != 0 && cert.KeyUsage&x509.KeyUsageCertSign == 0 {
		return false
	}
	if cert.BasicConstraintsValid {
		return cert.IsCA
	}
	return isRoot && selfIssued(cert) && !hasExtendedUsages(cert) && extension(cert, oidUsageRestriction) == nil
}

// checkPath applies the rules that hold whether or not a path reaches a root.
func (p *Pool) checkPath(path []*x509.Certificate, usage Usage) error {
	for _, cert := range path {
		if p.distrusts(cert) {
			return fmt.Errorf("this computer distrusts the certificate of “%s”", Name(cert))
		}
		if err := CheckKey(cert); err != nil {
			return err
		}
	}
	return CheckUsage(path[0], usage)
}

type pathKey struct {
	path  [maxChain]*x509.Certificate
	usage Usage
}

// judge applies the rules for issuers to a path that ends at a root.
func (p *Pool) judge(path []*x509.Certificate, usage Usage) error {
	key := pathKey{usage: usage}
	copy(key.path[:], path)
	return remember(p, &p.judged, key, func() error {
		for i, cert := range path {
			for _, id := range cert.UnhandledCriticalExtensions {
				if i > 0 || !id.Equal(oidUsageRestriction) || !statesOldCodeSigning(cert) {
					return fmt.Errorf("the certificate of “%s” has a critical extension that is not understood (%s)", Name(cert), id)
				}
			}
			if i > 0 {
				if err := checkIssuer(cert, i-1, i == len(path)-1, usage); err != nil {
					return err
				}
			}
		}
		at := slices.IndexFunc(path[1:], constrains)
		switch {
		case at < 0:
			return nil
		case hasSHA1Link(path):
			return fmt.Errorf("“%s” has constraints that can't be checked in a SHA-1 chain", Name(path[1+at]))
		}
		return askX509(path)
	})
}

// checkIssuer checks a certificate that has the given number of CAs below it.
func checkIssuer(cert *x509.Certificate, below int, isRoot bool, usage Usage) error {
	switch {
	case !mayIssue(cert, isRoot):
		return fmt.Errorf("“%s” issued a certificate but is not a certificate authority", Name(cert))
	case cert.BasicConstraintsValid && cert.MaxPathLen >= 0 && below > cert.MaxPathLen:
		return fmt.Errorf("“%s” may not have so many authorities below it", Name(cert))
	case hasExtendedUsages(cert) && !usage.statedBy(cert) && !slices.Contains(cert.ExtKeyUsage, x509.ExtKeyUsageAny):
		return fmt.Errorf("“%s” may not issue certificates for %s", Name(cert), usage)
	}
	return nil
}

// constraints are the extensions that only crypto/x509 can apply: those on
// names and on policies. It is not asked about other chains, since it would
// check each signature over again.
var constraints = []asn1.ObjectIdentifier{{2, 5, 29, 30}, {2, 5, 29, 36}}

func constrains(cert *x509.Certificate) bool {
	return slices.ContainsFunc(constraints, func(id asn1.ObjectIdentifier) bool { return extension(cert, id) != nil })
}

// askX509 has crypto/x509 judge the one path. Its answer is the same at every
// moment when all the certificates are valid, so the first such moment serves.
func askX509(path []*x509.Certificate) error {
	options := x509.VerifyOptions{
		Roots:         x509.NewCertPool(),
		Intermediates: x509.NewCertPool(),
		KeyUsages:     []x509.ExtKeyUsage{x509.ExtKeyUsageAny}, // checkIssuer has seen to them
	}
	for i, cert := range path {
		if i == len(path)-1 {
			root := *cert // an old one does not say that it is an authority
			root.BasicConstraintsValid = true
			root.IsCA = true
			root.MaxPathLen = -1
			options.Roots.AddCert(&root)
		} else {
			options.Intermediates.AddCert(cert)
		}
		if cert.NotBefore.After(options.CurrentTime) {
			options.CurrentTime = cert.NotBefore
		}
	}
	if err := (Chain{Certificates: path}).checkDates(options.CurrentTime); err != nil {
		return err
	}
	if _, err := path[0].Verify(options); err != nil {
		return fmt.Errorf("the chain breaks a rule of its authorities (%w)", err)
	}
	return nil
}
