package main

import (
	"cmp"
	"errors"
	"strings"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/sfnt"
)

// This file has the flags that get past obstacles, and the hints that name them.

func (c *changeCommand) remedyFlags(remedies ...plan.Remedy) {
	for _, remedy := range remedies {
		words := planned.Remedies[remedy]
		c.Flags().BoolVar(c.request.Field(remedy), strings.TrimPrefix(words.Flag, "--"), false, words.Usage)
	}
}

// replaceFlag agrees to several things at once, so no obstacle names it.
func (c *changeCommand) replaceFlag(usage string) {
	c.Flags().BoolVar(&c.replace, "replace", false, usage)
}

// c2paFlags are for a command that discards nobody's signature unasked.
func (c *changeCommand) c2paFlags() {
	c.remedyFlags(plan.AgreeToBreakC2PA)
	c.replaceFlag("the same as --void-c2pa")
}

func (c *changeCommand) addFlag() {
	c.Flags().BoolVar(&c.request.Add, "add", false, "keep the earlier signatures and sign beside them")
}

func (c *changeCommand) codePageFlag() {
	c.Flags().Func("code-page", planned.Remedies[plan.NameCodePage].Usage, func(name string) (err error) {
		c.request.CodePage, err = archive.CodePageNamed(name)
		return err
	})
}

func (c *changeCommand) takes(flag string) bool {
	return c.Flags().Lookup(strings.TrimPrefix(flag, "--")) != nil
}

// hint names the flag or the command that gets past an obstacle. It names no flag
// that this command lacks, or that contradicts one which was given.
func (c *changeCommand) hint(o plan.Obstacle) string {
	r := c.request
	if errors.Is(o.Err, sfnt.ErrNotFont) && r.Action == plan.Sign {
		return ` "fontseal-cli label sign" vouches for any file.`
	}
	if o.Kind == plan.NeedsStamp && c.legacyStamp {
		return " Leave out --legacy-timestamp."
	}
	if o.Kind == plan.NeedsStamp {
		return " Add --timestamp " + cmp.Or(c.key.Kind.StampServer, plan.TimestampServers[0])
	}
	words := planned.Remedies[o.Remedy()]
	if !c.takes(words.Flag) {
		return ""
	}
	hint := " Add " + planned.RemedyFlag(o) + " to " + words.Hint
	switch {
	case o.Kind == plan.UnknownCodePage:
		var readings []string
		for _, reading := range o.Readings {
			readings = append(readings, planned.Reading(reading))
		}
		return hint + ". " + strings.Join(readings, "; ") + "."
	case o.Kind == plan.SignedByOther && r.Action == plan.Seal && source.HasFontName(o.Path) && !r.Repair:
		return hint + ", or --list-only to keep it."
	case o.Kind == plan.LosesStamp && c.takes("--timestamp") && r.Timestamp == nil:
		return hint + ", or name a server with --timestamp to get a new one."
	}
	return hint + "."
}
