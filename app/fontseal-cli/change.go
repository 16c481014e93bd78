package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// changeCommand is a command that changes files. Each command registers the flags it
// takes, and the rest keep their zero values.
type changeCommand struct {
	*cobra.Command
	request change.Request
	key     keyFlags

	inPlace, replace, add bool
	digest                string
	stampFlags
}

func newChange(action change.Action, use, short string) *changeCommand {
	c := &changeCommand{request: change.Request{Action: action}}
	c.Command = &cobra.Command{Use: use, Short: short, Args: somePaths, RunE: func(_ *cobra.Command, paths []string) error { return c.run(paths) }}
	if action != change.Label {
		c.Flags().StringVar(&c.request.OutputFolder, "out", "", "write the results under `DIR`, keeping sub-folders")
		c.Flags().BoolVar(&c.inPlace, "in-place", false, "overwrite the fonts")
		_ = c.MarkFlagDirname("out") // the flag exists
	}
	if action.NeedsSigner() {
		c.key.register(c.Command)
	}
	return c
}

func (c *changeCommand) prepare() (err error) {
	r := &c.request
	switch {
	case r.Action != change.Label && (r.OutputFolder != "") == c.inPlace:
		return errors.New("say where the results go: either --out DIR or --in-place")
	case c.replace && c.add:
		return errors.New("--replace and --add contradict each other")
	case c.replace:
		r.Options.Mode = dsig.Replace
	case c.add:
		r.Options.Mode = dsig.Add
	}
	if err := c.prepareStamps(); err != nil {
		return err
	}
	if r.Options.Hash, err = change.ParseDigest(c.digest); err != nil || !r.Action.NeedsSigner() {
		return err
	}
	r.Signer, err = c.key.signer()
	return err
}

func (c *changeCommand) run(paths []string) error {
	if err := c.prepare(); err != nil {
		return err
	}
	defer identity.Release(c.request.Signer)
	ctx, stop := interruptible()
	defer stop()

	inputs := source.Search{AnyFile: c.request.Action == change.Label, Except: c.request.OutputFolder}.Gather(paths)
	out, code := newOutput(len(inputs)), exitOK
	var outcomes []change.Outcome
	err := c.request.Run(ctx, inputs, func(o change.Outcome) {
		code, outcomes = max(code, c.print(out, o)), append(outcomes, o)
		out.step()
	})
	if err != nil {
		return err
	}
	if len(outcomes) > 1 {
		out.line(change.Summary(c.request.Action, outcomes) + ".")
	}
	return out.close(code)
}

func (c *changeCommand) print(out *output, o change.Outcome) exitCode {
	switch o.Result {
	case change.Done, change.NothingToDo:
		out.line(o.Destination + ": " + o.Sentence())
		for _, repair := range o.Repairs {
			out.line("  " + repair)
		}
		return exitOK
	case change.Unreadable:
		out.problem(o.Path + ": " + o.Sentence())
		return exitUsage
	default:
		out.problem(o.Path + ": " + o.Sentence() + c.hint(o.Err))
		return exitRefused
	}
}

func (c *changeCommand) hint(err error) string {
	switch {
	case errors.Is(err, dsig.ErrSigned):
		return " Add --replace to discard that signature."
	case errors.Is(err, sfnt.ErrNeedsRepair) && c.Flags().Lookup("repair") != nil:
		return ` Add --repair to mend it; "fontseal-cli inspect" shows every fault.`
	case errors.Is(err, dsig.ErrTimestamp) && c.request.Action == change.Sign:
		return " Try another server, or leave out --timestamp to sign without."
	case errors.Is(err, sfnt.ErrNotFont) && c.request.Action == change.Sign:
		return ` "fontseal-cli label sign" vouches for any file.`
	}
	return ""
}
