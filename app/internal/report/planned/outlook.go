package planned

import (
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

var unusualWords = map[plan.Unusual]string{
	plan.CurvedKey:       "a signature made with an ECDSA key; an RSA key is the safe choice",
	plan.ClearLockFlag:   "a signature whose lock flag is clear, as it is to let others sign too",
	plan.SecondSignature: "a font with a second signature",
}

// Unusual returns a warning for each way of signing, as a clause.
func Unusual(ways []plan.Unusual) (warnings []string) {
	for _, way := range ways {
		warnings = append(warnings, "Microsoft's font tools may not accept "+unusualWords[way])
	}
	if len(warnings) > 0 {
		warnings[len(warnings)-1] += ". Windows as installed seems not to check font signatures"
	}
	return warnings
}

// Outlook says, as a clause, what customers will see of a plan's seal. It is empty
// where the plan has no outlook. rootUnknown says that this computer does not trust
// the signer's root.
func Outlook(p *plan.Plan, rootUnknown bool) (tone report.Tone, clause string) {
	outlook := p.Outlook()
	if outlook == plan.NoOutlook {
		return report.Neutral, ""
	}
	sees := "customers will see “Sealed by " + report.CertificateName(p.Signer[0]) + "”"
	until := sees + " only until " + p.Signer.Expiry().Format(text.Date)
	switch {
	case outlook == plan.Unvouched:
		return report.Neutral, "customers will see that it is unchanged and, on a check page on your site, that it is yours"
	case outlook == plan.UntilExpiry && p.Request.Timestamp != nil:
		return report.Caution, until + ", since a seal can hold no time stamp of the older protocol"
	case outlook == plan.UntilExpiry:
		return report.Caution, until + ", since the seal gets no time stamp"
	case rootUnknown:
		return report.Neutral, sees + " if they trust your authority, as this computer doesn't yet"
	}
	return report.Good, sees + ", time-stamped"
}

// Warnings returns, as clauses, all that speaks against the way a plan signs.
func Warnings(p *plan.Plan) []string {
	warnings := Unusual(p.Unusual())
	if tone, clause := Outlook(p, false); tone == report.Caution {
		warnings = append(warnings, clause)
	}
	return warnings
}

// Unconfirmed says, as a clause, that this computer can't confirm a new time stamp.
func Unconfirmed(err error) string {
	return "this computer can't confirm the time stamp: " + err.Error() +
		". To replace it, do this again with a server that can be confirmed. Microsoft's roots confirm the public ones"
}
