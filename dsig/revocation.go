package dsig

import (
	"context"
	"time"

	"github.com/fontseal/fontseal/dsig/trust"
)

// CheckRevocation asks the issuers about every intact signature, over the
// network, and updates the report. A certificate counts as revoked if it was so
// at the stamped time, or is now where there is no trusted stamp.
//
// A check that could not be made leaves the verdict alone, so look at
// [Signature.Revocation] as well.
func (r *Report) CheckRevocation(ctx context.Context, revocations *trust.Revocations) {
	now := time.Now()
	for i := range r.Signatures {
		r.Signatures[i].checkRevocation(ctx, revocations, now)
	}
	r.settle()
}

// checkStamps passes over the stamps whose own certificates were revoked, and
// returns what is known of the one that then counts.
func (s *Signature) checkStamps(ctx context.Context, revocations *trust.Revocations, now time.Time) trust.Revocation {
	for stamp := s.Timestamp; stamp != nil && stamp.Trusted; stamp = s.Timestamp {
		result := revocations.Check(ctx, stamp.Chain, trust.TimeStamping, stamp.Time)
		if result.Status != trust.Revoked {
			return result
		}
		stamp.Trusted = false
		stamp.Reason = result.Detail
		s.chooseStamp(stamp)
		if s.Status == Trusted {
			s.Chain.Problem = s.Chain.ValidAt(s.judgedAt(now))
			s.takeVerdictOfChain()
		}
	}
	return trust.Revocation{}
}

func (s *Signature) checkRevocation(ctx context.Context, revocations *trust.Revocations, now time.Time) {
	for i := range s.Nested {
		s.Nested[i].checkRevocation(ctx, revocations, now)
	}
	if s.Changes != nil {
		s.Changes.Signer = s.signerAfterRevocation(ctx, revocations, now)
	}
	if !s.Status.Intact() || s.Certificate == nil {
		return
	}
	ofStamp := s.checkStamps(ctx, revocations, now)
	result := revocations.Check(ctx, s.Chain, trust.CodeSigning, s.judgedAt(now))
	switch {
	case result.Status == trust.Revoked:
		s.setVerdict(Revoked, CauseRevoked, result.Detail)
	case result.Status == trust.Good && ofStamp.Status == trust.Unknown:
		// The stamp matters only if the signer would not pass without it.
		if s.Chain.ValidAt(now) != nil || revocations.Check(ctx, s.Chain, trust.CodeSigning, now).Status != trust.Good {
			result = ofStamp
		}
	}
	s.Revocation = &result

	for i := range s.CounterSignatures {
		c := &s.CounterSignatures[i]
		if !c.Status.Intact() {
			continue
		}
		if result := revocations.Check(ctx, c.Chain, trust.CodeSigning, now); result.Status == trust.Revoked {
			c.Status, c.Reason = Revoked, result.Detail
		}
	}
}

// signerAfterRevocation returns the verdict that a Modified signature would have
// if the font were intact, so that a stolen key can't vouch for some of its tables.
func (s *Signature) signerAfterRevocation(ctx context.Context, revocations *trust.Revocations, now time.Time) Status {
	intact := Signature{Status: s.Changes.Signer, Certificate: s.Certificate, Chain: s.Chain, Timestamp: s.Timestamp, stamps: s.stamps}
	intact.checkRevocation(ctx, revocations, now)
	return intact.Status
}
