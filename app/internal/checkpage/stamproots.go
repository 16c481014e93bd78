//go:build !js

package checkpage

import (
	"bytes"
	"crypto/x509"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile/roots"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/certfile"
)

// AddStampRoots takes those of Microsoft's roots that a time stamp on the foundry's
// signatures could rest on, so it comes after Add.
func (f *Foundry) AddStampRoots(microsofts []roots.Trusted) { f.addStampRoots(microsofts, false) }

// GiveStampRoot is AddStampRoots for a root of the foundry's own choice.
func (f *Foundry) GiveStampRoot(root *x509.Certificate) {
	f.addStampRoots([]roots.Trusted{{DER: root.Raw}}, true)
}

func (f *Foundry) addStampRoots(trusted []roots.Trusted, given bool) {
	since := f.earliestSignature()
	taken := map[string]trust.Terms{}
	for _, root := range trusted {
		cert, err := certfile.Parse(root.DER)
		if err != nil || !canStamp(cert) {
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
			f.StampRoots = append(f.StampRoots, StampRoot{root.DER, terms, given})
		}
	}
}

// canStamp reports whether a time stamp could rest on a certificate. None could on
// a colleague's signing certificate.
func canStamp(cert *x509.Certificate) bool {
	return isAuthority(cert) || slices.Contains(cert.ExtKeyUsage, x509.ExtKeyUsageTimeStamping)
}

// LacksStampRoots returns those of the user's own roots that a time stamp could
// rest on, and that the page does not carry.
func (f *Foundry) LacksStampRoots(own []roots.Root) (lacking []*x509.Certificate) {
	for _, root := range own {
		cert, err := certfile.Parse(root.DER)
		if err == nil && canStamp(cert) && !f.carries(cert) {
			lacking = append(lacking, cert)
		}
	}
	return lacking
}

func (f *Foundry) carries(root *x509.Certificate) bool {
	return slices.ContainsFunc(f.StampRoots, func(r StampRoot) bool { return bytes.Equal(r.DER, root.Raw) })
}

// GivenRoots returns the roots that the foundry chose for a page, which may be nil.
func (f *Foundry) GivenRoots() (given []*x509.Certificate) {
	if f == nil {
		return nil
	}
	for _, root := range f.StampRoots {
		cert, err := certfile.Parse(root.DER)
		if err == nil && root.Given {
			given = append(given, cert)
		}
	}
	return given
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

// needsStamps reports whether the certificate is one that an authority issued, and
// so ends within a year or two. A signing service brings its own root for stamps.
func (c Certificate) needsStamps() bool {
	return c.Issuers == nil && !bytes.Equal(c.parsed.RawIssuer, c.parsed.RawSubject)
}
