package trust

import (
	"bytes"
	"crypto/x509"
	"fmt"
	"slices"
)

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
		authorities := 0
		for i, cert := range path {
			if err := checkCritical(cert, i == 0); err != nil {
				return err
			}
			if i == 0 {
				continue
			}
			if err := checkIssuer(cert, authorities, i == len(path)-1, usage); err != nil {
				return err
			}
			if !selfIssued(cert) { // an authority's change of key adds nothing to a path's length
				authorities++
			}
		}
		return checkConstraints(path)
	})
}

// checkCritical refuses a critical extension that neither crypto/x509 nor this
// package applies.
func checkCritical(cert *x509.Certificate, isSigner bool) error {
	// A second mention of the name constraints is of a copy that could not be read.
	limits, _ := subtreesOf(cert)
	namesApplied := cert.PermittedDNSDomainsCritical && !limits.empty()
	for _, id := range cert.UnhandledCriticalExtensions {
		switch {
		case id.Equal(oidNameConstraints) && namesApplied:
			namesApplied = false
		case id.Equal(oidUsageRestriction) && isSigner && statesOldCodeSigning(cert):
		default:
			return fmt.Errorf("the certificate of “%s” has a critical extension that is not understood (%s)", Name(cert), id)
		}
	}
	return nil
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
