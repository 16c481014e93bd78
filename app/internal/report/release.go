package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
	"github.com/fontseal/fontseal/internal/text"
)

// WrongSignerSentence is for a file or a release that --signer refuses.
const WrongSignerSentence = "It is signed, but not with a key that --signer names."

var wrongSignerBadge = Badge{"Wrong signer", Bad}

// ReleaseBadge returns a release's verdict in a word or two.
func ReleaseBadge(r *judge.Release) Badge {
	switch {
	case r.Problem != nil && !judge.IsFault(r.Problem):
		return unreadableBadge
	case r.WrongSigner() && r.Status() != dsig.Modified:
		return wrongSignerBadge
	case r.Status() == dsig.Trusted:
		return Badge{"Sealed", Good}
	case r.Status() == dsig.Unsigned && len(r.Parts) > 0:
		return Badge{"Partly sealed", Caution}
	case r.Status() == dsig.Unsigned:
		return Badge{"Not sealed", Neutral}
	}
	return BadgeOf(r.Status())
}

// ReleaseHeadline returns a release's verdict in one short sentence. It names a
// signer only if the release is trusted.
func ReleaseHeadline(r *judge.Release) string {
	status := r.Status()
	switch {
	case r.Problem != nil:
		return "This release can't be checked."
	case len(r.Parts) > 0:
		return partsHeadline(r)
	case status == dsig.Trusted:
		var names []string
		for _, s := range r.Seal.Signatures() {
			if name := text.Visible(trust.Name(s.Certificate)); !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		return "Sealed by " + strings.Join(names, " and ") + ", and unchanged."
	case status == dsig.Unsigned:
		return "Not sealed."
	case r.Differs():
		return "Changed after it was sealed."
	case status == dsig.Revoked:
		return "Not to be trusted: a certificate was revoked."
	case !r.Seal.Status().Intact():
		return "The seal is broken."
	case len(r.Failing) > 0:
		return "Sealed and unchanged, but not every file passes."
	}
	return "Sealed and unchanged, but the signer can't be confirmed."
}

func partsHeadline(r *judge.Release) string {
	holds := "Not sealed as a whole: it holds " + text.Count(len(r.Parts), "sealed folder")
	if r.Status() != dsig.Unsigned {
		return holds + ", and a seal does not hold."
	}
	if len(r.Uncovered) > 0 {
		return holds + ", and " + text.Count(len(r.Uncovered), "file") + " that no seal covers."
	}
	return holds + "."
}

// PartName is the path of one of Release.Parts from the top, safe to show.
func PartName(part *judge.Release) string { return text.Visible(part.Place()) }

// ReleaseReasons returns the sentences that go beneath the headline, apart from
// those on single files and on parts: see Differences and Release.Failing.
func ReleaseReasons(r *judge.Release) (reasons []string) {
	switch {
	case r.Problem != nil:
		return []string{text.Sentence(r.Problem.Error())}
	case len(r.Parts) > 0:
		return []string{"Each seal speaks only for its own folder."}
	case r.Seal == nil && len(r.Files) > 0 && r.Files[0].List != "":
		above := text.Visible(filepath.Dir(r.Files[0].List))
		return []string{"It is only a part of the release that is sealed in " + above + "; check that folder."}
	case r.Seal == nil:
		return []string{fmt.Sprintf("It has no signed list of its files, %s with %[1]s%s.", sums.Name, source.LabelExtension)}
	case r.Seal.Gone():
		return nil
	case r.Seal.Status() == dsig.Modified:
		reasons = append(reasons, "The list of files was itself changed, so nothing that it says can be relied on.")
	case r.Seal.Status() == dsig.Untrusted && r.Differs(): // no root would mend it
	case r.Seal.Status() != dsig.Trusted:
		reasons = append(reasons, text.Sentence(r.Seal.Verdict().Reason))
	}
	if r.WrongSigner() {
		reasons = append(reasons, WrongSignerSentence)
	}
	return append(reasons, releaseCauses(r)...)
}

// Difference is a file that is not as a release's list says.
type Difference struct {
	How   string // "changed", "missing" or "added"
	Name  string // from the release's top
	Cause string // of a change, in a few words, if one is likely

	Reasons []string // which of a changed font's tables differ, if that is known
}

// Differences names every file that is changed, missing or added.
func Differences(r *judge.Release) (all []Difference) {
	for _, f := range changedFiles(r) {
		all = append(all, Difference{"changed", text.Visible(f.Place()), causeWords[f.Cause].brief, ChangeSentences(f)})
	}
	for _, name := range r.Missing {
		all = append(all, Difference{How: "missing", Name: text.Visible(name)})
	}
	for _, name := range r.Added {
		all = append(all, Difference{How: "added", Name: text.Visible(name)})
	}
	return all
}

// changedFiles returns the files that Release.Changed names, in its order.
func changedFiles(r *judge.Release) (files []*judge.File) {
	if len(r.Changed) == 0 {
		return nil
	}
	byName := map[string]*judge.File{}
	for _, f := range r.All() {
		byName[f.Place()] = f
	}
	for _, name := range r.Changed {
		files = append(files, byName[name])
	}
	return files
}

// ReleaseContents counts what is in a release, as in "96 fonts and 5 other files".
func ReleaseContents(r *judge.Release) string { return Contents(len(r.Fonts()), r.OtherFiles()) }

// Contents words a number of fonts and of other files, before a seal and after it.
func Contents(fonts, others int) string {
	switch {
	case others == 0:
		return text.Count(fonts, "font")
	case fonts == 0: // they may all be in an old format
		return text.Count(others, "file")
	}
	return text.Count(fonts, "font") + " and " + text.Count(others, "other file")
}

// ReleaseSentence is the headline with the reasons.
func ReleaseSentence(r *judge.Release) string {
	return strings.Join(append([]string{ReleaseHeadline(r)}, ReleaseReasons(r)...), " ")
}

// PassedSentence says what a search passed over.
func PassedSentence(p source.Passed) string { return text.Sentence("passed over: it is " + p.What) }
