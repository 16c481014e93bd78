package report

import (
	"encoding/json"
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

// ReleaseBadge returns a release's verdict in a word or two.
func ReleaseBadge(r *judge.Release) Badge {
	switch {
	case r.Problem != nil && !judge.IsFault(r.Problem):
		return unreadableBadge
	case r.Status() == dsig.Trusted:
		return Badge{"Sealed", Good}
	case r.Status() == dsig.Unsigned:
		return Badge{"Not sealed", Neutral}
	}
	return BadgeOf(r.Status())
}

// ReleaseHeadline returns a release's verdict in one short sentence. It names a
// signer only if the release is trusted.
func ReleaseHeadline(r *judge.Release) string {
	switch status := r.Status(); {
	case r.Problem != nil:
		return "This release can't be checked."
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
	case len(FailingFiles(r)) > 0:
		return "Sealed and unchanged, but not every file passes."
	}
	return "Sealed and unchanged, but the signer can't be confirmed."
}

// ReleaseReasons returns the sentences that go beneath the headline, apart from
// those on single files: see Differences and FailingFiles.
func ReleaseReasons(r *judge.Release) (reasons []string) {
	switch {
	case r.Problem != nil:
		return []string{text.Sentence(r.Problem.Error())}
	case r.Seal == nil:
		return []string{"It has no signed list of its files, " + sums.Name + " with " + sums.Name + source.LabelExtension + "."}
	case r.Seal.Gone():
		return nil
	case r.Seal.Status() == dsig.Modified:
		reasons = append(reasons, "The list of files was itself changed, so nothing that it says can be relied on.")
	case r.Seal.Status() != dsig.Trusted:
		reasons = append(reasons, text.Sentence(r.Seal.Verdict().Reason))
	}
	return reasons
}

// Difference is a file that is not as a release's list says.
type Difference struct {
	How  string // "changed", "missing" or "added"
	Name string // from the release's top
}

// Differences names every file that is changed, missing or added.
func Differences(r *judge.Release) (all []Difference) {
	for i, names := range [][]string{r.Changed, r.Missing, r.Added} {
		for _, name := range names {
			all = append(all, Difference{[]string{"changed", "missing", "added"}[i], text.Visible(name)})
		}
	}
	return all
}

// FailingFiles returns the files of Release.Failing that are worth naming: not
// those whose only fault is that they have the seal's own unconfirmed signer.
func FailingFiles(r *judge.Release) []*judge.File {
	return slices.DeleteFunc(slices.Clone(r.Failing), func(f *judge.File) bool {
		return f.Status() == dsig.Untrusted && r.Seal.Status() == dsig.Untrusted && f.Verdict().Reason == r.Seal.Verdict().Reason
	})
}

// ReleaseContents counts what is in a release, as in "96 fonts and 5 other files".
func ReleaseContents(r *judge.Release) string {
	fonts := text.Count(len(r.Fonts()), "font")
	if r.OtherFiles() == 0 {
		return fonts
	}
	return fonts + " and " + text.Count(r.OtherFiles(), "other file")
}

// ReleaseSentence is the headline with the reasons.
func ReleaseSentence(r *judge.Release) string {
	return strings.Join(append([]string{ReleaseHeadline(r)}, ReleaseReasons(r)...), " ")
}

// PassedSentence says what a search passed over.
func PassedSentence(p source.Passed) string { return text.Sentence("passed over: it is " + p.What) }

// Scripts rely on these keys: add to them, and never rename or drop one.
type releaseJSON struct {
	Path    string            `json:"path"`
	Status  dsig.Status       `json:"status"`
	Summary string            `json:"summary"`
	Changed []string          `json:"changed"`
	Missing []string          `json:"missing"`
	Added   []string          `json:"added"`
	Failing []string          `json:"failing"`
	Seal    json.RawMessage   `json:"seal"`
	Files   []json.RawMessage `json:"files,omitempty"`
	Error   string            `json:"error,omitempty"`
}

// ReleaseJSON returns a release's report as one line, with that of each file.
func ReleaseJSON(r *judge.Release) []byte {
	out := releaseToJSON(r)
	for _, f := range r.Files {
		out.Files = append(out.Files, JSON(f))
	}
	line, _ := json.Marshal(out) // these types always marshal
	return escapeHidden(line)
}

func releaseToJSON(r *judge.Release) releaseJSON {
	list := func(names []string) []string { return append([]string{}, names...) } // never null
	out := releaseJSON{
		Path: r.Path, Status: r.Status(), Summary: ReleaseSentence(r),
		Changed: list(r.Changed), Missing: list(r.Missing), Added: list(r.Added), Failing: list(nil),
	}
	for _, f := range r.Failing {
		out.Failing = append(out.Failing, filepath.ToSlash(f.Relative))
	}
	if r.Seal != nil {
		out.Seal = JSON(r.Seal)
	}
	if r.Problem != nil {
		out.Error = r.Problem.Error()
	}
	return out
}
