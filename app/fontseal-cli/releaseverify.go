package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

func releaseVerifyCommand() *cobra.Command {
	var flags verifyFlags
	c := &cobra.Command{
		Use:   "verify [flags] FOLDER|ZIP...",
		Short: "Say who sealed a release, and what is changed, missing or added",
		Args:  somePaths,
		RunE:  func(_ *cobra.Command, paths []string) error { return flags.verifyReleases(paths) },
	}
	flags.registerAll(c, "release")
	return c
}

func (v *verifyFlags) verifyReleases(paths []string) error {
	inspector, err := v.inspector()
	if err != nil {
		return err
	}
	inspector.Hashes = true
	ctx := context.Background()
	out := newOutput(0)
	code := exitOK
	var document report.Document
	inspector.Releases(ctx, judge.ReleaseSearch.FindTrees(ctx, paths), func(r *judge.Release) {
		code = max(code, v.codeForRelease(r))
		v.printRelease(out, r)
		if v.report != "" {
			document.Releases = append(document.Releases, r)
			document.Files = append(document.Files, r.All()...)
		}
	})
	return v.finish(out, code, document)
}

// codeForRelease returns a release's exit status, and notes the roots that it lacks.
func (v *verifyFlags) codeForRelease(r *judge.Release) exitCode {
	code := exitOK
	switch {
	case r.Problem != nil && !judge.IsFault(r.Problem):
		code = exitUsage
	case r.Status() != dsig.Trusted, r.WrongSigner(), v.strict && len(report.ReleaseWarnings(r)) > 0:
		code = exitRefused
	}
	for _, f := range r.All() {
		if f.IsList() {
			v.missing.note(f)
		}
		if f.Unreadable {
			code = exitUsage
		} else if f.RevocationInDoubt() {
			code = max(code, exitRefused)
		}
	}
	return code
}

func (v *verifyFlags) printRelease(out *output, r *judge.Release) {
	if r.WrongSigner() {
		v.refused = append(v.refused, r.Path)
	}
	if v.json {
		out.line(string(report.ReleaseJSON(r)))
		return
	}
	out.line(fmt.Sprintf("%s: %s. %s", r.Path, r.Status(), report.ReleaseSentence(r)))
	if len(r.Parts) == 0 {
		printDetails(out, "  ", r)
	}
	for _, part := range r.Parts {
		out.line(fmt.Sprintf("  %s: %s. %s", report.PartName(part), part.Status(), report.ReleaseSentence(part)))
		printDetails(out, "    ", part)
	}
	for _, name := range r.Uncovered {
		out.line("  not covered: " + name)
	}
	for _, remark := range report.ReleaseRemarks(r) {
		out.line("  note: " + remark)
	}
}

// printDetails prints what goes beneath the verdict on one seal.
func printDetails(out *output, indent string, r *judge.Release) {
	for _, d := range report.Differences(r) {
		line := fmt.Sprintf("%s%s: %s", indent, d.How, d.Name)
		if d.Cause != "" {
			line += " (" + d.Cause + ")"
		}
		out.line(line)
		if len(d.Reasons) > 0 {
			out.line(indent + "  " + strings.Join(d.Reasons, " "))
		}
	}
	for _, f := range r.Failing {
		out.line(fmt.Sprintf("%s%s: %s. %s", indent, f.Status(), f.Place(), report.Sentence(f)))
	}
	for _, warning := range report.ReleaseWarnings(r) {
		out.line(fmt.Sprintf("%swarning: %s: %s", indent, warning.Name, warning.Sentence))
	}
	if r.Status().Intact() {
		out.line(indent + text.Sentence(report.ReleaseContents(r)))
	}
}
