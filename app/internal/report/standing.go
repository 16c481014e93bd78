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

	// TrustHelps says that the file's signer is unconfirmed for want of trust in
	// this very certificate, or in one above it.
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

// Voucher is one of a signature's chains, with what it takes to word the standing
// of its certificates.
type Voucher struct {
	Role Role
	trust.Chain

	file      *judge.File
	signature judge.Signature
	status    dsig.Status // of the signature, the stamp or the counter-signature
	reason    string      // why that is not Trusted
}

// Vouchers returns the chains of the signer, the time stamp and counter-signers.
func Vouchers(f *judge.File, s judge.Signature) (all []Voucher) {
	add := func(role Role, chain trust.Chain, status dsig.Status, reason string) {
		if len(chain.Certificates) > 0 {
			all = append(all, Voucher{Role: role, Chain: chain, file: f, signature: s, status: status, reason: reason})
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
	for _, c := range s.CounterSignatures {
		add(CounterSigner, c.Chain, c.Status, c.Reason)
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

// Title names the chain, as in "Signer chain".
func (v Voucher) Title() string { return roleWords[v.Role].title + " chain" }

// Tone is good only if the chain is, and so is what it vouches for.
func (v Voucher) Tone() Tone {
	if v.status == dsig.Trusted {
		return Good
	}
	return Neutral
}

// WantedRoot names the root whose absence is all that is wrong with the chain. It
// is empty where something else is, such as a change to the file.
func (v Voucher) WantedRoot() string {
	if v.status != dsig.Untrusted {
		return ""
	}
	return text.Visible(v.MissingRoot)
}

// Standing words the standing of one of the chain's certificates.
func (v Voucher) Standing(cert *x509.Certificate) Standing {
	work := roleWords[v.Role].work
	switch v.status {
	case dsig.Trusted:
		return standing(Good, v.whyItHolds(cert))
	case dsig.Untrusted:
		return v.unconfirmed(cert)
	case dsig.Revoked:
		return standing(Bad, "not to be trusted: "+v.reason)
	case dsig.Modified:
		return standing(Bad, v.subject()+" was changed after it was signed, so this certificate does not vouch for it")
	}
	return standing(Bad, work+" can't be used, so this certificate proves nothing about "+v.subject())
}

func standing(tone Tone, clause string) Standing {
	return Standing{Tone: tone, Sentence: text.Sentence(clause)}
}

// subject names what was signed.
func (v Voucher) subject() string {
	switch {
	case v.file.IsList():
		return "this release"
	case v.file.Foreign():
		return "this file"
	}
	return "this font"
}

func (v Voucher) whyItHolds(cert *x509.Certificate) string {
	root := v.Certificates[len(v.Certificates)-1]
	until := cert.NotAfter.Format(text.Date)
	switch {
	case expired(cert):
		return fmt.Sprintf("expired in %d, but it was valid when %s was time-stamped, so %s holds", cert.NotAfter.Year(), v.subject(), roleWords[v.Role].work)
	case cert.Equal(root):
		return "trusted on this computer, and valid until " + until
	}
	return "valid until " + until + ", and vouched for by “" + trust.Name(root) + "”, which this computer trusts"
}

func expired(cert *x509.Certificate) bool { return time.Now().After(cert.NotAfter) }

func (v Voucher) unconfirmed(cert *x509.Certificate) Standing {
	selfSigned := errors.Is(v.Problem, trust.ErrSelfSigned)
	lacksOnlyTrust := (selfSigned || v.MissingRoot != "") && v.inDate()
	own := v.Role == Signer && v.file.Owns(v.signature.Signature)
	work := roleWords[v.Role].work
	switch {
	case lacksOnlyTrust && own && selfSigned:
		return standing(Good, "your own certificate, which is self-signed, so customers need your check page to confirm it")
	case lacksOnlyTrust && own:
		return standing(Good, "part of your own identity, which customers can confirm if their computer trusts “"+v.MissingRoot+"”")
	case lacksOnlyTrust:
		s := standing(Caution, v.whoWouldVouch(cert))
		s.TrustHelps = v.Role != Stamper || v.signerNeedsStamp()
		return s
	case expired(cert) && v.Role != Stamper && !v.stampedWithin(cert):
		return standing(Caution, "expired on "+cert.NotAfter.Format(text.Date)+", and no time stamp shows that "+v.subject()+" was signed while it was valid")
	case expired(cert) && v.Role == Signer && v.signature.Cause == dsig.CauseStampUntrusted:
		return standing(Caution, fmt.Sprintf("expired in %d, and the time stamp that says it was valid for %s can't be confirmed", cert.NotAfter.Year(), v.subject()))
	case selfSigned || v.MissingRoot != "":
		return standing(Caution, work+" can't be confirmed: "+v.ValidAt(v.claimedTime()).Error())
	}
	return standing(Caution, work+" can't be confirmed: "+v.reason)
}

func (v Voucher) whoWouldVouch(cert *x509.Certificate) string {
	switch {
	case v.MissingRoot == "":
		return "self-signed, so no one else vouches for the name on it"
	case trust.Name(cert) == v.MissingRoot:
		return "a root that this computer does not trust"
	}
	return "it rests on “" + v.MissingRoot + "”, a root that this computer does not trust"
}

// claimedTime is when an intact time stamp says that the file was signed, or else now.
func (v Voucher) claimedTime() time.Time {
	if stamp := v.signature.Timestamp; stamp != nil && stamp.Intact {
		return stamp.Time
	}
	return time.Now()
}

// inDate reports whether the chain is valid now, or was at the stamped time.
func (v Voucher) inDate() bool {
	return v.ValidAt(v.claimedTime()) == nil || v.Role != Stamper && v.ValidAt(time.Now()) == nil
}

func (v Voucher) stampedWithin(cert *x509.Certificate) bool {
	at := v.claimedTime()
	return !at.Before(cert.NotBefore) && !at.After(cert.NotAfter)
}

// signerNeedsStamp reports whether the signer's chain has expired, but had not at
// the stamped time. Any other signature is no better for a confirmed stamp.
func (v Voucher) signerNeedsStamp() bool {
	s := v.signature
	return s.Status == dsig.Untrusted && s.Chain.ValidAt(time.Now()) != nil && s.Chain.ValidAt(v.claimedTime()) == nil
}

// OwnStanding is the standing of the certificate of one of the user's identities.
// shortLived says that its service issues a new one every few days.
func OwnStanding(cert *x509.Certificate, shortLived bool) Standing {
	until := cert.NotAfter.Format(text.Date)
	switch {
	case shortLived:
		return standing(Good, "your own certificate as last seen, which your signing service renews every few days")
	case expired(cert):
		return standing(Caution, "your own certificate, which expired on "+until)
	case time.Now().Before(cert.NotBefore):
		return standing(Caution, "your own certificate, which is not valid before "+cert.NotBefore.Format(text.Date))
	}
	return standing(Good, "your own certificate, valid until "+until)
}
