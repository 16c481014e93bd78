package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/certfile"
)

type verifyFlags struct {
	trustFlags
	json, strict bool
	report       string
	label        string
}

func verifyCommand(labelsOnly bool) *cobra.Command {
	var flags verifyFlags
	c := &cobra.Command{
		Use:   "verify [flags] PATH...",
		Short: "Say who signed each font and whether it has changed",
		Args:  somePaths,
		RunE:  func(_ *cobra.Command, paths []string) error { return flags.verify(paths, labelsOnly) },
	}
	flags.register(c)
	c.Flags().BoolVar(&flags.json, "json", false, "print one JSON object for each file")
	c.Flags().BoolVar(&flags.strict, "strict", false, "also fail on a warning, such as MD5 or SHA-1")
	c.Flags().StringVar(&flags.report, "report", "", "also write a report to `FILE`: JSON if it ends in .json, else HTML")
	if labelsOnly {
		c.Use, c.Short = "verify [flags] FILE...", "Check each file against FILE.label"
		c.Flags().StringVar(&flags.label, "label", "", "read the label from `FILE`: a label, an HTML page or saved headers")
	}
	return c
}

func (v *verifyFlags) verify(paths []string, labelsOnly bool) error {
	bench, err := v.bench()
	if err != nil {
		return err
	}
	bench.LabelsOnly, bench.Detail = labelsOnly, v.report != ""
	inputs := source.Search{AnyFile: labelsOnly}.Gather(paths)
	if v.label != "" {
		if _, err := safefile.Read(v.label, certfile.MaxSize); err != nil {
			return fmt.Errorf("%s: %w", v.label, err)
		}
		for i := range inputs {
			inputs[i].Label = v.label
		}
	}
	var (
		out         = newOutput(len(inputs))
		code        exitCode
		missingRoot bool
		files       []*judge.File
	)
	bench.Inspect(context.Background(), inputs, func(f *judge.File) {
		code, missingRoot = max(code, v.codeFor(f)), missingRoot || f.MissingRoot() != ""
		if v.print(out, f); v.report != "" {
			files = append(files, f)
		}
		out.step()
	})
	if missingRoot && !v.json && !v.noSystem {
		out.problem(`A root is missing. "fontseal-cli trust fetch" gets Microsoft's code-signing roots, and "fontseal-cli trust add FILE" takes others.`)
	}
	if v.report != "" {
		if err := change.ExportReport(v.report, false, files); err != nil {
			out.problem("fontseal-cli: " + err.Error())
			code = exitUsage
		}
	}
	return out.close(code)
}

func (v *verifyFlags) codeFor(f *judge.File) exitCode {
	switch {
	case f.Unreadable:
		return exitUsage
	case f.Status() != dsig.Trusted, f.RevocationUnknown(), v.strict && len(report.Warnings(f)) > 0:
		return exitRefused
	}
	return exitOK
}

func (v *verifyFlags) print(out *output, f *judge.File) {
	if f.Unreadable {
		out.problem(f.Path + ": " + report.Sentence(f))
	}
	switch {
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
}
