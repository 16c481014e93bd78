//go:build !js

package checkpage

import (
	"bytes"
	"crypto/x509"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
)

// AddStampRoots takes those roots that a time stamp on the foundry's signatures
// could rest on, so it comes after Add.
func (f *Foundry) AddStampRoots(trusted []roots.Trusted) {
	since := f.earliestSignature()
	taken := map[string]trust.Terms{}
	for _, root := range trusted {
		cert, err := certfile.Parse(root.DER)
		if err != nil || !CanStamp(cert) {
			continue
		}
		terms := root.Terms
		ended := cert.NotAfter.Before(since) || !terms.Disabled.IsZero() && terms.Disabled.Before(since)
		earlier, again := taken[string(root.DER)]
		if ended || again && earlier == terms {
			continue
		}
		if terms.Serves(trust.TimeStamping) && !terms.TimeStamping.Withdrawn {
			taken[string(root.DER)] = terms
			f.StampRoots = append(f.StampRoots, StampRoot{root.DER, terms})
		}
	}
}

// CanStamp reports whether a time stamp could rest on a certificate. None could on
// a colleague's signing certificate.
func CanStamp(cert *x509.Certificate) bool {
	return isAuthority(cert) || slices.Contains(cert.ExtKeyUsage, x509.ExtKeyUsageTimeStamping)
}

// LacksStampRoots returns those of the user's own roots that a time stamp could
// rest on, and that the page does not carry.
func (f *Foundry) LacksStampRoots(own []roots.Root) (lacking []*x509.Certificate) {
	for _, root := range own {
		carried := slices.ContainsFunc(f.StampRoots, func(r StampRoot) bool { return bytes.Equal(r.DER, root.DER) })
		cert, err := certfile.Parse(root.DER)
		if err == nil && CanStamp(cert) && !carried {
			lacking = append(lacking, cert)
		}
	}
	return lacking
}

// earliestSignature returns a time before which no stamped signature can count,
// since none of the foundry's certificates was valid yet.
func (f *Foundry) earliestSignature() time.Time {
	earliest := time.Now()
	for _, c := range f.Certificates {
		for _, cert := range append(c.subscription(), c.parsed) {
			if cert.NotBefore.Before(earliest) {
				earliest = cert.NotBefore
			}
		}
	}
	return earliest
}

// Cautions says what may surprise a foundry about its page.
func (f *Foundry) Cautions() (cautions []string) {
	for _, c := range f.Certificates {
		if caution := c.Caution(); caution != "" {
			cautions = append(cautions, caution)
		}
	}
	if len(f.StampRoots) == 0 && slices.ContainsFunc(f.Certificates, Certificate.needsStamps) {
		cautions = append(cautions, report.PageLacksStampRoots)
	}
	return cautions
}

// needsStamps reports whether the certificate is one that an authority issued, and
// so ends within a year or two. A signing service brings its own root for stamps.
func (c Certificate) needsStamps() bool {
	return c.Issuers == nil && !bytes.Equal(c.parsed.RawIssuer, c.parsed.RawSubject)
}
