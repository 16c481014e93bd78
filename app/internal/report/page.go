package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// Page words verdicts for a foundry's customer, whose one question is whether
// the files are that foundry's.
type Page struct {
	Foundry   string                    // its name
	Published func(dsig.Signature) bool // whether a signature is under one of its certificates
}

// PageResult is what the check page shows of a file or a release.
type PageResult struct {
	Name     string      `json:"name"`
	Status   dsig.Status `json:"status"`
	Badge    string      `json:"badge"`
	Tone     string      `json:"tone"`
	Headline string      `json:"headline"`
	Reasons  []string    `json:"reasons,omitempty"`

	// Of a release: the files that something is wrong with, and the rest.
	Faults     []PageResult `json:"faults,omitempty"`
	Files      []PageResult `json:"files,omitempty"`
	FilesTitle string       `json:"filesTitle,omitempty"`
}

var (
	toneNames    = map[Tone]string{Neutral: "neutral", Good: "good", Caution: "caution", Bad: "bad"}
	strangeBadge = Badge{"Someone else's", Bad}
)

func (r *PageResult) setBadge(b Badge) {
	r.Badge = b.Word
	r.Tone = toneNames[b.Tone]
}

func (r *PageResult) add(sentences ...string) { r.Reasons = append(r.Reasons, sentences...) }

func (p Page) name() string { return text.Visible(p.Foundry) }

// sentence ends with one full stop, even after "Acme Ltd.".
func (p Page) sentence(format string) string {
	return strings.TrimSuffix(fmt.Sprintf(strings.TrimSuffix(format, "."), p.name()), ".") + "."
}

const downloadAgain = "Download it again from %s."

// File words one file's verdict.
func (p Page) File(f *judge.File) PageResult {
	r := PageResult{Name: text.Visible(f.Path), Status: f.Status(), Headline: headline(f)}
	r.setBadge(FileBadge(f))
	status := f.Status()
	switch {
	case f.Unreadable, f.Gone():
		r.Headline = "This can't be checked."
		r.add(Sentence(f))
	case status == dsig.Trusted:
		p.trusted(&r, f.Verdict())
	case status == dsig.Untrusted:
		p.untrusted(&r, f.Verdict())
	case status == dsig.Modified:
		r.add(ChangeSentences(f)...)
		r.add(cmp.Or(CauseSentence(f), p.sentence("It is not the file that was signed. "+downloadAgain)))
	case f.Cause != 0:
		r.setBadge(Badge{"Not the download", Bad})
		r.Headline = "This is " + causeWords[f.Cause].brief + ", not the download."
		r.add(p.sentence(downloadAgain))
	case f.Foreign() && !f.ByLabel() && !source.HasFontName(f.Name):
		r.add(Sentence(f), "To check it, drop the whole zip or folder that it came in.")
	case !judge.IsSigned(status) && f.Damage == nil:
		r.setBadge(BadgeOf(dsig.Unsigned)) // a repair or a placeholder is the foundry's concern
		r.Headline = headlines[dsig.Unsigned]
		r.add("Nothing in it shows who made it, or whether it was changed.")
		if f.Format == sfnt.WOFF2 {
			r.add("A WOFF2 font can't hold a signature. Drop the whole zip or folder that it came in, or the font together with its .label file.")
		}
	default:
		if f.Damage != nil && !f.ByLabel() {
			r.setBadge(BadgeOf(dsig.Malformed)) // even if too little is left to tell that it is a font
			r.Headline = "The font is damaged."
		}
		r.add(append(reasons(f), p.sentence(downloadAgain))...)
	}
	if f.Status().Intact() {
		r.add(Warnings(f)...)
	}
	r.add(Remarks(f)...)
	return r
}

// trusted names the signer too where that is not the foundry's own name, as with
// a published authority.
func (p Page) trusted(r *PageResult, verdict *dsig.Report) {
	r.Headline = "From " + p.name() + ", and unchanged."
	names := text.Visible(signerNames(verdict))
	stamp := verdict.Signatures[0].Timestamp
	stamped := stamp != nil && stamp.Trusted
	switch {
	case names != p.name() && stamped:
		r.add("Signed by “" + names + "” on " + stamp.Time.Format(text.Date) + ".")
	case names != p.name():
		r.add("Signed by “" + names + "”.")
	case stamped:
		r.add("Signed on " + stamp.Time.Format(text.Date) + ".")
	}
}

func (p Page) untrusted(r *PageResult, verdict *dsig.Report) {
	strangers := slices.DeleteFunc(slices.Clone(verdict.Signatures), p.Published)
	var claim string
	if len(strangers) > 0 && strangers[0].Certificate != nil {
		claim = " The certificate says “" + CertificateName(strangers[0].Certificate) + "”, but a name alone proves nothing."
	}
	switch len(strangers) {
	case 0:
		r.Headline = headlines[dsig.Untrusted]
		r.add(p.sentence("The signature is under a certificate of %s."), text.Sentence(verdict.Reason))
	case len(verdict.Signatures):
		r.setBadge(strangeBadge)
		r.Headline = p.sentence("Signed by someone else, not by %s.")
		r.add("Its signer's certificate is not one that this site publishes." + claim)
	default:
		r.Headline = "Unchanged, but also signed by someone else."
		r.add("One of its signatures is under a certificate that this site does not publish." + claim)
	}
}

// Summary sums up a check, for the eye and for a screen reader.
func (p Page) Summary(results []PageResult) string {
	good := 0
	for _, r := range results {
		if r.Status == dsig.Trusted {
			good++
		}
	}
	switch {
	case len(results) == 0:
		return "There was nothing to check."
	case len(results) == 1:
		return results[0].Name + ": " + results[0].Headline
	case good == len(results):
		return fmt.Sprintf("All %d are from %s, and unchanged.", good, p.name())
	}
	return fmt.Sprintf("Confirmed as from %s, and unchanged: %d of %d.", p.name(), good, len(results))
}
