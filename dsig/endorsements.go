package dsig

import (
	"crypto/x509"
	"fmt"
	"time"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/dsig/internal/timestamp"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/text"
)

// oidNested is the unsigned attribute in which Authenticode keeps a further
// signature, as "signtool /as" adds.
var oidNested = ber.MustOID("1.3.6.1.4.1.311.2.4.1")

var (
	errEndorsements = fmt.Errorf("it has more than the limit of %d time stamps and counter-signatures", maxEndorsements)
	errNoRoom       = fmt.Errorf("the signature already has the limit of %d time stamps and counter-signatures", maxEndorsements)
)

func (s *Signature) endorsementCount() int { return len(s.stamps) + len(s.CounterSignatures) }

// endorsements judges the time stamps and counter-signatures that others have
// attached to a signature.
func endorsements(sd *cms.SignedData, options VerifyOptions) (stamps []*Timestamp, counters []CounterSignature, err error) {
	for _, a := range sd.Signer.Unsigned {
		if a.Type != timestamp.OIDToken && a.Type != cms.OIDCounterSignature {
			continue
		}
		if len(stamps)+len(counters) == maxEndorsements {
			return nil, nil, errEndorsements
		}
		if a.Type == timestamp.OIDToken {
			stamps = append(stamps, judgeToken(a.Value.Raw, sd.Signer.Signature, sd.Certificates, options))
		} else if stamp, counter := judgeCounter(a.Value.Raw, sd, options); stamp != nil {
			stamps = append(stamps, stamp)
		} else {
			counters = append(counters, counter)
		}
	}
	return stamps, counters, nil
}

// nestedIn returns the packets inside a packet, however deep they lie.
func nestedIn(sd *cms.SignedData) (nested [][]byte, err error) {
	collect := func(sd *cms.SignedData) {
		for _, a := range sd.Signer.Unsigned {
			if a.Type == oidNested {
				nested = append(nested, a.Value.Raw)
			}
		}
	}
	if sd != nil {
		collect(sd)
	}
	for i := 0; i < len(nested); i++ {
		if len(nested) > maxNested {
			return nil, fmt.Errorf("it has more than the limit of %d nested signatures", maxNested)
		}
		if inner, err := cms.Parse(nested[i]); err == nil {
			collect(inner)
		}
	}
	return nested, nil
}

func judgeToken(token, signature []byte, certs []*x509.Certificate, options VerifyOptions) *Timestamp {
	stamp, err := timestamp.FromToken(token, signature, certs)
	return judgeStamp(RFC3161, stamp, err, options)
}

func judgeStamp(kind TimestampKind, stamp timestamp.Stamp, fault error, options VerifyOptions) *Timestamp {
	t := &Timestamp{Kind: kind, Time: stamp.Time, Intact: fault == nil}
	if stamp.Certificate != nil {
		t.Chain = options.Roots.Chain(stamp.Certificate, stamp.Certificates, trust.TimeStamping, stamp.Time)
	}
	// The caller may judge as of another day. A stamp made since then is no fault.
	switch {
	case fault != nil:
	case inFuture(stamp.Time) && stamp.Time.Sub(options.Now) > maxClockError:
		fault = fmt.Errorf("it is dated %s, which is in the future by this computer's clock", stamp.Time.Format(text.Date))
	default:
		fault = t.Chain.Problem
	}
	t.Trusted = fault == nil
	if !t.Trusted {
		t.Reason = fault.Error()
	}
	t.weakHash = stamp.Weak
	return t
}

// inFuture reports whether a time is further ahead than a clock's error explains.
func inFuture(t time.Time) bool { return time.Until(t) > maxClockError }

// within reports whether a time falls in a certificate's life.
func within(t time.Time, cert *x509.Certificate) bool {
	return timestamp.Stamp{Time: t}.Within(cert)
}

// judgeCounter returns a time stamp if a time-stamping certificate made the
// counter-signature, and otherwise the verdict on it as a second party's.
func judgeCounter(der []byte, sd *cms.SignedData, options VerifyOptions) (*Timestamp, CounterSignature) {
	var c CounterSignature
	signer, err := cms.ParseSigner(der)
	if err == nil {
		c.Certificate, err = signer.Certificate(sd.Certificates)
	}
	if err != nil {
		return nil, CounterSignature{Status: Malformed, Reason: err.Error()}
	}
	if timestamp.Stamps(c.Certificate) {
		stamp, err := timestamp.FromCounterSignature(signer, c.Certificate, sd.Signer.Signature, sd.Certificates)
		return judgeStamp(Authenticode, stamp, err, options), c
	}
	c.Status = Trusted
	c.Chain = options.Roots.Chain(c.Certificate, sd.Certificates, trust.CodeSigning, options.Now)
	if err := signer.VerifyCounter(c.Certificate, sd.Signer.Signature); err != nil {
		c.Status = Invalid
		c.Reason = err.Error()
	} else if c.Chain.Problem != nil {
		c.Status = Untrusted
		c.Reason = c.Chain.Problem.Error()
	}
	return nil, c
}
