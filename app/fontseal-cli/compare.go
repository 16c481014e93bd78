package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report/compared"
)

// comparisonForm is how a comparison is to be printed.
type comparisonForm struct{ all, json, markdown bool }

func (f comparisonForm) lines(result *compare.Result) []string {
	switch {
	case f.json:
		return []string{string(compared.JSON(result))}
	case f.markdown:
		return strings.Split(strings.TrimRight(compared.Markdown(result, f.all), "\n"), "\n")
	}
	return compared.Lines(result, f.all)
}

func compareCommand() *cobra.Command {
	var form comparisonForm
	c := &cobra.Command{
		Use:   "compare [--all] [--json | --markdown] OLD NEW",
		Short: "Say what differs between two fonts or two releases",
		Long: `Say what differs between two fonts, or two releases (folders or zips).
Signatures and packing are no difference, and any format may meet any other.
A change that a release's fonts share is told once.

Exit status: 0 the same; 1 different; 2 trouble.`,
		Args: func(c *cobra.Command, paths []string) error {
			if len(paths) != 2 {
				return fmt.Errorf("name two fonts or two releases: %s", c.UseLine())
			}
			return nil
		},
		RunE: func(_ *cobra.Command, paths []string) error { return runCompare(paths[0], paths[1], form) },
	}
	c.Flags().BoolVar(&form.all, "all", false, "tell every changed font by itself")
	c.Flags().BoolVar(&form.json, "json", false, "print one JSON object, which has every font")
	c.Flags().BoolVar(&form.markdown, "markdown", false, "print release notes")
	c.MarkFlagsMutuallyExclusive("json", "markdown")
	return c
}

func runCompare(oldPath, newPath string, form comparisonForm) error {
	ctx, stop := interruptible()
	defer stop()
	const percent = 100
	out := newOutput(percent)
	result, err := compare.Paths(ctx, oldPath, newPath, compare.Options{Progress: out.showPercent})
	if ctx.Err() != nil {
		err = errors.New("the comparison was cancelled")
	}
	if err != nil {
		return errors.Join(err, out.close(exitOK))
	}
	for _, line := range form.lines(result) {
		out.line(line)
	}
	for _, trouble := range compared.Troubles(result) {
		out.problem(trouble)
	}
	switch {
	case len(result.Troubles) > 0:
		return out.close(exitUsage)
	case !result.Same():
		return out.close(exitRefused)
	}
	return out.close(exitOK)
}

// showPercent shows how far one long piece of work has come, if there is a terminal.
func (o *output) showPercent(done, total int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if percent := 100 * done / max(total, 1); o.terminal && percent != o.done {
		o.done = percent
		o.showing, _ = fmt.Fprintf(os.Stderr, "\r%d%%", percent)
	}
}
