package main

import (
	"context"
	"errors"
	"slices"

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
	c.remedyFlags(plan.AgreeToBreakSeal, plan.AgreeToNoBackup)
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
	plans, err := c.makePlans(ctx, paths)
	if err != nil {
		return c.failedUnplanned(paths, refusal{errors.New("cancelled; nothing was changed")})
	}

	steps := 0
	for _, p := range plans {
		steps += len(p.Doable())
	}
	out := newOutput(steps)
	c.announce(plans)
	reports, err := c.carryOut(ctx, out, plans)
	if err != nil {
		return c.failedUnplanned(paths, err)
	}
	if len(plans) > 1 && !c.json {
		out.line(planned.SealsSummary(plans, reports, c.dryRun))
	}
	code := exitOK
	for i, p := range plans {
		code = max(code, exitCodeFor(p, reports[i]))
	}
	return out.close(code)
}

// makePlans returns one for each release that is sealed, or one for all the paths.
func (c *changeCommand) makePlans(ctx context.Context, paths []string) ([]*plan.Plan, error) {
	if c.request.Action == plan.Seal {
		return plan.MakeSeals(ctx, paths, c.request, c.key.Certificates)
	}
	subject := plan.Judge(ctx, paths, c.request)
	printPassed(newOutput(0), source.Found{Trees: subject.Trees}.Passed())
	p, err := plan.Make(ctx, subject, c.request, c.key.Certificates)
	return []*plan.Plan{p}, err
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
func (c *changeCommand) announce(plans []*plan.Plan) {
	var warnings []string
	for _, p := range plans {
		for _, warning := range planned.Warnings(p) {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
				warn("warning: " + warning)
			}
		}
	}
	for _, p := range plans {
		lead := "note: "
		if len(plans) > 1 {
			lead = p.Path + ": note: "
		}
		for _, note := range p.Notes {
			warn(lead + planned.NoteLine(note))
		}
		for _, obstacle := range p.General {
			c.warnOfGeneral(obstacle)
		}
	}
	if c.key.Kind.Metered && !c.dryRun {
		warn(planned.Cost(plans...))
	}
}

// carryOut prints each outcome as it comes. A dry run prints those that it foresees.
func (c *changeCommand) carryOut(ctx context.Context, out *output, plans []*plan.Plan) ([]change.Report, error) {
	var current *plan.Plan
	tools := change.Tools{
		Key:      c.key,
		Starting: func(p *plan.Plan) { current = p },
		Outcome:  func(o change.Outcome) { c.printOutcome(out, current, o) },
		Finished: func(p *plan.Plan, report change.Report) { c.sumUp(out, p, report, len(plans) > 1) },
		Progress: out.step,
		Notice:   out.notice,
	}
	if !c.dryRun {
		return change.RunAll(ctx, plans, tools)
	}
	var reports []change.Report
	for _, p := range plans {
		report := change.Foreseen(p)
		for _, o := range report.Outcomes {
			c.printOutcome(out, p, o)
		}
		tools.Finished(p, report)
		reports = append(reports, report)
	}
	return reports, nil
}
