package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// Sentence returns the verdict and its reasons on one line, as anyone would see
// it: it is the same whoever holds the key.
func Sentence(f *judge.File) string {
	verdict := f.Verdict()
	anyones := *f
	anyones.Own = nil
	sentence := strings.Join(append([]string{headline(f)}, reasons(&anyones)...), " ")
	if f.UnderBrokenSeal() {
		return sentence
	}
	if verdict.Status == dsig.Invalid || verdict.Status == dsig.Malformed {
		sentence = text.Sentence(verdict.Reason)
	}
	if f.ByLabel() && len(verdict.Signatures) > 0 {
		return "By " + witness(f) + ": " + sentence
	}
	return sentence
}

// witness names what speaks for a file that does not speak for itself.
func witness(f *judge.File) string {
	if f.ByList {
		return "the seal of its release"
	}
	return "its label"
}

// ownVerdicts holds the badge and the headline, which must agree, of the user's
// own files that are not Trusted.
var ownVerdicts = map[judge.Ownership]struct {
	badge    Badge
	headline string
}{
	judge.YoursUnconfirmed: {yoursBadge, "Signed by you."},
	judge.YoursExpired:     {expiredBadge, "Unchanged, but your signature has expired."},
	judge.YoursUnfit:       {statusBadges[dsig.Untrusted], "Unchanged, but your certificate can't be confirmed."},
	judge.YoursRevoked:     {statusBadges[dsig.Revoked], "Your certificate was revoked."},
}

// Headline returns the verdict in one short sentence. It names a signer only if
// the file is trusted, or is the user's own.
func Headline(f *judge.File) string {
	ownership := f.Ownership()
	if ownership == judge.YoursChanged {
		return changedSinceYouSigned(f)
	}
	if own, ok := ownVerdicts[ownership]; ok {
		return own.headline
	}
	return headline(f)
}

func changedSinceYouSigned(f *judge.File) string {
	sentence := "Changed after you signed it"
	if f.ByList && f.ByLabel() {
		sentence = "Changed after you sealed it"
	}
	if stamp := f.OwnSignature().Timestamp; stamp != nil && stamp.Trusted {
		sentence += " on " + stamp.Time.Format(text.Date)
	}
	return sentence + "."
}

// Reasons returns the sentences that go beneath the Headline. None repeats it,
// another, or one of the Warnings.
func Reasons(f *judge.File) []string {
	var all []string
	if !Calm(f) {
		all = reasons(f)
	}
	if line := CustomersLine(f); line != "" {
		all = append(all, line)
	}
	if f.ByLabel() && len(f.Label.Signatures) > 0 {
		all = append(all, "This goes by "+witness(f)+".")
	}
	return all
}

// Calm reports whether the file is the user's own and lacks nothing but someone
// to vouch for them, which is no cause for a warning.
func Calm(f *judge.File) bool { return f.Ownership() == judge.YoursUnconfirmed }

// CustomersLine says what others will see of the user's own signature, where
// that is less than the user sees.
func CustomersLine(f *judge.File) string {
	const selfSigned = "Customers will see that it is unchanged, but not that it is yours, " +
		"until you publish a check page on your site or sign with a certificate from an authority."
	ownership := f.Ownership()
	onlyByPage := ownership == judge.YoursUnconfirmed ||
		ownership == judge.YoursConfirmed && selfIssued(f.OwnSignature().Certificate)
	switch {
	case !onlyByPage:
		return ""
	case f.OnPage:
		return "Customers can confirm on your check page that it is yours."
	case f.MissingRoot() != "":
		return text.Sentence("customers will see your name only if their computer trusts “" + f.MissingRoot() +
			"”, as this one doesn't yet; a check page on your site works for them all")
	}
	return selfSigned
}

