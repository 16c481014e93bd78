package plan

import (
	"crypto/ecdsa"
	"crypto/x509"
	"slices"
	"time"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
)

// This file says what customers will make of a plan's signatures. Both fronts show
// it, and neither works any of it out.

// Unusual is a way of signing a font that Microsoft's tools may not accept. Their
// verifier is reported to take one signature, with the lock flag set, and their root
// programme allows no ECDSA for code signing.
type Unusual int

// The ways.
const (
	CurvedKey Unusual = iota
	ClearLockFlag
	SecondSignature
)

// UnusualIn returns what is unusual about every signature under a certificate.
func UnusualIn(cert *x509.Certificate) []Unusual {
	if _, curved := cert.PublicKey.(*ecdsa.PublicKey); curved {
		return []Unusual{CurvedKey}
	}
	return nil
}

// Unusual returns what is unusual about the signatures that fonts will get.
func (p *Plan) Unusual() (ways []Unusual) {
	signed := slices.DeleteFunc(p.Steps(), func(step *Step) bool { return step.Deed != SignFont })
	if len(signed) == 0 {
		return nil
	}
	if len(p.Signer) > 0 {
		ways = UnusualIn(p.Signer[0])
	}
	if p.Request.Unlocked {
		ways = append(ways, ClearLockFlag)
	}
	joins := func(step *Step) bool { return len(step.Displaces.Signers) > 0 }
	if p.Request.Add && slices.ContainsFunc(signed, joins) {
		ways = append(ways, SecondSignature)
	}
	return ways
}

// Outlook is what customers will see of a seal, and for how long.
type Outlook int

// The outlooks.
const (
	NoOutlook   Outlook = iota // the signer is not known yet, or the plan makes no seal
	Unvouched                  // the certificate is self-signed, so only a check page confirms the name
	UntilExpiry                // the signer's name until Signer.Expiry, since the seal has no time stamp
	Lasting                    // the signer's name, time-stamped
)

// Outlook returns that of the seal, as it will be once the plan is carried out.
func (p *Plan) Outlook() Outlook {
	steps := p.Steps()
	list := slices.IndexFunc(steps, func(step *Step) bool { return step.Role == ListFile })
	switch {
	case len(p.Signer) == 0 || list < 0:
		return NoOutlook
	case keys.SelfSigned(p.Signer[0]):
		return Unvouched
	case p.Request.endsStamped(steps[list].Label):
		return Lasting
	}
	return UntilExpiry
}

// Expiry returns when a signature with no time stamp ends, which is with the first
// of the signer's certificates to expire.
func (signer Signer) Expiry() time.Time {
	byEnd := func(a, b *x509.Certificate) int { return a.NotAfter.Compare(b.NotAfter) }
	return slices.MinFunc(signer, byEnd).NotAfter
}
