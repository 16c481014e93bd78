package change

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// This file finds, before a signature is spent, what would make it useless.

var errBusy = errors.New("another run of FontSeal is writing in the release, or this temporary file can't be removed")

// checkAhead returns the steps that keep a part from being begun. Where each step
// stands alone, each is checked only at its turn.
func (p *partRun) checkAhead(ctx context.Context) map[*plan.Step]error {
	if !p.whole && !p.sealing() {
		return nil
	}
	refusals := map[*plan.Step]error{}
	steps := p.part.AllSteps()
	for _, step := range steps {
		if err := p.checkReady(step); err != nil {
			refusals[step] = err
		}
	}
	if err := p.plan.CheckCurrent(ctx, p.part); err != nil {
		refusals[steps[len(steps)-1]] = err
	}
	if out := p.plan.Request.Out; out != "" && p.sealing() && !p.part.Form.InZip() {
		sweepBelow(ctx, out)
	}
	return refusals
}

// checkReady fails if a step's file or destinations are not as the plan saw them,
// or can't be written after all.
func (r *run) checkReady(step *plan.Step) error {
	if step.Role == plan.Omitted {
		return r.clearDraft(step)
	}
	if err := checkSeen(step); err != nil {
		return err
	}
	var targets []plan.Target
	if step.Write {
		targets = append(targets, step.To)
	}
	for _, label := range step.Labels() {
		if label.Writes() {
			targets = append(targets, label.To)
		}
	}
	for _, to := range targets {
		if err := to.Unchanged(); err != nil {
			return plan.ErrOutdated
		}
		if err := r.writer.probe(to); err != nil {
			return err
		}
	}
	return nil
}

// checkSeen holds a step's file to what the plan saw: by its size and date, and
// where those differ, by its hash if that is known.
func checkSeen(step *plan.Step) error {
	if step.MadeOfOthers {
		return nil
	}
	if step.From.StateNow().Version == step.Seen.Version {
		return nil
	}
	sum, err := judge.Unread(step.From).SHA256()
	if err != nil || sum != step.Seen.SHA256 {
		return plan.ErrOutdated
	}
	return nil
}

// clearDraft removes what a killed run left in a release that is sealed in place.
func (r *run) clearDraft(step *plan.Step) error {
	if step.Why != plan.IsDraft || r.plan.Request.Out != "" {
		return nil
	}
	r.writer.sweep(filepath.Dir(step.File.Name))
	if _, err := os.Lstat(step.File.Name); err == nil {
		return errBusy
	}
	return nil
}

// sweepBelow removes the drafts that a killed run left anywhere in a release.
func sweepBelow(ctx context.Context, folder string) {
	for _, in := range judge.ReleaseSearch.FindTree(ctx, folder).Others {
		if safefile.IsDraft(filepath.Base(in.Name)) {
			safefile.Sweep(filepath.Dir(in.Name))
		}
	}
}
