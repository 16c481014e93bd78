package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/plan"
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
	c.Flags().BoolVar(&c.replace, "replace", false, "sign everything anew, and discard other people's signatures and any other "+sums.Name)
	c.Flags().BoolVar(&c.request.ListOnly, "list-only", false, "leave every font byte for byte, and sign only the list")
	c.Flags().StringArrayVar(&c.request.Allow, "allow", nil, "ship `PATH` although it can't be searched for keys, as a 7z can't; may be repeated")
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
