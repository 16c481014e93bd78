package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/internal/source"
)

// changeCommand is a command that changes files. Each command registers the flags it
// takes, and the rest keep their zero values.
type changeCommand struct {
	*cobra.Command
	request plan.Request

	keyFlags keyFlags
	key      keys.Unlocked // in a dry run, only its kind and its certificates, if those are known
	stampFlags

	inPlace bool
	replace bool
	dryRun  bool
	json    bool
	digest  string
}

func newChange(action plan.Action, use, short string) *changeCommand {
	c := &changeCommand{request: plan.Request{Action: action}}
	c.Command = &cobra.Command{
		Use:   use,
		Short: short,
		Args:  somePaths,
		RunE:  func(_ *cobra.Command, paths []string) error { return c.run(paths) },
	}
	c.Flags().BoolVar(&c.dryRun, "dry-run", false, "say what would happen, and change nothing; needs no key, password or network")
	if action != plan.Label {
		c.Flags().StringVar(&c.request.Out, "out", "", "write the results under `DIR`, keeping sub-folders")
		c.Flags().BoolVar(&c.inPlace, "in-place", false, "overwrite the fonts")
		_ = c.MarkFlagDirname("out") // the flag exists
	}
	if action.NeedsSigner() {
		c.keyFlags.register(c.Command)
		c.remedyFlags(plan.AgreeToDropStamp)
	}
	c.remedyFlags(plan.AgreeToBreakSeal)
	return c
}

func (c *changeCommand) run(paths []string) error {
	if err := c.completeRequest(); err != nil {
		return err
	}
	if err := c.getKey(); err != nil {
		return c.failedUnplanned(paths, err)
	}
	defer c.key.Close()

	ctx, stop := interruptible()
	defer stop()
	subject := plan.Judge(ctx, paths, c.request)
	p, err := plan.Make(ctx, subject, c.request, c.key.Certificates)
	if err != nil {
		return c.failedUnplanned(paths, refusal{errors.New("cancelled; nothing was changed")})
	}

	out := newOutput(len(p.Doable()))
	c.announce(out, p, subject)
	report, err := c.carryOut(ctx, out, p)
	if err != nil {
		return c.failedUnplanned(paths, err)
	}
	c.sumUp(out, p, report)
	return out.close(exitCodeFor(p, report))
}

// completeRequest checks the flags, and puts the rest of them into the request.
func (c *changeCommand) completeRequest() (err error) {
	r := &c.request
	if r.Action != plan.Label && (r.Out != "") == c.inPlace {
		return errors.New("say where the results go: either --out DIR or --in-place")
	}
	if c.replace && r.Add {
		return errors.New("--replace and --add contradict each other")
	}
	if r.Discard && r.Add {
		return errors.New("--replace-signatures and --add contradict each other")
	}
	if r.ListOnly && r.Repair {
		return errors.New("--list-only and --repair contradict each other")
	}
	if c.replace {
		r.Afresh = true
		r.Discard = true
		r.ReplaceList = true
		r.BreakC2PA = true
	}
	r.Secrets = []string{c.keyFlags.key, c.keyFlags.file}
	r.Reads = c.keyFlags.certs
	if err := c.prepareStamps(); err != nil {
		return err
	}
	r.Hash, err = plan.ParseDigest(c.digest)
	return err
}

// getKey unlocks the key, or for a dry run finds out what it can without doing so.
func (c *changeCommand) getKey() (err error) {
	r := &c.request
	if !r.Action.NeedsSigner() {
		return nil
	}
	if c.dryRun {
		c.key, err = c.keyFlags.described()
	} else {
		c.key, err = c.keyFlags.unlocked()
	}
	if err != nil {
		return err
	}
	r.Passwords = append(c.keyFlags.atHand(), c.key.Secret)
	c.keyFlags.warnOfCertificates(c.key)
	r.ShortLived = c.key.Kind.ShortLived
	return nil
}

// announce says, before anything is written, what the user should know.
func (c *changeCommand) announce(out *output, p *plan.Plan, subject plan.Subject) {
	for _, warning := range planned.Warnings(p) {
		warn("warning: " + warning)
	}
	printPassed(out, source.Found{Trees: subject.Trees}.Passed())
	for _, note := range p.Notes {
		warn("note: " + planned.NoteLine(note))
	}
	if c.key.Kind.Metered && !c.dryRun {
		warn(planned.Cost(p))
	}
	for _, obstacle := range p.General {
		c.warnOfGeneral(obstacle)
	}
}

// carryOut prints each outcome as it comes. A dry run prints those that it foresees.
func (c *changeCommand) carryOut(ctx context.Context, out *output, p *plan.Plan) (change.Report, error) {
	tell := func(o change.Outcome) { c.printOutcome(out, p, o) }
	if !c.dryRun {
		return change.Run(ctx, p, change.Tools{Key: c.key, Outcome: tell, Progress: out.step, Notice: out.notice})
	}
	report := change.Foreseen(p)
	for _, o := range report.Outcomes {
		tell(o)
	}
	return report, nil
}
