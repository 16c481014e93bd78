package ui

import (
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

// standing is that of whoever would seal a release now. The first call for an
// identity has its chain judged, and the window is refreshed with the result.
func (o *outlook) standing() listing.Standing {
	chosen := o.signers.Identity()
	if chosen == nil {
		return listing.Standing{}
	}
	if chosen != o.of {
		judged := new(identity.Advice)
		o.of = chosen
		o.advice = judged
		o.signers.Assess(chosen.Kind, chosen.Known(), func(advice identity.Advice) {
			*judged = advice
			o.signers.Refresh()
		})
	}
	s := listing.Standing{RootUnknown: o.advice.Note != ""}
	if len(o.advice.Warnings) > 0 {
		s.Doubt = o.advice.Warnings[0]
	}
	return s
}

// forget follows a change in whom to trust.
func (o *outlook) forget() { o.of = nil }
