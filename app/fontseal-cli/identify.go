package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report/identified"
	"github.com/fontseal/fontseal/app/internal/source"
)

func identifyCommand() *cobra.Command {
	var flag catalogueFlag
	var asJSON bool
	c := &cobra.Command{
		Use:   "identify [--json] PATH...",
		Short: "Say which of your shipped fonts a file is, or was made from",
		Long: `Say which of the fonts in your catalogue a file is, or was made from. It goes by
outlines, never by names, so it knows subsets, conversions and cut instances too.

Exit status: 0 each is a shipped file that is not withdrawn; 1 some file is not;
2 wrong usage, or a path can't be read.`,
		Args: somePaths,
	}
	c.RunE = func(_ *cobra.Command, paths []string) error {
		opened, err := flag.open()
		if err != nil {
			return err
		}
		if opened.IsEmpty() {
			warn(`the catalogue is empty; record a release with "catalogue add"`)
		}
		return identifyPaths(opened.Index, paths, asJSON)
	}
	c.Flags().BoolVar(&asJSON, "json", false, "print one JSON object for each file")
	flag.register(c)
	return c
}

func identifyPaths(index *lookup.Index, paths []string, asJSON bool) error {
	ctx, stop := interruptible()
	defer stop()
	inputs := source.Search{}.Find(ctx, paths).Inputs
	out := newOutput(len(inputs))
	code := exitOK
	store.Identify(ctx, index, inputs, func(result store.Identified) {
		defer out.step()
		if !result.Match.IsShipped() {
			code = max(code, exitRefused)
		}
		if result.Err != nil && !judge.IsFault(result.Err) {
			out.problem(result.Path + ": " + result.Err.Error())
			code = exitUsage
			return
		}
		if result.Err != nil {
			result.Match.Unread = result.Err.Error()
		}
		if asJSON {
			out.line(string(identified.JSON(result.Path, result.Match)))
			return
		}
		answer := identified.ForOwner(result.Match)
		out.line(result.Path + ": " + answer.Headline)
		for _, detail := range answer.Details {
			out.line("    " + detail)
		}
	})
	if ctx.Err() != nil {
		return errors.Join(errors.New("cancelled before every file was looked up"), out.close(exitOK))
	}
	return out.close(code)
}
