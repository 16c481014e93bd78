package main

import (
	"cmp"
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

func releaseCommand() *cobra.Command {
	release := &cobra.Command{Use: "release", Short: "Seal and verify a whole release: a folder or a zip"}
	return group(release, sealCommand(), releaseVerifyCommand())
}

func sealCommand() *cobra.Command {
	use := "seal " + keyUse + " (--out DIR|ZIP | --in-place) FOLDER|ZIP..."
	c := newChange(plan.Seal, use, "Sign the fonts, then list every file in a signed "+sums.Name)
	c.Flags().Lookup("out").Usage = "write the sealed release under `DIR`, or as a zip if that ends in .zip; " +
		"{name} and {version} stand for the release's"
	c.Flags().StringArrayVar(&c.request.Only, "only", nil,
		"take only the files and folders that match `PATTERN`, such as Web or '*.txt'; may be repeated")
	c.remedyFlags(plan.AgreeToDiscard, plan.AgreeToReplaceList)
	c.replaceFlag("sign everything anew; implies --replace-signatures and --replace-list")
	c.Flags().BoolVar(&c.request.ListOnly, "list-only", false, "leave every font byte for byte, and sign only the list")
	c.Flags().StringArrayVar(&c.request.Allow, "allow", nil, planned.Remedies[plan.AgreeToAllow].Usage)
	c.codePageFlag()
	c.Flags().BoolVar(&c.json, "json", false, "print the plan and its outcome as one JSON object for each release")
	c.signingFlags()
	var shipped catalogueFlag
	shipped.register(c.Command)
	c.PreRunE = func(*cobra.Command, []string) error {
		return cmp.Or(checkPackaging(&c.request), shipped.giveTo(&c.request))
	}
	return c.Command
}

// checkPackaging finds wrong usage before a password is asked for.
func checkPackaging(r *plan.Request) error {
	if len(r.Only) > 0 && r.Out == "" {
		return errors.New("--only makes a sealed copy, so it needs --out")
	}
	for i, pattern := range r.Only {
		r.Only[i] = filepath.ToSlash(pattern)
	}
	return plan.CheckOutPattern(r.Out)
}
