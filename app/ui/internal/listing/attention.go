package listing

import (
	"crypto/x509"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// Note is a sentence about a release, with the files that it is about.
type Note struct {
	Tone     report.Tone
	Sentence string
	Places   []string // from the release's top, with slashes
}

func places(files []*judge.File) (all []string) {
	for _, f := range files {
		all = append(all, filepath.ToSlash(f.Relative))
	}
	return all
}

// counted is as in "1 font is…" and "2 fonts are…".
func counted(n int, noun, one, several string) string {
	if n == 1 {
		return text.Count(1, noun) + " " + one
	}
	return text.Count(n, noun) + " " + several
}

// attention returns what a foundry should know of the fonts before it seals
// them. own is the certificate to sign with, or nil.
func attention(fonts []*judge.File, own *x509.Certificate) (notes []Note) {
	note := func(tone report.Tone, one, several string, applies func(*judge.File) bool) {
		if files := keep(fonts, applies); len(files) > 0 {
			notes = append(notes, Note{tone, counted(len(files), "font", one, several), places(files)})
		}
	}
	note(report.Bad, "can't be signed. Export it again, or take it out.", "can't be signed. Export them again, or take them out.",
		func(f *judge.File) bool { return !f.Signable() })
	note(report.Bad, "has a signature that no longer holds.", "have signatures that no longer hold.",
		func(f *judge.File) bool { return f.Signable() && judge.IsSigned(f.Status()) && !f.Status().Intact() })
	notes = append(notes, staleVersions(fonts)...)
	if theirs := func(f *judge.File) bool { return len(f.OtherSigners(own)) > 0 }; len(keep(fonts, theirs)) < len(fonts) {
		note(report.Caution, "has someone else's signature, which sealing would discard.", "have other people's signatures, which sealing would discard.", theirs)
	}
	note(report.Caution, "needs a repair, which you will be shown first.", "need a repair, which you will be shown first.", (*judge.File).Repairable)
	if len(fonts) > 0 && !slices.ContainsFunc(fonts, func(f *judge.File) bool { return !f.Signable() || f.Repairable() }) {
		notes = append(notes, Note{Tone: report.Good, Sentence: "Every font passes its checks."})
	}
	return notes
}
