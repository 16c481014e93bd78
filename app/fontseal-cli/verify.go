package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/certfile"
	"github.com/fontseal/fontseal/internal/text"
)

type verifyFlags struct {
	trustFlags
	json, strict bool
	report       string
	label        string
	signers      signerFlag
	safeguards   change.Safeguards

	// Gathered on the way, for finish to print.
	missing missingRoots
	refused []string // the paths that --signer refuses

	unlisted map[string]bool // the paths that no seal in their release covers, until each is in the JSON
}

// inspector also reads --signer.
func (v *verifyFlags) inspector() (*judge.Inspector, error) {
	required, err := v.signers.read()
	if err != nil {
		return nil, err
	}
	inspector, err := v.trustFlags.inspector()
	if err != nil {
		return nil, err
	}
	v.missing = missingRoots{}
	inspector.Required = required
	inspector.Unpack = v.strict
	return inspector, nil
}

func (v *verifyFlags) registerAll(c *cobra.Command, each string) {
	v.register(c)
	v.signers.register(c)
	c.Flags().BoolVar(&v.json, "json", false, "print one JSON object for each "+each)
	c.Flags().BoolVar(&v.strict, "strict", false, "also fail on a warning, such as MD5 or SHA-1")
	c.Flags().StringVar(&v.report, "report", "", "also write a report to `FILE`: JSON if it ends in .json, else HTML")
	safeguardFlags(c, &v.safeguards)
}

func verifyCommand(labelsOnly bool) *cobra.Command {
	var flags verifyFlags
	c := &cobra.Command{
		Use:   "verify [flags] PATH...",
		Short: "Say who signed each font and whether it has changed",
		Args:  somePaths,
		RunE:  func(_ *cobra.Command, paths []string) error { return flags.verify(paths, labelsOnly) },
	}
	flags.registerAll(c, "file")
	if labelsOnly {
		c.Use = "verify [flags] FILE..."
		c.Short = "Check each file against FILE.label"
		c.Flags().StringVar(&flags.label, "label", "", "read the label from `FILE`: a label, an HTML page or saved headers")
	}
	return c
}

func (v *verifyFlags) verify(paths []string, labelsOnly bool) error {
	inspector, err := v.inspector()
	if err != nil {
		return err
	}
	inspector.LabelsOnly = labelsOnly
	inspector.Hashes = v.report != ""
	found, err := v.find(paths, labelsOnly)
	if err != nil {
		return err
	}
	out := newOutput(len(found.Inputs))
	code := exitOK
	document := report.Document{Trees: found.Trees, Passed: found.Passed()}
	v.unlisted = map[string]bool{}
	for _, tree := range found.Trees {
		for _, in := range tree.Unlisted() {
			v.unlisted[in.Path] = true
		}
	}
	inspector.Inspect(context.Background(), found.Inputs, func(f *judge.File) {
		code = max(code, v.codeFor(f))
		v.missing.note(f)
		v.print(out, f)
		if v.report != "" {
			document.Files = append(document.Files, f)
		}
		out.step()
	})
	for _, tree := range found.Trees {
		// Checking reads all of a zip, and could not make a failure worse.
		if code == exitOK {
			code = checkWhole(out, tree)
		}
		code = max(code, v.printUnjudged(out, tree))
	}
	return v.finish(out, code, document)
}

func checkWhole(out *output, tree *source.Tree) exitCode {
	if err := tree.Check(); err != nil {
		out.problem(tree.Path + ": " + text.Sentence(err.Error()))
		return exitRefused
	}
	return exitOK
}

// printUnjudged names what a tree holds besides the files that got a verdict, and
// returns the exit status for that.
func (v *verifyFlags) printUnjudged(out *output, tree *source.Tree) exitCode {
	if tree.Err != nil {
		return exitOK // its one input has said why
	}
	unlisted := tree.Unlisted()
	for _, in := range unlisted {
		out.problem(in.Path + ": " + report.UnlistedSentence(in))
		if v.json && v.unlisted[in.Path] {
			out.line(string(report.UnlistedJSON(in)))
		}
	}
	printPassed(out, tree.Passed)
	for _, remark := range report.TreeRemarks(tree) {
		out.problem(tree.Path + ": " + remark)
	}
	standsIn := slices.ContainsFunc(tree.Passed, func(p source.Passed) bool { return p.StandsIn })
	if len(unlisted) > 0 || v.strict && standsIn {
		return exitRefused
	}
	return exitOK
}

// find takes every path as it is where --label speaks for it.
func (v *verifyFlags) find(paths []string, labelsOnly bool) (source.Found, error) {
	search := source.Search{AnyFile: labelsOnly, Labelled: true, Verifying: v.label == "", Label: v.label}
	if v.label != "" {
		if _, err := safefile.Read(v.label, certfile.MaxSize); err != nil {
			return source.Found{}, fmt.Errorf("%s: %w", v.label, err)
		}
	}
	return search.Find(context.Background(), paths), nil
}

// finish gives the hints on signers and roots, and writes the report.
func (v *verifyFlags) finish(out *output, code exitCode, document report.Document) error {
	for _, path := range v.refused {
		out.problem(path + ": signed, but not with a key that --signer names.")
	}
	if len(v.missing) > 0 && !v.json && !v.noSystem {
		out.problem(v.missing.advice())
	}
	if v.report != "" {
		export, err := change.ReportExport(v.report, false, document)
		if err == nil {
			export.Reads = slices.Concat(export.Reads, v.files, v.stampFiles, v.signers.paths)
			export.Safeguards = v.safeguards
			err = withBackupHint(export.Write())
		}
		if err != nil {
			out.problem("fontseal-cli: " + err.Error())
			code = exitUsage
		}
	}
	return out.close(code)
}

func printPassed(out *output, passed []source.Passed) {
	for _, p := range passed {
		out.problem(p.Path + ": " + report.PassedSentence(p))
	}
}

// codeFor returns a file's exit status.
func (v *verifyFlags) codeFor(f *judge.File) exitCode {
	switch {
	case f.Unreadable:
		return exitUsage
	case f.Status() != dsig.Trusted, f.WrongSigner, f.Added(), f.RevocationInDoubt():
		return exitRefused
	case v.strict && len(report.Warnings(f)) > 0:
		return exitRefused
	}
	return exitOK
}

func (v *verifyFlags) print(out *output, f *judge.File) {
	if f.WrongSigner {
		v.refused = append(v.refused, f.Path)
	}
	if f.Unreadable {
		out.problem(f.Path + ": " + report.Sentence(f))
	}
	switch {
	case v.json && v.unlisted[f.Path]:
		delete(v.unlisted, f.Path)
		out.line(string(report.AddedJSON(f)))
	case v.json:
		out.line(string(report.JSON(f)))
	case !f.Unreadable:
		printVerdict(out, f)
	}
}

func printVerdict(out *output, f *judge.File) {
	out.line(fmt.Sprintf("%s: %s. %s", f.Path, f.Status(), report.Sentence(f)))
	for _, warning := range report.Warnings(f) {
		out.line("  warning: " + warning)
	}
	for _, remark := range report.Remarks(f) {
		out.line("  note: " + remark)
	}
}
