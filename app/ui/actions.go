package ui

import (
	"errors"

	"github.com/fontseal/fontseal/app/internal/backup"
	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/desk"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/dsig/trust"
)

// actions takes what the user asks for through whichever of these it needs: an
// identity, their consent, a password. With none, it is one click.
type actions struct {
	*shell
	desk    *desk.Desk
	signers *signersPart
}

// task is an action that the user has asked for.
type task struct {
	action  change.Action
	files   []*judge.File
	adding  bool   // sign beside the signatures that are there
	folder  string // for copies; empty to work in place
	noStamp bool
}

// mainButton returns the toolbar button's text, and its action or nil.
func (a *actions) mainButton() (label string, action func()) {
	label, enabled := family.SignButton(a.desk.Batch(), a.signers.certificate())
	if !enabled || a.jobs.Busy() {
		return label, nil
	}
	return label, a.signAll
}

func (a *actions) signAll() {
	if _, enabled := family.SignButton(a.desk.Batch(), a.signers.certificate()); enabled {
		a.perform(task{action: change.Sign, files: family.ToSign(a.desk.Batch(), a.signers.certificate())})
	}
}

func (a *actions) saveSignedCopies() {
	if files := family.Fonts(a.desk.Batch()); len(files) > 0 {
		copiesDialog{a.shell, "Save signed copies", files[0].Input, func(folder string) {
			a.perform(task{action: change.Sign, files: files, folder: folder})
		}}.show()
	}
}

func (a *actions) perform(t task) {
	switch {
	case len(t.files) == 0 || a.jobs.Busy():
	case !t.action.NeedsSigner():
		newConsentSheet(a.shell, t, nil, nil).ask(func(agreed consent) { a.unlockAndRun(t, agreed) })
	case a.signers.identity() == nil:
		a.signers.addIdentity(func() { a.perform(t) })
	default:
		var warnings []string
		chosen := a.signers.identity()
		if !a.signers.warned[chosen.ID] {
			warnings = identity.Warnings(chosen.Certificate())
		}
		newConsentSheet(a.shell, t, chosen.Certificate(), warnings).ask(func(agreed consent) {
			a.signers.warned[chosen.ID] = true
			a.unlockAndRun(t, agreed)
		})
	}
}

func (a *actions) unlockAndRun(t task, agreed consent) {
	if !t.action.NeedsSigner() {
		a.run(t, agreed, dsig.Signer{})
		return
	}
	a.signers.unlock(a.signers.identity(), func(signer dsig.Signer) { a.run(t, agreed, signer) })
}

func (a *actions) run(t task, agreed consent, signer dsig.Signer) {
	request, err := change.RequestFor(t.action, a.settings, a.signers.certificate())
	if err == nil && t.action.NeedsSigner() {
		err = signer.Check()
	}
	if a.failed("Nothing was changed", err) {
		return
	}
	request.Signer, request.Repair, request.OutputFolder = signer, agreed.repair, t.folder
	if t.adding {
		request.Options.Mode = dsig.Add
	} else if agreed.discard {
		request.Options.Mode = dsig.Replace
	}
	if t.noStamp {
		request.Options.Timestamp = nil
	}
	a.desk.Run(request, agreed.inputs, func(outcomes []change.Outcome, err error) {
		if !a.failed("Nothing was changed", err) {
			a.finished(t, agreed, outcomes)
		}
	})
}

func (a *actions) finished(t task, agreed consent, outcomes []change.Outcome) {
	var trouble bool
	retry := consent{repair: agreed.repair, discard: agreed.discard}
	for _, o := range outcomes {
		trouble = trouble || o.Result != change.Done && o.Result != change.Cancelled
		if errors.Is(o.Err, dsig.ErrTimestamp) && t.action.NeedsSigner() {
			retry.inputs = append(retry.inputs, o.Input)
		}
		if errors.Is(o.Err, identity.ErrTokenFailed) || errors.Is(o.Err, identity.ErrWrongPassword) {
			a.signers.lock(a.signers.identity())
		}
	}
	outcomes = append(outcomes, agreed.declined...)
	summary := change.Summary(t.action, outcomes)
	details := func() {
		s := newOutcomeSheet(a.shell, summary, outcomeRows(outcomes, t.folder))
		if t.noStamp = true; len(retry.inputs) > 0 {
			s.withExtra("Sign without a time stamp", s.closing(func() { a.unlockAndRun(t, retry) }))
		}
		s.show(nil)
	}
	if a.status.say(summary, details); trouble || t.folder != "" {
		details()
	}
}

func (a *actions) canUndo() bool { return a.desk.Undoable != nil && !a.jobs.Busy() }

func (a *actions) undo() {
	if !a.canUndo() {
		return
	}
	a.desk.Undo(func(results []backup.Restored, err error) {
		if a.failed("Nothing was undone", err) {
			return
		}
		summary, rows, trouble := undoRows(results)
		details := func() { newOutcomeSheet(a.shell, summary, rows).show(nil) }
		if a.status.say(summary, details); trouble {
			details()
		}
	})
}

func (a *actions) checkRevocation() {
	revocations := &trust.Revocations{AllowPrivate: a.settings.AllowPrivate, Proxy: a.settings.Proxy}
	a.desk.CheckRevocation(a.desk.Batch(), revocations, func(checked []*judge.File) {
		a.status.say(report.RevocationSummary(checked), nil)
	})
}

// exportReport suggests a name with the extension, which picks the format.
func (a *actions) exportReport(extension string) {
	files := a.desk.Batch()
	a.saveWith("Export a report", "FontSeal report"+extension, func(path string) error {
		return change.ExportReport(path, extension == ".json", files)
	})
}

// canClose is false inside a release, which leaves the list only as a whole.
func (a *actions) canClose() bool {
	return !a.jobs.Busy() && (a.desk.CurrentRow().Kind == family.ReleaseRow || len(a.desk.Loose(a.desk.Chosen())) > 0)
}

func (a *actions) closeChosen() {
	switch row := a.desk.CurrentRow(); {
	case !a.canClose():
	case row.Kind == family.ReleaseRow:
		a.desk.CloseRelease(row.Release)
	default:
		a.desk.Close(a.desk.Chosen()...)
	}
	a.refresh()
}
