package report

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// MainSignature returns the signature that gives the file its verdict, if that
// has a certificate. f may be nil.
func MainSignature(f *judge.File) (s judge.Signature, found bool) {
	if f == nil {
		return s, false
	}
	worst := f.Verdict().Worst()
	if worst == nil || worst.Certificate == nil {
		return s, false
	}
	return judge.Signature{Signature: worst, InLabel: f.ByLabel()}, true
}

// WithSigner adds to a badge who signed, as in "Signed by Acme Type". signed is the
// file or a release's seal, and may be nil. Only good news gives the name as a
// fact. Any other verdict comes first, so that no long name can push it from view.
func WithSigner(badge Badge, signed *judge.File) Badge {
	s, found := MainSignature(signed)
	if !found {
		return badge
	}
	own := signed.Owns(s.Signature)
	name := CertificateName(s.Certificate)
	switch {
	case badge.Tone == Good && s.Status != dsig.Trusted: // the badge says "by you" already
	case badge.Tone == Good && own:
		badge.Word += " by you"
	case badge.Tone == Good:
		badge.Word += " by " + name
	case own:
		badge.Word += " · signed with your key"
	default:
		badge.Word += " · signed as “" + name + "”"
	}
	if others := countOtherSigners(signed.Verdict(), s); others > 0 {
		badge.Word += " and " + text.Count(others, "other")
	}
	return badge
}

// countOtherSigners counts the names in a verdict beside that of one signature.
func countOtherSigners(verdict *dsig.Report, main judge.Signature) int {
	names := []string{CertificateName(main.Certificate)}
	for _, s := range verdict.Signatures {
		if s.Certificate != nil && !slices.Contains(names, CertificateName(s.Certificate)) {
			names = append(names, CertificateName(s.Certificate))
		}
	}
	return len(names) - 1
}
