package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/internal/text"
)

func releaseCommand() *cobra.Command {
	return group(&cobra.Command{Use: "release", Short: "Seal and verify a whole release: a folder or a zip"}, sealCommand(), releaseVerifyCommand())
}

func sealCommand() *cobra.Command {
	c := newChange(change.Seal, "seal "+keyUse+" (--out DIR | --in-place) FOLDER|ZIP", "Sign the fonts, then list every file in a signed "+sums.Name)
	c.Flags().BoolVar(&c.replace, "replace", false, "sign everything anew, and discard other people's signatures and any other "+sums.Name)
	c.signingFlags()
	c.RunE = func(_ *cobra.Command, paths []string) error {
		if len(paths) != 1 {
			return errors.New("name one folder or zip: " + c.UseLine())
		}
		return c.run(paths, c.seal)
	}
	return c.Command
}

func (c *changeCommand) seal(ctx context.Context, paths []string) error {
	sealing, err := c.request.PlanSeal(ctx, paths[0], nil)
	if judge.IsFault(err) || ctx.Err() != nil {
		return refusal{errors.New(text.Visible(cmp.Or(err, ctx.Err()).Error()) + "." + c.hint(err))}
	} else if err != nil {
		return err
	}
	if err := c.announce(func() (change.Survey, error) { return sealing.Survey(ctx), nil }); err != nil {
		return err
	}
	return c.perform(sealing.Files, func(_ *output, emit func(change.Outcome)) error {
		_, err := sealing.Run(ctx, emit)
		return err
	})
}
