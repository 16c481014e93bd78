package cms

import (
	"bytes"
	"crypto/x509"
	"slices"
)

// Related returns those of certs that are joined to the signer by the names of
// subjects and issuers. That is more than its chain: real packets also hold
// cross-certificates, and other certificates of the same authority.
func Related(certs []*x509.Certificate, signer *x509.Certificate) []*x509.Certificate {
	related := namesAround(certs, []*x509.Certificate{signer})
	return slices.DeleteFunc(slices.Clone(certs), func(cert *x509.Certificate) bool { return !related.anyIn(cert.Raw) })
}

// names holds encoded directory names.
type names [][]byte

func (n names) anyIn(der []byte) bool {
	return slices.ContainsFunc(n, func(name []byte) bool { return bytes.Contains(der, name) })
}

// namesAround returns the names in the certificates that [Related] finds.
func namesAround(certs, signers []*x509.Certificate) (all names) {
	add := func(cert *x509.Certificate) {
		for _, name := range [][]byte{cert.RawSubject, cert.RawIssuer} {
			if !slices.ContainsFunc(all, func(known []byte) bool { return bytes.Equal(known, name) }) {
				all = append(all, name)
			}
		}
	}
	for _, signer := range signers {
		add(signer)
	}
	for i := 0; i < len(all); i++ {
		for _, cert := range certs {
			if bytes.Equal(cert.RawSubject, all[i]) || bytes.Equal(cert.RawIssuer, all[i]) {
				add(cert)
			}
		}
	}
	return all
}

// signers returns the certificates that have signed the packet or counter-signed it.
// Every time-stamping certificate counts: Arial has one that made none of its stamps.
func (sd *SignedData) signers() []*x509.Certificate {
	infos := []*Signer{sd.Signer}
	for _, a := range sd.Signer.Unsigned {
		if counter, err := ParseSigner(a.Value.Raw); err == nil {
			infos = append(infos, counter)
		}
	}
	return slices.DeleteFunc(slices.Clone(sd.Certificates), func(cert *x509.Certificate) bool {
		stamps := slices.Contains(cert.ExtKeyUsage, x509.ExtKeyUsageTimeStamping)
		return !stamps && !slices.ContainsFunc(infos, func(s *Signer) bool { return s.identifies(cert) })
	})
}
