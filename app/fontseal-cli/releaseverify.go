package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

func releaseVerifyCommand() *cobra.Command {
	var flags verifyFlags
	c := &cobra.Command{
		Use:   "verify [flags] FOLDER|ZIP",
		Short: "Say who sealed a release, and what is changed, missing or added",
		Args:  somePaths,
		RunE:  func(_ *cobra.Command, paths []string) error { return flags.verifyReleases(paths) },
	}
	flags.registerAll(c, "release")
	return c
}

func (v *verifyFlags) verifyReleases(paths []string) error {
	bench, err := v.bench()
	if err != nil {
		return err
	}
	bench.Hashes = true
	var (
		out, code   = newOutput(0), exitOK
		missingRoot bool
		document    report.Document
	)
	for _, path := range paths {
		found := judge.ReleaseSearch.Find(context.Background(), []string{path})
		tree := found.Tree()
		if tree == nil {
			tree = &source.Tree{Input: source.OnDisk(path)}
			tree.Err = cmp.Or(found.Inputs[0].Err, source.NewFault(source.ErrNoRelease))
		}
		r := bench.Release(context.Background(), tree, nil)
		switch {
		case r.Problem != nil && !judge.IsFault(r.Problem):
			code = exitUsage
		case r.Status() != dsig.Trusted:
			code = max(code, exitRefused)
		}
		for _, f := range r.All() {
			code, missingRoot = max(code, v.codeFor(f)), missingRoot || r.Seal != nil && f.MissingRoot() != ""
		}
		v.printRelease(out, r)
		document.Releases, document.Files = append(document.Releases, r), append(document.Files, r.All()...)
	}
	return v.finish(out, code, missingRoot, document)
}

func (v *verifyFlags) printRelease(out *output, r *judge.Release) {
	if v.json {
		out.line(string(report.ReleaseJSON(r)))
		return
	}
	out.line(fmt.Sprintf("%s: %s. %s", r.Path, r.Status(), report.ReleaseSentence(r)))
	for _, d := range report.Differences(r) {
		out.line(fmt.Sprintf("  %s: %s", d.How, d.Name))
	}
	for _, f := range report.FailingFiles(r) {
		out.line(fmt.Sprintf("  %s: %s. %s", f.Status(), filepath.ToSlash(f.Relative), report.Sentence(f)))
	}
	if r.Seal == nil || r.Problem != nil {
		return
	}
	// The seal's warnings are also those of every file that it speaks for.
	shared := report.Warnings(r.Seal)
	for _, f := range r.All() {
		for _, warning := range report.Warnings(f) {
			if f == r.Seal || !slices.Contains(shared, warning) {
				out.line(fmt.Sprintf("  warning: %s: %s", filepath.ToSlash(f.Relative), warning))
			}
		}
	}
	if r.Status().Intact() {
		out.line("  " + text.Sentence(report.ReleaseContents(r)))
	}
}
