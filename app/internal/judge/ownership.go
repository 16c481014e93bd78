package judge

import (
	"crypto/x509"
	"errors"
	"slices"
	"time"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

// Ownership says whether a file's verdict rests on a key that the user holds, and
// how that signature stands. It never changes the file's Status.
type Ownership int

// The kinds of ownership. Those of an Untrusted file go from best to worst.
const (
	NotYours         Ownership = iota // unsigned, broken, or someone else's
	YoursConfirmed                    // Trusted
	YoursUnconfirmed                  // Untrusted, and lacks nothing but someone to vouch for the user
	YoursExpired                      // Untrusted: the certificate has expired, and no time stamp saves it
	YoursUnfit                        // Untrusted for another fault of the certificate
	YoursRevoked                      // Revoked
	YoursChanged                      // Modified after the user signed it
)

var ownershipByStatus = map[dsig.Status]Ownership{
	dsig.Trusted:  YoursConfirmed,
	dsig.Revoked:  YoursRevoked,
	dsig.Modified: YoursChanged,
}

// Ownership is the one answer to "is this file mine?".
func (f *File) Ownership() Ownership {
	if f.Status() == dsig.Untrusted {
		return f.untrustedOwnership()
	}
	if f.OwnSignature() == nil {
		return NotYours
	}
	return ownershipByStatus[f.Status()]
}

// OwnSignature returns a signature of the user's that gives the file its
// verdict, or nil.
func (f *File) OwnSignature() *dsig.Signature {
	verdict := f.Verdict()
	for i := range verdict.Signatures {
		s := &verdict.Signatures[i]
		if s.Status == verdict.Status && f.Owns(s) {
			return s
		}
	}
	return nil
}

// Owns reports whether a signature was made with a key that the user holds,
// whatever has become of the file since.
func (f *File) Owns(s *dsig.Signature) bool { return MadeWithKeyOf(s, f.Own) }

// HoldsKeyOf reports whether the user holds a certificate's key. Anyone can put
// the certificate into a signature; see Owns.
func (f *File) HoldsKeyOf(cert *x509.Certificate) bool {
	return slices.ContainsFunc(f.Own, func(own []*x509.Certificate) bool {
		return trust.SameSigner(own, []*x509.Certificate{cert})
	})
}

// untrustedOwnership counts the file as the user's only if nobody else's signature
// keeps it from being trusted.
func (f *File) untrustedOwnership() Ownership {
	found := []Ownership{NotYours}
	for _, s := range f.Signatures() {
		if s.Inner || s.Status == dsig.Trusted {
			continue
		}
		if !f.Owns(s.Signature) {
			return NotYours
		}
		found = append(found, whyUntrusted(s.Signature))
	}
	return slices.Max(found)
}

func whyUntrusted(s *dsig.Signature) Ownership {
	problem := s.Chain.Problem
	lacksOnlyRoot := s.Chain.MissingRoot != "" || errors.Is(problem, trust.ErrSelfSigned)
	if s.Cause == dsig.CauseChain && lacksOnlyRoot && InDate(s) {
		return YoursUnconfirmed
	}
	outOfDate := !InDate(s) || errors.Is(problem, trust.ErrOutOfDate)
	if outOfDate && time.Now().After(s.Certificate.NotAfter) {
		return YoursExpired
	}
	return YoursUnfit
}

// InDate reports whether a signature's certificates are within their dates now,
// or were when it got an intact time stamp, whoever made that.
func InDate(s *dsig.Signature) bool { return inDateNow(s) || inDateWhenStamped(s) }

func inDateNow(s *dsig.Signature) bool { return s.Chain.ValidAt(time.Now()) == nil }

func inDateWhenStamped(s *dsig.Signature) bool {
	return s.Timestamp != nil && s.Timestamp.Intact && s.Chain.ValidAt(s.Timestamp.Time) == nil
}
