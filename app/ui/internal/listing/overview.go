package listing

import (
	"cmp"
	"crypto/x509"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// Signer is what the overview needs to know of who is signing. The zero value is
// no one.
type Signer struct {
	Certificate *x509.Certificate
	Stamps      bool   // signatures will get a time stamp
	RootUnknown bool   // this computer does not trust the certificate's root
	Doubt       string // a warning about the certificates, as a clause
}

// Overview is the verdict on a release, as the window words it.
type Overview struct {
	Tone     report.Tone
	Headline string
	Reasons  []string
	Notes    []Note
}

// Sealable reports whether sealing can succeed, given consent and repairs.
func (r *Release) Sealable() bool {
	fonts := r.Fonts()
	return r.Problem == nil && len(fonts) > 0 && len(keep(fonts, (*judge.File).Signable)) == len(fonts) &&
		!slices.ContainsFunc(r.passed(), func(p source.Passed) bool { return p.StandsIn })
}

// Yours reports whether the release is as the user sealed it, and lacks nothing
// but someone to vouch for them.
func (r *Release) Yours() bool {
	return r.Status() == dsig.Untrusted && report.Calm(r.Seal) && len(keep(r.Failing, report.Calm)) == len(r.Failing)
}

// Badge is the release's verdict in a word or two.
func (r *Release) Badge() report.Badge {
	if r.Yours() {
		return report.Badge{Word: "Sealed by you", Tone: report.Good}
	}
	return report.ReleaseBadge(r.Release)
}

// SealButton returns the main button's text, and whether it has anything to do.
func (r *Release) SealButton(own *x509.Certificate) (label string, enabled bool) {
	switch {
	case r.Seal == nil:
		return "Seal release", true
	case own != nil && r.Status().Intact() && finished(r.Seal, own) && len(ToSign(r.Fonts(), own)) == 0:
		return "Sealed", false
	}
	return "Seal again", true
}

// Overview puts the answer first: the seal's verdict, or whether the release is
// ready for one.
func (r *Release) Overview(by Signer) Overview {
	o := Overview{Tone: r.Badge().Tone, Headline: report.ReleaseHeadline(r.Release), Reasons: report.ReleaseReasons(r.Release)}
	switch {
	case r.Problem != nil:
		return o
	case r.Seal == nil:
		return r.unsealed(by)
	case r.Yours():
		o.Headline, o.Reasons = "Sealed by you, and unchanged.", nil
	}
	if r.Status().Intact() {
		if r.Status() == dsig.Trusted {
			o.Reasons = append(o.Reasons, "All is as it was sealed: "+report.ReleaseContents(r.Release)+".")
		}
		if line := report.CustomersLine(r.Seal); line != "" {
			o.Reasons = append(o.Reasons, line)
		}
	}
	o.Notes = slices.Concat(r.differences(), r.failures(), staleVersions(r.Fonts()), r.passedOver())
	for _, warning := range report.Warnings(r.Seal) {
		o.Notes = append(o.Notes, Note{Tone: report.Caution, Sentence: warning})
	}
	return o
}

func (r *Release) unsealed(by Signer) Overview {
	fonts, contents := r.Fonts(), report.ReleaseContents(r.Release)
	o := Overview{Headline: "Ready to seal: " + contents + ".", Notes: slices.Concat(attention(fonts, by.Certificate), r.passedOver())}
	theirs := keep(fonts, func(f *judge.File) bool { return len(f.OtherSigners(by.Certificate)) > 0 })
	switch {
	case len(fonts) == 0:
		o.Headline = "There are no fonts here."
	case !r.Sealable():
		o.Tone, o.Headline = report.Bad, "Not ready to seal: "+contents+"."
	case len(theirs) == len(fonts): // someone's download, more likely than the user's work
		o.Headline, o.Reasons = "Not sealed as a whole.", []string{"Each font has a verdict of its own. " + report.Tally(fonts) + "."}
	default:
		o.Notes = append(o.Notes, by.outlook())
	}
	slices.SortStableFunc(o.Notes, func(a, b Note) int { return cmp.Compare(b.Tone, a.Tone) })
	return o
}

// outlook says what customers will see once the release is sealed.
func (by Signer) outlook() Note {
	cert := by.Certificate
	switch {
	case cert == nil:
		return Note{Sentence: "Sealing signs each font, and a list of every file. You will be asked who is signing."}
	case by.Doubt != "":
		return Note{Tone: report.Caution, Sentence: text.Sentence(by.Doubt)}
	case keys.SelfSigned(cert):
		return Note{Sentence: "Customers will see that it is unchanged and, on a check page on your site, that it is yours."}
	}
	sees := "Customers will see “Sealed by " + report.CertificateName(cert) + "”"
	switch {
	case !by.Stamps:
		return Note{Tone: report.Caution, Sentence: sees + " only until " + cert.NotAfter.Format(text.Date) + ", since time stamps are turned off."}
	case by.RootUnknown:
		return Note{Sentence: sees + " if they trust your authority, as this computer doesn't yet."}
	}
	return Note{Tone: report.Good, Sentence: sees + ", time-stamped."}
}

func (r *Release) differences() (notes []Note) {
	for _, kind := range []struct {
		names        []string
		one, several string
	}{{r.Changed, "was changed", "were changed"}, {r.Missing, "is missing", "are missing"}, {r.Added, "was added", "were added"}} {
		if len(kind.names) > 0 {
			notes = append(notes, Note{report.Bad, counted(len(kind.names), "file", kind.one+":", kind.several+":"), kind.names})
		}
	}
	return notes
}

// failures names the files that are as sealed, but fail on their own account.
func (r *Release) failures() (notes []Note) {
	failing := keep(report.FailingFiles(r.Release), func(f *judge.File) bool { return !report.Calm(f) })
	for _, badge := range slices.Backward(report.Badges()) {
		if files := keep(failing, func(f *judge.File) bool { return report.FileBadge(f) == badge }); len(files) > 0 {
			verdict := " the verdict “" + badge.Word + "”:"
			notes = append(notes, Note{max(badge.Tone, report.Caution), counted(len(files), "file", "has"+verdict, "have"+verdict), places(files)})
		}
	}
	return notes
}

// passed adds the links to files, which are judged, but which no seal can cover.
func (r *Release) passed() []source.Passed {
	all := slices.Clone(r.Passed)
	for _, in := range slices.Concat(r.Inputs, r.Others) {
		if in.Odd != "" && in.Listed == "" && !slices.ContainsFunc(r.Passed, func(p source.Passed) bool { return p.Path == in.Path }) {
			all = append(all, source.Passed{Path: in.Path, Relative: in.Relative, What: in.Odd, StandsIn: true})
		}
	}
	return all
}

// passedOver names what could hold fonts and was not looked into, kind by kind.
func (r *Release) passedOver() (notes []Note) {
	for _, p := range r.passed() {
		note := Note{Sentence: "Not checked, being " + p.What + ":"}
		if p.StandsIn {
			note = Note{Tone: report.Bad, Sentence: "Can't be sealed, being " + p.What + ":"}
		}
		at := slices.IndexFunc(notes, func(n Note) bool { return n.Sentence == note.Sentence })
		if at < 0 {
			at, notes = len(notes), append(notes, note)
		}
		notes[at].Places = append(notes[at].Places, filepath.ToSlash(p.Relative))
	}
	return notes
}
