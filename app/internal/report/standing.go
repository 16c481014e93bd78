package report

import (
	"crypto/x509"
	"errors"
	"fmt"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// Standing is what a certificate is worth, in the one sentence that opens its viewer.
type Standing struct {
	Tone     Tone
	Sentence string

	// TrustHelps says that trusting the certificate would confirm a signer.
	TrustHelps bool
}

// Role is the part that a chain's first certificate plays in a signature.
type Role int

// The roles.
const (
	Signer Role = iota
	Stamper
	CounterSigner
)

// NamedChain is one of a signature's chains, with what it takes to word the standing
// of its certificates.
type NamedChain struct {
	Role Role
	trust.Chain

	file      *judge.File
	signature judge.Signature
	status    dsig.Status // of the signature, the stamp or the counter-signature
	reason    string      // why that is not Trusted
	now       time.Time   // set by Standing
}

// Chains returns the chains of the signer, the time stamp and counter-signers.
func Chains(f *judge.File, s judge.Signature) (all []NamedChain) {
	add := func(role Role, chain trust.Chain, status dsig.Status, reason string) {
		if len(chain.Certificates) > 0 {
			all = append(all, NamedChain{Role: role, Chain: chain, file: f, signature: s, status: status, reason: reason})
		}
	}
	chain := s.Chain
	if len(chain.Certificates) == 0 && s.Certificate != nil { // no chain is sought for a signature that can't be read
		chain.Certificates = []*x509.Certificate{s.Certificate}
	}
	add(Signer, chain, s.Status, s.Reason)
	if stamp := s.Timestamp; stamp != nil {
		add(Stamper, stamp.Chain, stampStatus(stamp), stamp.Reason)
	}
	for _, counter := range s.CounterSignatures {
		add(CounterSigner, counter.Chain, counter.Status, counter.Reason)
	}
	return all
}

func stampStatus(stamp *dsig.Timestamp) dsig.Status {
	switch {
	case stamp.Trusted:
		return dsig.Trusted
	case stamp.Intact:
		return dsig.Untrusted
	}
	return dsig.Invalid
}

var roleWords = map[Role]struct{ title, work string }{
	Signer:        {"Signer", "the signature"},
	Stamper:       {"Time stamp", "the time stamp"},
	CounterSigner: {"Counter-signer", "the counter-signature"},
}

// Of says whose chain it is, such as "Signer".
func (c NamedChain) Of() string { return roleWords[c.Role].title }

// Tone is good only if the chain is, and so is what it vouches for.
func (c NamedChain) Tone() Tone {
	if c.status == dsig.Trusted {
		return Good
	}
	return Neutral
}

// WantedRoot names the root whose absence is all that is wrong with the chain. It
// is empty where something else is, such as a change to the file.
func (c NamedChain) WantedRoot() string {
	if c.status != dsig.Untrusted {
		return ""
	}
	return text.Visible(c.MissingRoot)
}

// Standing words the standing of one of the chain's certificates.
func (c NamedChain) Standing(cert *x509.Certificate, now time.Time) Standing {
	c.now = now
	work := roleWords[c.Role].work
	switch c.status {
	case dsig.Trusted:
		return standing(Good, c.whyItHolds(cert))
	case dsig.Untrusted:
		return c.unconfirmed(cert)
	case dsig.Revoked:
		return standing(Bad, "not to be trusted: "+c.reason)
	case dsig.Modified:
		return standing(Bad, c.subject()+" was changed after it was signed, so this certificate does not vouch for it")
	}
	return standing(Bad, work+" can't be used, so this certificate proves nothing about "+c.subject())
}

func standing(tone Tone, clause string) Standing {
	return Standing{Tone: tone, Sentence: text.Sentence(clause)}
}

// subject names what was signed.
func (c NamedChain) subject() string {
	switch {
	case c.file.IsList():
		return "this release"
	case c.file.Foreign():
		return "this file"
	}
	return "this font"
}

func (c NamedChain) whyItHolds(cert *x509.Certificate) string {
	root := c.Certificates[len(c.Certificates)-1]
	until := cert.NotAfter.Format(text.Date)
	switch {
	case c.expired(cert):
		return fmt.Sprintf("expired in %d, but it was valid when %s was time-stamped, so %s holds", cert.NotAfter.Year(), c.subject(), roleWords[c.Role].work)
	case cert.Equal(root):
		return "trusted on this computer, and valid until " + until
	}
	return "valid until " + until + ", and vouched for by “" + trust.Name(root) + "”, which this computer trusts"
}

func (c NamedChain) expired(cert *x509.Certificate) bool { return c.now.After(cert.NotAfter) }

func (c NamedChain) unconfirmed(cert *x509.Certificate) Standing {
	selfSigned := errors.Is(c.Problem, trust.ErrSelfSigned)
	lacksOnlyTrust := (selfSigned || c.MissingRoot != "") && c.inDate()
	own := c.Role == Signer && c.file.Owns(c.signature.Signature)
	work := roleWords[c.Role].work
	switch {
	case lacksOnlyTrust && own && selfSigned:
		return standing(Good, "your own certificate, which is self-signed, so customers need your check page to confirm it")
	case lacksOnlyTrust && own:
		return standing(Good, "part of your own identity, which customers can confirm if their computer trusts “"+c.MissingRoot+"”")
	case lacksOnlyTrust:
		s := standing(Caution, c.whoWouldVouch(cert))
		s.TrustHelps = c.trustSuffices()
		return s
	case c.expired(cert) && c.Role != Stamper && !c.stampedWithin(cert):
		return standing(Caution, "expired on "+cert.NotAfter.Format(text.Date)+", and no time stamp shows that "+c.subject()+" was signed while it was valid")
	case c.expired(cert) && c.Role == Signer && c.signature.Cause == dsig.CauseStampUntrusted:
		return standing(Caution, fmt.Sprintf("expired in %d, and the time stamp that says it was valid for %s can't be confirmed", cert.NotAfter.Year(), c.subject()))
	case selfSigned || c.MissingRoot != "":
		return standing(Caution, work+" can't be confirmed: "+c.ValidAt(c.claimedTime()).Error())
	}
	return standing(Caution, work+" can't be confirmed: "+c.reason)
}

func (c NamedChain) whoWouldVouch(cert *x509.Certificate) string {
	switch {
	case c.MissingRoot == "":
		return "self-signed, so no one else vouches for the name on it"
	case trust.Name(cert) == c.MissingRoot:
		return "a root that this computer does not trust"
	}
	return "not confirmed, because it rests on “" + c.MissingRoot + "”, a root that this computer does not trust"
}

// claimedTime is when an intact time stamp says that the file was signed, or else now.
func (c NamedChain) claimedTime() time.Time {
	if stamp := c.signature.Timestamp; stamp != nil && stamp.Intact {
		return stamp.Time
	}
	return c.now
}

// inDate reports whether the chain is valid now, or was at the stamped time.
func (c NamedChain) inDate() bool {
	return c.ValidAt(c.claimedTime()) == nil || c.Role != Stamper && c.ValidAt(c.now) == nil
}

func (c NamedChain) stampedWithin(cert *x509.Certificate) bool {
	at := c.claimedTime()
	return !at.Before(cert.NotBefore) && !at.After(cert.NotAfter)
}

// trustSuffices reports whether trusting a chain that lacks only that would confirm
// a signer. An expired signer needs a confirmed time stamp too, and a stamp matters
// only to a signer who lacks nothing else.
func (c NamedChain) trustSuffices() bool {
	s := c.signature
	if c.Role == Stamper {
		return s.Cause == dsig.CauseStampUntrusted && s.Chain.ValidAt(c.claimedTime()) == nil
	}
	if s.Timestamp != nil && s.Timestamp.Trusted {
		return c.ValidAt(s.Timestamp.Time) == nil
	}
	return c.ValidAt(c.now) == nil
}

// OwnStanding is the standing of the certificate of one of the user's identities.
// shortLived says that its service issues a new one every few days.
func OwnStanding(cert *x509.Certificate, shortLived bool) Standing {
	until := cert.NotAfter.Format(text.Date)
	switch {
	case shortLived:
		return standing(Good, "your own certificate as last seen, which your signing service renews every few days")
	case time.Now().After(cert.NotAfter):
		return standing(Caution, "your own certificate, which expired on "+until)
	case time.Now().Before(cert.NotBefore):
		return standing(Caution, "your own certificate, which is not valid before "+cert.NotBefore.Format(text.Date))
	}
	return standing(Good, "your own certificate, valid until "+until)
}