func headline(f *judge.File) string {
	verdict := f.Verdict()
	switch {
	case f.UnderBrokenSeal():
		return "It can't be confirmed, because the seal of its release is broken."
	case verdict.Status == dsig.Trusted:
		return text.Sentence("signed by " + signerNames(verdict))
	case verdict.Status == dsig.Modified && f.ByList && f.ByLabel():
		return "Changed after it was sealed."
	case verdict.Status != dsig.Malformed:
		return headlines[verdict.Status]
	case f.Unreadable:
		return "The file can't be read."
	case f.Gone():
		return "The file is missing."
	case f.ByLabel():
		return text.Sentence(witness(f) + " can't be used")
	case f.Foreign():
		return "Not a font that can be checked."
	}
	return "The font is damaged."
}

var headlines = map[dsig.Status]string{
	dsig.Untrusted:   "Unchanged, but the signer can't be confirmed.",
	dsig.Revoked:     "Not to be trusted.",
	dsig.Modified:    "Changed after it was signed.",
	dsig.Invalid:     "The signature does not hold.",
	dsig.Placeholder: "Not signed; has a placeholder.",
	dsig.Unsigned:    "Not signed.",
}

func signerNames(verdict *dsig.Report) string {
	var names []string
	for _, s := range verdict.Signatures {
		if name := trust.Name(s.Certificate); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, " and ")
}

func reasons(f *judge.File) (sentences []string) {
	if f.UnderBrokenSeal() {
		return []string{text.Sentence(f.Label.Reason)}
	}
	var clauses []string
	verdict := f.Verdict()
	switch verdict.Status {
	case dsig.Trusted:
		clauses = []string{"unchanged since it was signed"}
		if stamp := verdict.Signatures[0].Timestamp; stamp != nil && stamp.Trusted {
			clauses[0] = "unchanged since " + stamp.Time.Format(text.Date)
		}
	case dsig.Untrusted:
		clauses = doubts(verdict)
	case dsig.Modified:
		clauses = append(changeReasons(f), CauseSentence(f))
	case dsig.Unsigned, dsig.Placeholder:
		clauses = []string{soundness(f), verdict.Reason}
	case dsig.Invalid: // the headline says that the signature does not hold
		clauses = []string{cmp.Or(verdict.Worst().Detail, verdict.Reason)}
	default:
		clauses = []string{verdict.Reason}
	}
	for _, clause := range clauses {
		if clause != "" {
			sentences = append(sentences, text.Sentence(clause))
		}
	}
	return sentences
}

// doubts says why the signer of an intact file is not established.
func doubts(verdict *dsig.Report) []string {
	s := verdict.Worst()
	if s == nil || s.Chain.Problem == nil || s.Cause == dsig.CauseLabelExpired {
		return []string{verdict.Reason}
	}
	problem := s.Chain.Problem.Error()
	switch {
	case errors.Is(s.Chain.Problem, trust.ErrSelfSigned):
		problem += ", so no one else vouches for the name on it"
	case s.Chain.MissingRoot != "":
		problem = "an authority vouches for the signer, but " + problem
	default:
		return []string{problem, s.Detail}
	}
	if !judge.InDate(s) {
		return []string{problem, s.Chain.ValidAt(time.Now()).Error()}
	}
	// Nothing in a certificate says whether its issuer is a root, but roots are mostly called so.
	issuer := s.Chain.MissingRoot
	if issuer != "" && len(s.Chain.Certificates) == 1 && !strings.Contains(strings.ToLower(issuer), "root") {
		return []string{problem, "if that is an intermediate, the signer left it out and should sign again with it"}
	}
	return []string{problem}
}

func soundness(f *judge.File) string {
	switch {
	case f.Damage != nil:
		return "it is damaged: " + f.Damage.Error()
	case f.HasOnlyStaleChecksum():
		return "its converter left checksumAdjustment stale, which signing repairs"
	case f.Repairable():
		return fmt.Sprintf("it fails %d of the ten checks, which a repair can mend", len(f.Failing()))
	case len(f.Findings) > 0:
		return fmt.Sprintf("it fails %d of the ten checks", len(f.Failing()))
	}
	return ""
}
