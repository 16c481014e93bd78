package ui

import (
	"context"
	"errors"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

// task is an action that the user has asked for.
type task struct {
	action  change.Action
	files   []*judge.File
	adding  bool   // sign beside the signatures that are there
	folder  string // for copies; empty to work in place
	noStamp bool
}

// consent is what the user has agreed to for a task.
type consent struct {
	inputs          []source.Input
	declined        []change.Outcome
	repair, discard bool
}

func (w *window) signAll() {
	if _, enabled := family.SignButton(w.list.Batch(), w.certificate()); enabled {
		w.perform(task{action: change.Sign, files: family.ToSign(w.list.Batch(), w.certificate())})
	}
}

func (w *window) saveSignedCopies() {
	files := family.Fonts(w.list.Batch())
	w.choose(pick{kind: pickFolder, title: "Save signed copies to"}, func(folder string) {
		w.perform(task{action: change.Sign, files: files, folder: folder})
	})
}

// perform takes a task through whichever of these it needs: an identity, the
// user's consent, a password. With none, it is one click.
func (w *window) perform(t task) {
	switch {
	case len(t.files) == 0 || w.jobs.Busy():
	case t.action.NeedsSigner() && w.identity() == nil:
		w.addIdentity(func() { w.perform(t) })
	default:
		w.review(t, func(agreed consent) { w.unlockAndRun(t, agreed) })
	}
}

func (w *window) unlockAndRun(t task, agreed consent) {
	if !t.action.NeedsSigner() {
		w.run(t, agreed, dsig.Signer{})
		return
	}
	w.unlock(w.identity(), func(signer dsig.Signer) { w.run(t, agreed, signer) })
}

func (w *window) run(t task, agreed consent, signer dsig.Signer) {
	request, err := change.RequestFor(t.action, w.settings, w.certificate())
	if err == nil && t.action.NeedsSigner() {
		err = signer.Check()
	}
	if w.failed("Nothing was changed", err) {
		return
	}
	request.Signer, request.Repair, request.OutputFolder, request.Backups = signer, agreed.repair, t.folder, &w.backups
	if t.adding {
		request.Options.Mode = dsig.Add
	} else if agreed.discard {
		request.Options.Mode = dsig.Replace
	}
	if t.noStamp {
		request.Options.Timestamp = nil
	}
	w.startJob(t.action.Doing(), func(j *job, bench judge.Bench) func() {
		var outcomes []change.Outcome
		request.Notice = j.Notice
		j.begin(t.action.Doing(), len(agreed.inputs))
		err := request.Run(j.ctx, agreed.inputs, func(o change.Outcome) {
			outcomes = append(outcomes, o)
			j.step()
		})
		// What was written is shown as it is on disk, even after Cancel.
		j.inspect(context.Background(), bench, family.Touched(t.files, outcomes))
		undoable := w.backups.Last()
		return func() {
			if w.undoable = undoable; !w.failed("Nothing was changed", err) {
				w.finished(t, agreed, outcomes)
			}
		}
	})
}

func (w *window) finished(t task, agreed consent, outcomes []change.Outcome) {
	var trouble bool
	retry := consent{repair: agreed.repair, discard: agreed.discard}
	for _, o := range outcomes {
		trouble = trouble || o.Result != change.Done && o.Result != change.Cancelled
		if errors.Is(o.Err, dsig.ErrTimestamp) && t.action == change.Sign {
			retry.inputs = append(retry.inputs, o.Input)
		}
		if errors.Is(o.Err, identity.ErrTokenFailed) || errors.Is(o.Err, identity.ErrWrongPassword) {
			w.lock(w.identity())
		}
	}
	outcomes = append(outcomes, agreed.declined...)
	summary := change.Summary(t.action, outcomes)
	details := func() {
		s := w.outcomeSheet(summary, outcomeRows(outcomes, t.folder))
		if t.noStamp = true; len(retry.inputs) > 0 {
			s.withExtra("Sign without a time stamp", s.closing(func() { w.unlockAndRun(t, retry) }))
		}
		s.show(nil)
	}
	if w.status.say(summary, details); trouble || t.folder != "" {
		details()
	}
}

func (w *window) undo() {
	action := w.undoable
	if action == nil || w.jobs.Busy() {
		return
	}
	open := w.list.All()
	w.startJob("Undoing", func(j *job, bench judge.Bench) func() {
		j.begin("Undoing", action.Files)
		results, err := w.backups.Undo(j.ctx, action, func() { j.step() })
		j.inspect(context.Background(), bench, family.Inputs(family.Stale(open)))
		undoable := w.backups.Last()
		return func() {
			if w.undoable = undoable; w.failed("Nothing was undone", err) {
				return
			}
			summary, rows, trouble := undoRows(results)
			details := func() { w.outcomeSheet(summary, rows).show(nil) }
			if w.status.say(summary, details); trouble {
				details()
			}
		}
	})
}

// checkRevocation is the one way in which judging a font uses the network.
func (w *window) checkRevocation() {
	inputs := family.Inputs(w.list.Batch())
	revocations := &trust.Revocations{AllowPrivate: w.settings.AllowPrivate, Proxy: w.settings.Proxy}
	w.startJob("Asking the issuers", func(j *job, bench judge.Bench) func() {
		var checked []*judge.File
		bench.Revocations = revocations
		j.begin("Asking the issuers", len(inputs))
		bench.Inspect(j.ctx, inputs, func(f *judge.File) {
			checked = append(checked, f)
			j.step(f)
		})
		return func() { w.status.say(report.RevocationSummary(checked), nil) }
	})
}
