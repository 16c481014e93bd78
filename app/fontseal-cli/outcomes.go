package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// This file prints a plan, and what came of it.

func (c *changeCommand) printOutcome(out *output, p *plan.Plan, o change.Outcome) {
	switch {
	case !planned.WorthTelling(p, o):
	case o.Result == change.Blocked:
		for _, obstacle := range o.Obstacles {
			out.problem(obstacle.Path + ": " + text.Sentence(c.refusal()+planned.ObstacleClause(obstacle)) + c.hint(obstacle))
		}
	case o.Result == change.Failed && errors.Is(o.Err, dsig.ErrTimestamp):
		out.problem(o.File.Path + ": " + planned.Outcome(p, o) + c.stampHint(o.Err))
	case !o.Succeeded():
		out.problem(o.File.Path + ": " + planned.Outcome(p, o))
	case !c.json:
		sentence := planned.Outcome(p, o)
		if c.dryRun {
			sentence = planned.Step(p, o.Step)
		}
		out.line(o.Destination + ": " + sentence)
		for _, repair := range planned.Repairs(o.Step) {
			out.line("  " + repair)
		}
	}
}

func (c *changeCommand) refusal() string {
	if c.dryRun {
		return "would be refused: "
	}
	return "not changed: "
}

// warnOfGeneral prints an obstacle that stops the whole command.
func (c *changeCommand) warnOfGeneral(o plan.Obstacle) {
	line := planned.ObstacleClause(o) + "." + c.hint(o)
	if o.Path != "" {
		line = o.Path + ": " + line
	}
	warn(line)
}

// sumUp ends the output with a count, or with a seal's JSON. Several releases have one
// count, after the last.
func (c *changeCommand) sumUp(out *output, p *plan.Plan, report change.Report, several bool) {
	if report.Unrecorded != nil {
		out.problem(p.Request.Out + ": " + planned.Unrecorded(report.Unrecorded))
	}
	if report.Unconfirmed != nil {
		out.problem("fontseal-cli: warning: " + planned.Unconfirmed(report.Unconfirmed) + `. "fontseal-cli trust fetch" gets those roots.`)
	}
	unknownSigner := c.dryRun && p.Request.Action.NeedsSigner() && len(p.Signer) == 0
	if unknownSigner && slices.ContainsFunc(p.Obstacles(), func(o plan.Obstacle) bool { return len(o.Signers) > 0 }) {
		warn("note: without your certificate, every signature counts as someone else's; add --identity NAME or --cert FILE")
	}

	switch {
	case c.json:
		out.line(string(planned.SealJSON(p, report, c.dryRun)))
	case several:
	case c.dryRun:
		out.line(dryRunSummary(p, report))
	case len(planned.Counted(p, report.Outcomes)) > 1 && len(p.General) == 0:
		out.line(planned.Summary(p, report.Outcomes) + ".")
	}
}

func dryRunSummary(p *plan.Plan, report change.Report) string {
	summary := "Dry run; nothing was changed."
	if obstacles := len(p.Obstacles()); obstacles > 0 {
		summary += fmt.Sprintf(" It found %s.", text.Count(obstacles, "obstacle"))
	}
	if len(p.Doable()) == 0 {
		return summary
	}
	summary += " The real run would end with " + planned.Summary(p, report.Outcomes)
	if p.Request.Action.NeedsSigner() {
		summary += ", and use " + text.Count(p.Signatures(), "signature")
	}
	return summary + "."
}

// failedUnplanned gives --json its objects even where there is no plan.
func (c *changeCommand) failedUnplanned(paths []string, err error) error {
	if c.json {
		for _, path := range paths {
			say(string(planned.UnplannedSealJSON(path, c.dryRun, err)))
		}
	}
	return err
}

// exitCodeFor serves a dry run and a real one alike.
func exitCodeFor(p *plan.Plan, report change.Report) exitCode {
	code := exitOK
	if report.Failed() {
		code = exitRefused
	}
	for _, o := range p.Obstacles() {
		switch o.Kind {
		case plan.Unreadable, plan.NeedsStamp, plan.NoMatch, plan.BadCopy, plan.SameCopy:
			return exitUsage
		default:
			code = exitRefused
		}
	}
	return code
}
