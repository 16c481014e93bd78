package family

import (
	"crypto/x509"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// Note is a sentence about a release, with the files that it is about.
type Note struct {
	Tone     report.Tone
	Sentence string
	Files    []*judge.File
}

// counted is as in "1 font is…" and "2 fonts are…".
func counted(files []*judge.File, noun, one, several string) string {
	if len(files) == 1 {
		return text.Count(1, noun) + " " + one
	}
	return text.Count(len(files), noun) + " " + several
}

// Attention returns what a foundry should know of the fonts before it seals
// them, the worst first. own is the certificate to sign with, or nil.
func Attention(fonts []*judge.File, own *x509.Certificate) (notes []Note) {
	note := func(tone report.Tone, one, several string, applies func(*judge.File) bool) {
		if files := keep(fonts, applies); len(files) > 0 {
			notes = append(notes, Note{tone, counted(files, "font", one, several), files})
		}
	}
	note(report.Bad, "is damaged or can't be read. Export it again, or take it out.", "are damaged or can't be read. Export them again, or take them out.",
		func(f *judge.File) bool { return !f.Signable() })
	notes = append(notes, staleVersions(fonts)...)
	note(report.Caution, "has changed since it was signed.", "have changed since they were signed.",
		func(f *judge.File) bool { return f.Font != nil && f.Font.Status == dsig.Modified })
	note(report.Caution, "has someone else's signature. You will be asked before it is discarded.", "have someone else's signature. You will be asked before it is discarded.",
		func(f *judge.File) bool { return !f.TakesLabel() && len(f.OtherSigners(own)) > 0 })
	note(report.Caution, "needs a repair first. You will see what it changes.", "need a repair first. You will see what it changes.", (*judge.File).Repairable)
	if len(fonts) > 0 && !slices.ContainsFunc(fonts, func(f *judge.File) bool { return !f.Signable() || f.Repairable() }) {
		notes = append(notes, Note{Tone: report.Good, Sentence: "Every font is sound."})
	}
	return notes
}
