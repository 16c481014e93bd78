package dsig

import (
	"cmp"
	"crypto/x509"
	"encoding/asn1"
	"errors"
	"slices"
	"time"

	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// JudgeSigner says whether the maker of a signature is established, by the rules
// for a font's. It serves signatures of other kinds, such as a label's, whose
// cryptography the caller must check. The tokens are RFC 3161 time stamps over
// the signature's bytes, and others may lie between a certificate and its root.
func JudgeSigner(cert *x509.Certificate, others []*x509.Certificate, signature []byte, tokens [][]byte, options VerifyOptions) Signature {
	s := Signature{Certificate: cert, Certificates: others}
	if len(tokens) > maxEndorsements {
		s.setVerdict(Malformed, CauseUnreadable, errEndorsements.Error())
		return s
	}
	if options.Now.IsZero() {
		options.Now = time.Now()
	}
	for _, token := range tokens {
		s.stamps = append(s.stamps, judgeToken(token, signature, others, options))
	}
	s.judgeSigner(options)
	s.Weaknesses = s.chainWeaknesses()
	return s
}

// judgeSigner picks the time stamp, finds the chain, and gives the verdict that
// holds if the signature is intact.
func (s *Signature) judgeSigner(options VerifyOptions) {
	s.chooseStamp(nil)
	s.Chain = options.Roots.Chain(s.Certificate, s.Certificates, trust.CodeSigning, s.judgedAt(options.Now))
	s.takeVerdictOfChain()
}

// chooseStamp prefers a trusted stamp to an intact one, then one within the
// certificate's dates, then the earliest. It keeps current, unless nil, where
// there is no trusted one.
func (s *Signature) chooseStamp(current *Timestamp) {
	rank := func(t *Timestamp) int {
		switch {
		case !t.Intact:
			return 3
		case !t.Trusted:
			return 2
		case !within(t.Time, s.Certificate):
			return 1
		}
		return 0
	}
	if len(s.stamps) == 0 {
		return
	}
	best := slices.MinFunc(s.stamps, func(a, b *Timestamp) int { return cmp.Or(rank(a)-rank(b), a.Time.Compare(b.Time)) })
	if current == nil || best.Trusted {
		s.Timestamp = best
	}
}

// oidLifetimeSigning is the usage by which a CA says that signatures end with
// the certificate, stamped or not.
var oidLifetimeSigning = asn1.ObjectIdentifier{1, 3, 6, 1, 4, 1, 311, 10, 3, 13}

func lifetimeOnly(cert *x509.Certificate) bool {
	return slices.ContainsFunc(cert.UnknownExtKeyUsage, oidLifetimeSigning.Equal)
}

// judgedAt is the time of a trusted stamp, or else now. The signer's own
// signingTime proves nothing and is never read.
func (s *Signature) judgedAt(now time.Time) time.Time {
	if s.Timestamp != nil && s.Timestamp.Trusted && !lifetimeOnly(s.Certificate) {
		return s.Timestamp.Time
	}
	return now
}

func (s *Signature) takeVerdictOfChain() {
	problem := s.Chain.Problem
	switch {
	case problem == nil:
		s.setVerdict(Trusted, "", "")
	case s.Chain.Anchored && errors.Is(problem, trust.ErrOutOfDate):
		cause, detail := s.whyNoStampHelps()
		s.setVerdict(Untrusted, cause, problem.Error()+", and "+detail)
		s.Detail = detail
	default:
		s.setVerdict(Untrusted, CauseChain, problem.Error())
	}
}

func (s *Signature) whyNoStampHelps() (Cause, string) {
	switch {
	case s.Timestamp == nil:
		return CauseNoStamp, "the signature has no time stamp"
	case !s.Timestamp.Trusted:
		return CauseStampUntrusted, "the time stamp can't be relied on: " + s.Timestamp.Reason
	case lifetimeOnly(s.Certificate):
		return CauseLifetimeOnly, "its issuer lets no time stamp outlast it"
	}
	return CauseStampOutside, "the stamped time is " + s.Timestamp.Time.Format(text.Date)
}

func (s *Signature) chainWeaknesses() []string {
	found := s.Chain.Weaknesses()
	if stamp := s.Timestamp; stamp != nil && stamp.Intact && (stamp.weakHash || stamp.Chain.Weak) {
		found = append(found, "the time stamp rests on SHA-1, MD5 or an RSA key of under 2,048 bits")
	}
	return found
}
