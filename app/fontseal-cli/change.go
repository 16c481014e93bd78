package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity"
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
	c.Command = &cobra.Command{Use: use, Short: short, Args: somePaths, RunE: func(_ *cobra.Command, paths []string) error { return c.run(paths, c.change) }}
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
	r.Reads = append([]string{c.key.key, c.key.file}, c.key.certs...)
	if r.Key, err = c.key.unlocked(); err != nil {
		return err
	}
	if kind := r.Key.Kind; kind.ShortLived && r.Action != change.CounterSign && r.Options.Timestamp == nil {
		r.Key.Close()
		return errors.New("this key's certificate lasts only days, so its signatures need a time stamp; add --timestamp " + cmp.Or(kind.StampServer, change.TimestampServers[0]))
	}
	return nil
}

// announce says what a user should know before the key is used. survey is called
// only if signatures are counted.
func (c *changeCommand) announce(survey func() (change.Survey, error)) error {
	r := &c.request
	if !r.Action.NeedsSigner() {
		return nil
	}
	if r.Action == change.Sign || r.Action == change.Seal {
		for _, warning := range (identity.Signing{Unlocked: r.Options.Unlocked, Second: c.add}).WindowsWarnings(r.Key.Certificates[0]) {
			warn("warning: " + warning)
		}
	}
	if !r.Key.Kind.Metered {
		return nil
	}
	found, err := survey()
	if err == nil {
		warn(found.Cost())
	}
	return err
}

func (c *changeCommand) run(paths []string, do func(context.Context, []string) error) error {
	if err := c.prepare(); err != nil {
		return err
	}
	defer c.request.Key.Close()
	ctx, stop := interruptible()
	defer stop()
	return do(ctx, paths)
}

func (c *changeCommand) change(ctx context.Context, paths []string) error {
	found := c.request.Search().Find(ctx, paths)
	if err := c.announce(func() (change.Survey, error) { return c.request.Survey(ctx, found.Inputs) }); err != nil {
		return err
	}
	return c.perform(len(found.Inputs), func(out *output, emit func(change.Outcome)) error {
		if err := c.request.Run(ctx, found.Inputs, emit); err != nil {
			return err
		}
		printPassed(out, found.Passed())
		if len(found.Inputs) == 0 {
			return refusal{errors.New("cancelled; nothing was changed")}
		}
		return nil
	})
}

// perform prints the progress and the outcomes of work on some files, and sums them up.
func (c *changeCommand) perform(files int, work func(*output, func(change.Outcome)) error) error {
	out, code := newOutput(files), exitOK
	var outcomes []change.Outcome
	c.request.Progress, c.request.Notice = out.step, out.notice
	err := work(out, func(o change.Outcome) {
		// A seal's summary counts fonts, and not the list or the files that are only in it.
		if code = max(code, c.print(out, o)); o.Result != change.Remark && (c.request.Action != change.Seal || !o.Plain) {
			outcomes = append(outcomes, o)
		}
	})
	if len(outcomes) > 1 {
		out.line(change.Summary(c.request.Action, outcomes) + ".")
	}
	return cmp.Or(err, out.close(code))
}

func (c *changeCommand) print(out *output, o change.Outcome) exitCode {
	switch o.Result {
	case change.Done, change.NothingToDo:
		out.line(o.Destination + ": " + o.Sentence())
		for _, repair := range o.Repairs {
			out.line("  " + repair)
		}
		return exitOK
	case change.Remark:
		out.problem(o.Destination + ": " + o.Sentence())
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
	case errors.Is(err, change.ErrBadLabel), errors.Is(err, change.ErrForeignList):
		return " Add --replace to write a new one in its place."
	case errors.Is(err, sfnt.ErrNeedsRepair) && c.Flags().Lookup("repair") != nil:
		return ` Add --repair to mend it; "fontseal-cli inspect" shows every fault.`
	case errors.Is(err, dsig.ErrTimestamp):
		return c.stampHint(err)
	case errors.Is(err, sfnt.ErrNotFont) && c.request.Action == change.Sign:
		return ` "fontseal-cli label sign" vouches for any file.`
	}
	return ""
}
