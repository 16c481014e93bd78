package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

func inspectCommand() *cobra.Command {
	var flags trustFlags
	c := &cobra.Command{
		Use:   "inspect [flags] PATH...",
		Short: "Show a font's tables, checks, signatures and certificates",
		Args:  somePaths,
		RunE: func(_ *cobra.Command, paths []string) error {
			inspector, err := flags.inspector()
			if err != nil {
				return err
			}
			inspector.Detail = true
			out := newOutput(0)
			code := exitOK
			found := source.Search{}.Find(context.Background(), paths)
			inspector.Inspect(context.Background(), found.Inputs, func(f *judge.File) {
				if f.Unreadable {
					out.problem(f.Path + ": " + report.Sentence(f))
					code = exitUsage
					return
				}
				printFile(out, f)
				if f.Format == "" && !f.ByLabel() {
					code = max(code, exitRefused)
				}
			})
			printPassed(out, found.Passed())
			return out.close(code)
		},
	}
	flags.register(c)
	return c
}

func printFile(out *output, f *judge.File) {
	printVerdict(out, f)
	for _, paragraph := range report.Explanations(f) {
		out.line("  " + paragraph)
	}
	for i := range f.Members {
		heading(out, fmt.Sprintf("Font %d of %d", i+1, len(f.Members)))
		printFacts(out, "  ", report.Facts(f, i))
		out.line("")
		printRow(out, report.TableColumns)
		for _, t := range f.Tables(i) {
			printRow(out, report.TableRow(f, t))
		}
	}
	if f.Format != "" && f.Format != sfnt.WOFF2 {
		printChecks(out, f)
	}
	for i, s := range f.Signatures() {
		heading(out, fmt.Sprintf("Signature %d: %s", i+1, s.Status))
		printFacts(out, "  ", report.SignatureFacts(f, s))
		for _, chain := range report.Chains(f, s) {
			for n, cert := range chain.Certificates {
				heading(out, fmt.Sprintf("  %s, certificate %d: %s", chain.Of(), n+1, report.CertificateName(cert)))
				printFacts(out, "    ", report.CertificateFacts(cert))
			}
		}
	}
	out.line("")
}

func heading(out *output, title string) {
	out.line("")
	out.line(title)
}

func printFacts(out *output, indent string, facts []report.Fact) {
	for _, fact := range facts {
		out.line(fmt.Sprintf("%s%-15s %s", indent, fact.Name, fact.Value))
	}
}

func printRow(out *output, row []string) {
	out.line(fmt.Sprintf("  %-4s  %-28s %10s %10s  %-8s  %s", row[0], row[1], row[2], row[3], row[4], row[5]))
}

func printChecks(out *output, f *judge.File) {
	failing := f.Failing()
	heading(out, fmt.Sprintf("Checks: %d of %d pass", len(sfnt.Checks())-len(failing), len(sfnt.Checks())))
	for _, check := range sfnt.Checks() {
		result := "pass"
		if slices.Contains(failing, check) {
			result = "FAIL"
		}
		out.line(fmt.Sprintf("  %s  %-16s %s", result, check, check.Description()))
		for _, finding := range f.Findings {
			if finding.Check == check {
				out.line(strings.Repeat(" ", 8) + report.FindingText(finding))
			}
		}
	}
}
