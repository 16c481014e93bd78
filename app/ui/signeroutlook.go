package ui

import (
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// outlook knows what customers will make of the chosen identity, for a release's
// overview to say before the click.
type outlook struct {
	signers *dialogs.Signers

	of     *identity.Identity
	advice *identity.Advice // empty until the judging is done
}

// signer is who would seal a release now. The first call for an identity has its
// chain judged, and the window is refreshed with the result.
func (o *outlook) signer() listing.Signer {
	chosen := o.signers.Identity()
	if chosen == nil {
		return listing.Signer{}
	}
	if chosen != o.of {
		judged := new(identity.Advice)
		o.of, o.advice = chosen, judged
		o.signers.Assess(chosen.Kind, chosen.Known(), func(advice identity.Advice) {
			*judged = advice
			o.signers.Refresh()
		})
	}
	request, _ := change.RequestFor(change.Seal, change.SettingsFor(chosen.Kind, o.signers.Settings), chosen.Certificate()) // sealing reports any error
	s := listing.Signer{Certificate: chosen.Certificate(), Stamps: request.Options.Timestamp != nil, RootUnknown: o.advice.Note != ""}
	if len(o.advice.Warnings) > 0 {
		s.Doubt = o.advice.Warnings[0]
	}
	return s
}

// forget follows a change in whom to trust.
func (o *outlook) forget() { o.of = nil }
