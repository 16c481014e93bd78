package report

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/internal/text"
)

// A remark says what a verdict does not speak for. Unlike a warning, it fails nothing.

var blockRemarks = map[judge.Block]string{
	judge.WOFFMetadata: "The WOFF has a metadata block, which may state a licence. No signature covers it.",
	judge.WOFFPrivate:  "The WOFF has a block of private data. No signature covers it.",
	judge.EOTHeader:    "The EOT's header has names and embedding rights of its own. No signature covers it.",
}

// Remarks returns the remarks on a file.
func Remarks(f *judge.File) (remarks []string) {
	for _, block := range f.UncoveredBlocks() {
		remarks = append(remarks, blockRemarks[block])
	}
	if f.C2PA {
		remarks = append(remarks, "The font has a C2PA table. FontSeal does not verify C2PA.")
	}
	return remarks
}

// TreeRemarks returns the remarks on a folder or a zip, apart from its files.
func TreeRemarks(t *source.Tree) (remarks []string) {
	if t.Err != nil {
		return nil
	}
	var commented []string
	for _, comment := range t.Comments() {
		if comment.Name == "" {
			remarks = append(remarks, "The zip has a comment. No signature covers it.")
		} else {
			commented = append(commented, comment.Name)
		}
	}
	if len(commented) > 0 {
		remarks = append(remarks, "The zip has comments on "+someOf(commented)+". No signature covers them.")
	}
	repositories := t.PassedRepositories()
	if len(repositories) > 0 && len(t.Seals) > 0 {
		remarks = append(remarks, "Passed over, as version control is no part of a release: "+someOf(repositories)+".")
	}
	return remarks
}

// ReleaseRemarks returns the remarks on a release. One that many of its files share
// is made once.
func ReleaseRemarks(r *judge.Release) []string {
	if r.Problem != nil {
		return nil
	}
	var order []string
	names := map[string][]string{}
	for _, f := range r.Files {
		for _, remark := range Remarks(f) {
			if names[remark] == nil {
				order = append(order, remark)
			}
			names[remark] = append(names[remark], f.Place())
		}
	}
	remarks := TreeRemarks(r.Tree)
	for _, remark := range order {
		remarks = append(remarks, someOf(names[remark])+": "+remark)
	}
	return remarks
}

// someOf names the first few things, safe to show, and counts the rest.
func someOf(names []string) string {
	const most = 3
	return text.Visible(text.Some(names, most))
}

// sealWarnings returns the clauses that qualify a file's place in its release.
func sealWarnings(f *judge.File) (clauses []string) {
	if f.Added() {
		clauses = append(clauses, addedClause)
	}
	if f.OwnSignatureSaysLess() {
		own := &judge.File{Input: f.Input, Font: f.Font}
		clauses = append(clauses, "the font's own signature would not pass without the seal. "+Sentence(own))
	}
	return clauses
}

const addedClause = "it was added after its release was sealed, and is not in the list"

// UnlistedSentence says what is wrong with one of source.Tree.Unlisted.
func UnlistedSentence(in source.Input) string {
	if in.List == "" {
		return "It lies outside the zip's sealed folders, and no seal covers it."
	}
	return text.Sentence(addedClause)
}

// FileWarning is a warning on one file of a release.
type FileWarning struct {
	Name     string // from the release's top
	Sentence string
}

// ReleaseWarnings returns what qualifies the verdict on a sealed release.
func ReleaseWarnings(r *judge.Release) (all []FileWarning) {
	if r.Seal == nil || r.Problem != nil {
		return nil
	}
	add := func(f *judge.File, sentence string) {
		all = append(all, FileWarning{text.Visible(f.Place()), sentence})
	}
	// The seal's warnings are also those of every file that it speaks for.
	shared := Warnings(r.Seal)
	for _, warning := range shared {
		add(r.Seal, warning)
	}
	for _, f := range r.Files {
		if f.Added() {
			continue // it is among the differences
		}
		for _, warning := range Warnings(f) {
			if !slices.Contains(shared, warning) {
				add(f, warning)
			}
		}
	}
	for _, f := range r.ByOthers {
		add(f, "Its own signature is another signer's than the seal's. "+headline(f))
	}
	return all
}
