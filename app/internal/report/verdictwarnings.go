package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// RevocationSummary counts the answers of a revocation check.
func RevocationSummary(files []*judge.File) string {
	counts := map[trust.RevocationStatus]int{}
	for _, f := range files {
		for _, s := range f.Signatures() {
			if s.Revocation != nil {
				counts[s.Revocation.Status]++
			}
		}
	}
	return fmt.Sprintf("Revocation: %d good, %d revoked, %d could not be checked", counts[trust.Good], counts[trust.Revoked], counts[trust.Unknown])
}

// Warnings returns sentences that qualify the verdict.
func Warnings(f *judge.File) (warnings []string) {
	add := func(clause string) {
		if sentence := text.Sentence(clause); !slices.Contains(warnings, sentence) {
			warnings = append(warnings, sentence)
		}
	}
	for _, clause := range sealWarnings(f) {
		add(clause)
	}
	for _, s := range f.Signatures() {
		if s.Inner {
			add(fmt.Sprintf("a further signature is nested in this one and does not count: %s, %s", SignerName(s.Certificate, s.Status), s.Status))
			continue
		}
		if len(s.Weaknesses) > 0 {
			add("weak cryptography: " + strings.Join(s.Weaknesses, "; "))
		}
		if rule, other := otherEditions[s.Edition]; other {
			add("the signature follows the digest rule of " + rule + ", so other verifiers may reject it")
		}
		stamp := s.Timestamp
		switch {
		case stamp == nil || stamp.Trusted:
		case s.Cause == dsig.CauseStampUntrusted && s.Signature == f.Verdict().Worst(): // the verdict's reasons say it
		case !stamp.Intact:
			add("the time stamp is broken and was ignored: " + stamp.Reason)
		case s.Status == dsig.Trusted:
			add(fmt.Sprintf("trust will end with the certificate, on %s, because the time stamp can't be confirmed: %s", s.Certificate.NotAfter.Format(text.Date), stamp.Reason))
		}
		for _, counter := range s.CounterSignatures {
			if counter.Status != dsig.Trusted && counter.Status != dsig.Untrusted {
				add(fmt.Sprintf("a counter-signature is %s: %s", counter.Status, counter.Reason))
			}
		}
		if s.Revocation != nil && s.Revocation.Status == trust.Unknown {
			add("revocation could not be checked: " + s.Revocation.Detail)
		}
	}
	for _, report := range f.Reports() {
		for _, note := range report.Notes {
			if note != report.Reason {
				add(note)
			}
		}
	}
	return warnings
}

var otherEditions = map[dsig.Edition]string{
	dsig.Edition2002: "the specification's 2002 edition",
	dsig.EditionISO:  "the specification's ISO amendment",
}
