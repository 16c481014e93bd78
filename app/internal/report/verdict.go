package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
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

// Sentence returns the verdict in a sentence or two. It names a signer only if
// the file is trusted.
func Sentence(f *judge.File) string {
	report := f.Verdict()
	var clause string
	switch report.Status {
	case dsig.Trusted:
		clause = trustedClause(report)
	case dsig.Untrusted:
		clause = "unchanged, but the signer can't be confirmed: " + report.Reason
	case dsig.Revoked:
		clause = "not to be trusted: " + report.Reason
	case dsig.Modified:
		clause = "changed after it was signed" + changedTables(f)
	case dsig.Placeholder:
		clause = "not signed; has a placeholder" + soundness(f)
	case dsig.Unsigned:
		if clause = "not signed" + soundness(f); report.Reason != "" {
			clause += ": " + report.Reason
		}
	default:
		clause = report.Reason
	}
	if f.ByLabel() && len(report.Signatures) > 0 {
		return "By its label: " + text.Sentence(clause)
	}
	return text.Sentence(clause)
}

func trustedClause(report *dsig.Report) string {
	var names []string
	since := "it was signed"
	for _, s := range report.Signatures {
		if name := trust.Name(s.Certificate); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if stamp := report.Signatures[0].Timestamp; stamp != nil && stamp.Trusted {
		since = stamp.Time.Format(text.Date)
	}
	return "signed by " + strings.TrimSuffix(strings.Join(names, " and "), ".") + ". Unchanged since " + since
}

func soundness(f *judge.File) string {
	switch {
	case f.Damage != nil:
		return ", and damaged: " + f.Damage.Error()
	case f.Repairable():
		return fmt.Sprintf(". It fails %d of the ten checks, which a repair can mend", len(f.Failing()))
	}
	return ""
}

// changedTables names the tables whose checksums were left stale.
func changedTables(f *judge.File) string {
	var tables []string
	for _, finding := range f.Findings {
		if name := "“" + strings.TrimSpace(finding.Table) + "”"; finding.Check == sfnt.TableChecksums && !slices.Contains(tables, name) {
			tables = append(tables, name)
		}
	}
	switch len(tables) {
	case 0:
		return ""
	case 1:
		return "; the checksums point to the table " + tables[0]
	}
	return "; the checksums point to the tables " + strings.Join(tables, ", ")
}

// Warnings returns sentences that qualify the verdict.
func Warnings(f *judge.File) (warnings []string) {
	add := func(clause string) {
		if sentence := text.Sentence(clause); !slices.Contains(warnings, sentence) {
			warnings = append(warnings, sentence)
		}
	}
	for _, s := range f.Signatures() {
		if len(s.Weaknesses) > 0 {
			add("weak cryptography: " + strings.Join(s.Weaknesses, "; "))
		}
		if rule, other := otherEditions[s.Edition]; other {
			add("the signature follows the digest rule of " + rule + ", so other verifiers may reject it")
		}
		if s.Timestamp != nil && !s.Timestamp.Intact {
			add("the time stamp is broken and was ignored: " + s.Timestamp.Reason)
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
