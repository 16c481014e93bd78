package ui

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/desk"
	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// task is an action that the user has asked for.
type task struct {
	action  change.Action
	files   []*judge.File
	release *family.Release // to seal; files are its fonts
	adding  bool            // sign beside the signatures that are there
	afresh  bool            // replace even the user's own finished signatures
	folder  string          // for copies; empty to work in place
}

// errand takes one task through whichever of these it needs: an identity, the
// user's consent, a password. With none, it is one click.
type errand struct {
	*shell
	desk    *desk.Desk
	signers *signersPart
	task

	agreed  consent
	noStamp bool
}

func (e *errand) start() {
	switch {
	case !e.action.NeedsSigner():
		e.ask(newConsentSheet(e.shell, e.task, nil, nil))
	case e.signers.identity() == nil:
		e.signers.addIdentity(e.start)
	default:
		e.review(e.signers.identity())
	}
}

func (e *errand) review(signer *identity.Identity) {
	var warnings []string
	if !e.signers.warned[signer.ID] {
		warnings = identity.Warnings(signer.Certificate())
	}
	sheet := newConsentSheet(e.shell, e.task, signer.Certificate(), warnings)
	if e.release == nil {
		e.ask(sheet)
		return
	}
	e.background(func() func() {
		sheet.list = change.ListConsent(e.release.SealInput(), signer.Certificates)
		return func() { e.ask(sheet) }
	})
}

func (e *errand) ask(sheet consentSheet) {
	sheet.ask(func(agreed consent) {
		if e.agreed = agreed; e.action.NeedsSigner() {
			e.signers.warned[e.signers.identity().ID] = true
		}
		e.unlock()
	})
}

func (e *errand) unlock() {
	if !e.action.NeedsSigner() {
		e.run(keys.Unlocked{})
		return
	}
	e.signers.unlock(e.signers.identity(), func(signer dsig.Signer) { e.run(keys.InMemory(signer)) })
}

func (e *errand) order(key keys.Unlocked) (desk.Order, error) {
	request, err := change.RequestFor(e.action, change.SettingsFor(key.Kind, e.settings), e.signers.certificate())
	if err == nil && e.action.NeedsSigner() {
		err = key.Check()
	}
	request.Key, request.Repair, request.OutputFolder = key, e.agreed.repair, e.folder
	if e.adding {
		request.Options.Mode = dsig.Add
	} else if e.agreed.discard || e.afresh {
		request.Options.Mode = dsig.Replace
	}
	if e.noStamp {
		request.Options.Timestamp = nil
	}
	return desk.Order{Request: request, Inputs: e.agreed.inputs, Release: e.release}, err
}

// run first says how many signatures it will use, if they are paid for.
func (e *errand) run(key keys.Unlocked) {
	order, err := e.order(key)
	if e.failed(nothingChanged, err) {
		return
	}
	proceed := func() { e.desk.Run(order, func(r desk.Result) { e.finished(r, key.Kind) }) }
	if !key.Kind.Metered {
		proceed()
		return
	}
	e.desk.Survey(order, func(signatures int, err error) {
		switch {
		case e.failed(nothingChanged, err):
		case signatures == 0:
			proceed()
		default:
			s := e.newSheet("This will use "+text.Count(signatures, "signature"), "Cancel",
				paragraph("Your key stays "+key.Kind.Place+", where each signature is counted and may be charged for. Undo does not give them back."))
			s.withMain(string(e.action), s.closing(proceed)).show(nil)
		}
	})
}

const nothingChanged = "Nothing was changed"

func (e *errand) finished(r desk.Result, kind keys.Kind) {
	if errors.Is(r.Err, context.Canceled) {
		e.status.say("Cancelled. "+nothingChanged, nil)
		return
	}
	if e.failed(nothingChanged, r.Err) {
		return
	}
	var unstamped []source.Input
	trouble := false
	for _, o := range r.Outcomes {
		leftAlone := o.Result == change.NothingToDo && e.release == nil // as most of a release is, when it is sealed again
		trouble = trouble || leftAlone || o.Err != nil || o.Result == change.Remark
		if errors.Is(o.Err, dsig.ErrTimestamp) && e.action.NeedsSigner() && !kind.ShortLived {
			unstamped = append(unstamped, o.Input)
		}
		if errors.Is(o.Err, keys.ErrFailed) || errors.Is(o.Err, identity.ErrTokenFailed) || errors.Is(o.Err, keys.ErrWrongPassword) {
			e.signers.lock(e.signers.identity())
		}
	}
	outcomes := append(r.Outcomes, e.agreed.declined...)
	summary := change.Summary(e.action, outcomes)
	if e.release != nil {
		summary = sealSummary(e.release, r)
	}
	details := func() {
		s := newOutcomeSheet(e.shell, summary, outcomeRows(outcomes, e.folder))
		if len(unstamped) > 0 {
			s.withExtra(string(e.action)+" without a time stamp", s.closing(func() { e.retryUnstamped(unstamped) }))
		}
		s.show(nil)
	}
	if e.status.say(summary, details); trouble || e.folder != "" {
		details()
	}
}

func (e *errand) retryUnstamped(inputs []source.Input) {
	e.noStamp, e.agreed.inputs, e.agreed.declined = true, inputs, nil
	if e.release != nil { // some of its fonts may have been signed by now
		e.release = cmp.Or(e.desk.ReleaseOf(e.files[0].Path), e.release)
	}
	e.unlock()
}

// sealSummary counts the fonts, and not the list.
func sealSummary(release *family.Release, r desk.Result) string {
	fonts := slices.DeleteFunc(slices.Clone(r.Outcomes), func(o change.Outcome) bool {
		return o.Path == release.SealInput().Path || r.Sealed && o.Result == change.NothingToDo
	})
	if r.Sealed {
		return "Sealed; " + text.Count(len(slices.DeleteFunc(fonts, func(o change.Outcome) bool { return o.Result != change.Done })), "font") + " signed"
	}
	return "Not sealed: " + change.Summary(change.Seal, fonts)
}
