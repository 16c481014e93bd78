package main

import (
	"errors"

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
	use := "seal " + keyUse + " (--out DIR|ZIP | --in-place) FOLDER|ZIP"
	c := newChange(plan.Seal, use, "Sign the fonts, then list every file in a signed "+sums.Name)
	c.Flags().Lookup("out").Usage = "write the sealed release under `DIR`, or as a zip if that ends in .zip"
	c.remedyFlags(plan.AgreeToDiscard, plan.AgreeToReplaceList)
	c.replaceFlag("sign everything anew; implies --replace-signatures and --replace-list")
	c.Flags().BoolVar(&c.request.ListOnly, "list-only", false, "leave every font byte for byte, and sign only the list")
	c.Flags().StringArrayVar(&c.request.Allow, "allow", nil, planned.Remedies[plan.AgreeToAllow].Usage)
	c.Flags().BoolVar(&c.json, "json", false, "print the plan and its outcome as one JSON object")
	c.signingFlags()
	c.Args = func(_ *cobra.Command, paths []string) error {
		if len(paths) != 1 {
			return errors.New("name one folder or zip: " + c.UseLine())
		}
		return nil
	}
	return c.Command
}
