package report

import (
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// Explanations of terms that a designer may meet here for the first time.
const (
	PlaceholderMeaning = "A placeholder is an empty DSIG table. Older versions of Microsoft Office look for one before they use " +
		"a TrueType font's OpenType features. Unlike a signature, it proves nothing about who made the font or whether it changed."
	ChecksumCaution = "A wrong table checksum may be real damage, not a slip of the tool that made the font. " +
		"A repair makes the checksum agree with the table as it is now, so look the font over first."
	woff2Meaning = "The WOFF2 format rearranges a font's data and cannot carry a DSIG, so the ten checks don't apply. " +
		"Signing gives it a label: a small signed file that goes beside it."
	woffMeaning = "The signature is that of the font inside the WOFF. It does not cover the WOFF's own metadata or private data."
	eotMeaning  = "An EOT file is judged by the font inside it, whose signature does not cover the EOT's own header. " +
		"FontSeal never changes one: sign the .ttf, and convert that without compression."
)

// LabelMeaning says what a label is for, and what it is not.
const LabelMeaning = "Browsers don't check labels: they are for the customer who wants to confirm a download. " +
	"With a time stamp, a label outlasts its certificate."

// Explanations returns background on the kind of file and signature.
func Explanations(f *judge.File) (paragraphs []string) {
	if f.Font != nil && f.Font.Status == dsig.Placeholder {
		paragraphs = append(paragraphs, PlaceholderMeaning)
	}
	if f.Format == sfnt.WOFF && len(f.Font.Signatures) > 0 {
		paragraphs = append(paragraphs, woffMeaning)
	}
	if f.Format == sfnt.EOT && !f.ByList {
		paragraphs = append(paragraphs, eotMeaning)
	}
	if f.Format == sfnt.WOFF2 && f.Label == nil {
		paragraphs = append(paragraphs, woff2Meaning)
	}
	if f.Format == sfnt.WOFF2 || f.Label != nil {
		paragraphs = append(paragraphs, LabelMeaning)
	}
	return paragraphs
}

// RepairPlan says what a repair will change, one line for each finding, and
// ends with ChecksumCaution where that applies.
func RepairPlan(findings []sfnt.Finding) (lines []string) {
	for _, finding := range findings {
		lines = append(lines, fmt.Sprintf("%s (%s).", finding.Remedy, finding))
	}
	if slices.ContainsFunc(findings, func(f sfnt.Finding) bool { return f.Check == sfnt.TableChecksums }) {
		lines = append(lines, ChecksumCaution)
	}
	return lines
}
