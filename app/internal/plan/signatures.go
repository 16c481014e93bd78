package plan

import (
	"crypto/x509"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
)

// This file says whose signatures a step would displace, and whether it may.

// signatures is what a font or a label has, as an action will meet it.
type signatures struct {
	verdict *dsig.Report
	chains  [][]*x509.Certificate // as from dsig.SignerChains
}

// signatures returns those of the font after the step's repairs.
func (d *decision) signatures() (signatures, error) {
	f := d.file
	if len(d.step.Repairs) == 0 || !f.HasSignature() {
		return signatures{f.Font, f.SignerChains()}, nil
	}
	font, err := d.font()
	if err != nil {
		return signatures{}, err
	}
	return signatures{dsig.Verify(font, d.verifyOptions()), dsig.SignerChains(font)}, nil
}

// displaced describes signatures that are replaced or joined.
func (m *maker) displaced(old signatures, stamping bool) Displaced {
	unstamped := !stamping && !m.Add
	return Displaced{
		Signers:  judge.Others(old.chains, nil),
		Others:   judge.Others(old.chains, m.signer),
		Stamp:    unstamped && hasStamp(old.verdict),
		ownStamp: unstamped && m.signer.hasStampIn(old.verdict),
		present:  len(old.chains) > 0 || old.verdict != nil && judge.IsSigned(old.verdict.Status),
	}
}

// needConsent blocks the step if it discards someone else's signature unasked.
func (d *decision) needConsent(displaced Displaced) {
	if len(displaced.Others) > 0 && !d.Discard && !d.Add {
		d.step.block(Obstacle{Kind: SignedByOther, Signers: displaced.Others})
	}
}
