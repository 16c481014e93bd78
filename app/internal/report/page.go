package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// Page words verdicts for a foundry's customer, whose one question is whether
// the files are that foundry's.
type Page struct {
	Foundry   string                    // its name
	Published func(dsig.Signature) bool // whether a signature is under one of its certificates

	Catalogue PageCatalogue // nil if no release is public

	// BesideSeal says that an intact seal was chosen together with the files.
	BesideSeal bool
}

// PageResult is what the check page shows of a file or a release.
type PageResult struct {
	Name     string      `json:"name"`
	Status   dsig.Status `json:"status"`
	Badge    string      `json:"badge"`
	Tone     string      `json:"tone"`
	Headline string      `json:"headline"`
	Reasons  []string    `json:"reasons,omitempty"`
	Ours     bool        `json:"ours,omitempty"` // it is the foundry's, so the answer has the foundry's link

	// Of a release: the files that something is wrong with, and the rest.
	Faults     []PageResult `json:"faults,omitempty"`
	Files      []PageResult `json:"files,omitempty"`
	FilesTitle string       `json:"filesTitle,omitempty"`

	standing []string // those of the Reasons that say whether it is current
}

var (
	toneNames           = map[Tone]string{Neutral: "neutral", Good: "good", Caution: "caution", Bad: "bad"}
	strangeBadge        = Badge{"Someone else's", Bad}
	notTheDownloadBadge = Badge{"Not the download", Bad}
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

// signed reports whether one of the foundry's certificates has signed a file, which may be nil.
func (p Page) signed(f *judge.File) bool {
	return f != nil && slices.ContainsFunc(f.Verdict().Signatures, p.Published)
}

// downloadAgain names the foundry only for what one of its certificates has signed.
// f may be nil.
func (p Page) downloadAgain(f *judge.File) string {
	if p.signed(f) {
		return p.sentence("Download it again from %s.")
	}
	return "Download it again."
}

// onlyStrangers reports whether a verdict rests on others' certificates alone.
func (p Page) onlyStrangers(verdict *dsig.Report) bool {
	mayBeOurs := func(s dsig.Signature) bool { return s.Certificate == nil || p.Published(s) }
	return len(verdict.Signatures) > 0 && !slices.ContainsFunc(verdict.Signatures, mayBeOurs)
}

// File words one file's verdict. Where a seal lies above the file, the catalogue is
// asked about that instead.
func (p Page) File(f *judge.File) PageResult {
	r := p.verdictOnFile(f)
	if f.List == "" {
		p.consult(&r, f)
	}
	return r
}

func (p Page) verdictOnFile(f *judge.File) PageResult {
	r := PageResult{Name: text.Visible(f.Path), Status: f.Status(), Headline: headline(f), Ours: p.signed(f)}
	r.setBadge(FileBadge(f))
	status := f.Status()
	switch {
	case f.Unreadable, f.Gone():
		r.Headline = "This can't be checked."
		r.add(Sentence(f))
	case f.UnderBrokenSeal():
		r.add(reasons(f)...)
	case status == dsig.Trusted:
		p.trusted(&r, f.Verdict())
	case status == dsig.Untrusted:
		p.untrusted(&r, f.Verdict())
	case !status.Intact() && p.onlyStrangers(f.Verdict()):
		p.strangers(&r, f.Verdict().Signatures)
		r.add("Besides, " + spoiledClauses[status] + ".")
	case status == dsig.Modified:
		r.add(ChangeSentences(f)...)
		r.add(cmp.Or(CauseSentence(f), "It is not the file that was signed. "+p.downloadAgain(f)))
	case f.Cause != 0:
		r.setBadge(notTheDownloadBadge)
		r.Headline = "This is " + causeWords[f.Cause].brief + ", not the download."
		r.add(p.downloadAgain(nil))
	case f.Foreign() && !f.ByLabel() && !source.HasFontName(f.Name):
		p.noFont(&r, f)
	case IsBare(f):
		r.setBadge(BadgeOf(dsig.Unsigned)) // a repair or a placeholder is the foundry's concern
		r.Headline = headlines[dsig.Unsigned]
		r.add("Nothing in it shows who made it, or whether it was changed.")
		if f.Format == sfnt.WOFF2 {
			r.add("A WOFF2 font can't hold a signature.")
		}
		r.add(p.howToConfirm())
	default:
		if f.Damage != nil && !f.ByLabel() {
			r.setBadge(BadgeOf(dsig.Malformed)) // even if too little is left to tell that it is a font
			r.Headline = "The font is damaged."
		}
		r.add(append(reasons(f), p.downloadAgain(f))...)
	}
	if f.Status().Intact() {
		r.add(Warnings(f)...)
	}
	r.add(Remarks(f)...)
	return r
}

// IsBare reports whether a file is a sound font for which no signature speaks.
func IsBare(f *judge.File) bool { return !judge.IsSigned(f.Status()) && f.Damage == nil }

var spoiledClauses = map[dsig.Status]string{
	dsig.Modified:  "it was changed after that",
	dsig.Invalid:   "that signature does not hold",
	dsig.Malformed: "it is damaged",
}

// howToConfirm says what could speak for a file that does not speak for itself.
func (p Page) howToConfirm() string {
	if p.BesideSeal {
		return "It is not one of the sealed files that you chose with it."
	}
	return "To confirm it, choose it together with the zip that it came in, or with the files " +
		sums.Name + " and " + sealName + " from that download."
}

// noFont words a file that is neither a font nor a zip that opens.
func (p Page) noFont(r *PageResult, f *judge.File) {
	isZip := source.HasExtension(f.Name, ".zip")
	switch {
	case f.State.Size == 0:
		r.setBadge(notTheDownloadBadge)
		r.Headline = "The file is empty."
		r.add(p.downloadAgain(nil))
	case isZip:
		r.setBadge(notTheDownloadBadge)
		r.Headline = "This is not a zip, though it is named as one."
		r.add("A server's error may have been saved in its place.", p.downloadAgain(nil))
	case source.KindOf(f.Name) == source.Archive:
		r.Headline = "This page opens zips, and no other kind of archive."
		r.add("Unpack it, and choose the folder.")
	default:
		r.add(Sentence(f), p.howToConfirm())
	}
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
	switch len(strangers) {
	case 0:
		r.Headline = headlines[dsig.Untrusted]
		r.add(p.sentence("The signature is under a certificate of %s."), text.Sentence(verdict.Reason))
	case len(verdict.Signatures):
		p.strangers(r, strangers)
	default:
		r.Headline = "Unchanged, but also signed by someone else."
		r.add("One of its signatures is under a certificate that this site does not publish." + claimOf(strangers[0]))
	}
}

// strangers words signatures of which none is the foundry's.
func (p Page) strangers(r *PageResult, signatures []dsig.Signature) {
	r.setBadge(strangeBadge)
	r.Headline = p.sentence("Signed by someone else, not by %s.")
	r.add("Its signer's certificate is not one that this site publishes." + claimOf(signatures[0]))
}

// claimOf returns a sentence to append, with its space, or "".
func claimOf(s dsig.Signature) string {
	if s.Certificate == nil {
		return ""
	}
	return " The certificate says “" + CertificateName(s.Certificate) + "”, but a name alone proves nothing."
}

// Summary sums up a check, for the eye and for a screen reader.
func (p Page) Summary(results []PageResult) string {
	counts := map[dsig.Status]int{}
	for _, r := range results {
		counts[r.Status]++
	}
	good := counts[dsig.Trusted]
	switch {
	case len(results) == 0:
		return "No files were chosen. If you chose a folder, it is empty."
	case len(results) == 1:
		return results[0].Name + ": " + results[0].Headline
	case good == len(results):
		return fmt.Sprintf("All %d are from %s, and unchanged.", good, p.name())
	}
	summary := fmt.Sprintf("Confirmed as from %s, and unchanged: %d of %d.", p.name(), good, len(results))
	for _, status := range []dsig.Status{Withdrawn, Recognised} {
		if counts[status] > 0 {
			summary += " " + text.Sentence(fmt.Sprintf("%s: %d", status, counts[status]))
		}
	}
	return summary
}
