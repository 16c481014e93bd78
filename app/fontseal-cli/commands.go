package main

import (
	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report"
)

const (
	keyUse   = "(--identity NAME | --key FILE [--cert FILE])"
	whereUse = "(--out DIR | --in-place) PATH..."
)

func signCommand() *cobra.Command {
	c := newChange(plan.Sign, "sign "+keyUse+" "+whereUse, "Sign fonts, and give WOFF2 files a label")
	c.remedyFlags(plan.AgreeToDiscard, plan.AgreeToBreakC2PA)
	c.replaceFlag("sign anew what you have signed already; implies --replace-signatures and --void-c2pa")
	c.addFlag()
	c.signingFlags()
	return c.Command
}

func (c *changeCommand) signingFlags() {
	c.remedyFlags(plan.AgreeToRepair)
	c.timestampFlags()
	c.Flags().BoolVar(&c.request.Unlocked, "unlocked", false, "leave the lock flag clear, so that others may sign too")
	c.Flags().StringVar(&c.digest, "digest", "sha256", "the digest's `NAME`: sha256, sha384 or sha512")
	c.Flags().StringVar(&c.request.Description, "description", "", "put `TEXT` in the signature")
	c.Flags().StringVar(&c.request.URL, "url", "", "put a web address, `URL`, in the signature")
	c.Flags().BoolVar(&c.request.FontDetails, "font-details", false, "take those two from each font's name table")
}

func countersignCommand() *cobra.Command {
	c := newChange(plan.CounterSign, "countersign "+keyUse+" "+whereUse, "Counter-sign the signatures of unlocked fonts")
	c.c2paFlags()
	return c.Command
}

func timestampCommand() *cobra.Command {
	c := newChange(plan.Timestamp, "timestamp --timestamp URL "+whereUse, "Add a time stamp to signed fonts, or to a release's seal")
	c.c2paFlags()
	c.timestampFlags()
	return c.Command
}

func repairCommand() *cobra.Command {
	c := newChange(plan.Repair, "repair "+whereUse, "Mend what the ten checks find, where no font data is lost")
	c.c2paFlags()
	return c.Command
}

func placeholderCommand() *cobra.Command {
	c := newChange(plan.Placeholder, "placeholder "+whereUse, "Add the empty DSIG that older Microsoft Office looks for")
	c.Long = report.PlaceholderMeaning
	c.remedyFlags(plan.AgreeToDiscard, plan.AgreeToBreakC2PA)
	c.replaceFlag("the same as --replace-signatures and --void-c2pa")
	c.remedyFlags(plan.AgreeToRepair)
	return c.Command
}

func removeCommand() *cobra.Command {
	c := newChange(plan.Remove, "remove "+whereUse, "Remove signatures and placeholders")
	c.c2paFlags()
	c.remedyFlags(plan.AgreeToRepair)
	return c.Command
}

func labelCommand() *cobra.Command {
	sign := newChange(plan.Label, "sign "+keyUse+" FILE...", "Write FILE.label beside each file")
	sign.remedyFlags(plan.AgreeToDiscard)
	sign.replaceFlag("label anew what you have labelled already; implies --replace-signatures")
	sign.addFlag()
	sign.timestampFlags()
	short := "Vouch for WOFF2 files, archives and anything else with signed labels"
	return group(&cobra.Command{Use: "label", Short: short, Long: short + ".\n\n" + report.LabelMeaning}, sign.Command, verifyCommand(true))
}
