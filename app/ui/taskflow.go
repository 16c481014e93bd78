package ui

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// task is an action that the user has asked for.
type task struct {
	action  change.Action
	files   []*judge.File
	release *listing.Release // to seal; files are its fonts
	adding  bool             // sign beside the signatures that are there
	afresh  bool             // replace even the user's own finished signatures
	folder  string           // for copies; empty to work in place
}

// taskFlow takes one task through whichever of these it needs: an identity, its
// warnings, the user's consent, a password. With none, it is one click.
type taskFlow struct {
	*shell.Shell
	desk    *workspace.Desk
	signers *dialogs.Signers
	task

	agreed  consent
	noStamp bool
}

func (t *taskFlow) start() {
	switch {
	case !t.action.NeedsSigner():
		t.ask(newConsentSheet(t.Shell, t.task, nil))
	case t.signers.Identity() == nil:
		t.signers.AddIdentity(t.start)
	default:
		t.signers.BeforeSigning(string(t.action), t.signing(), t.review)
	}
}

// signing is nil where no font gets a new signature of its own.
func (t *taskFlow) signing() *identity.Signing {
	if t.action != change.Sign && t.action != change.Seal || !slices.ContainsFunc(t.files, (*judge.File).HoldsDSIG) {
		return nil
	}
	return &identity.Signing{Unlocked: t.Settings.Unlocked, Second: t.adding && slices.ContainsFunc(t.files, (*judge.File).HasSignature)}
}

func (t *taskFlow) review() {
	signer := t.signers.Identity()
	sheet := newConsentSheet(t.Shell, t.task, signer.Certificate())
	if t.release == nil {
		t.ask(sheet)
		return
	}
	t.Background(func() func() {
		sheet.list = change.ListConsent(t.release.SealInput(), signer.Certificates)
		return func() { t.ask(sheet) }
	})
}

func (t *taskFlow) ask(sheet consentSheet) {
	sheet.ask(func(agreed consent) {
		t.agreed = agreed
		t.unlock()
	})
}

func (t *taskFlow) unlock() {
	if t.action.NeedsSigner() {
		t.signers.Unlock(t.signers.Identity(), t.run)
	} else {
		t.run(keys.Unlocked{})
	}
}

func (t *taskFlow) order(key keys.Unlocked) (workspace.Order, error) {
	request, err := change.RequestFor(t.action, change.SettingsFor(key.Kind, t.Settings), t.signers.Certificate())
	if err == nil && t.action.NeedsSigner() {
		err = key.Check()
	}
	request.Key, request.Repair, request.OutputFolder = key, t.agreed.repair, t.folder
	if t.adding {
		request.Options.Mode = dsig.Add
	} else if t.agreed.discard || t.afresh {
		request.Options.Mode = dsig.Replace
	}
	if t.noStamp {
		request.Options.Timestamp = nil
	}
	return workspace.Order{Request: request, Inputs: t.agreed.inputs, Release: t.release}, err
}

// run first says how many signatures it will use, if they are paid for.
func (t *taskFlow) run(key keys.Unlocked) {
	order, err := t.order(key)
	if t.Failed(nothingChanged, err) {
		return
	}
	proceed := func() { t.desk.Run(order, func(r workspace.Result) { t.finished(r, key.Kind) }) }
	if !key.Kind.Metered {
		proceed()
		return
	}
	t.desk.Survey(order, func(survey change.Survey, err error) {
		switch {
		case t.Failed(nothingChanged, err):
		case survey.Signatures == 0:
			proceed()
		default:
			s := t.NewSheet(strings.TrimSuffix(text.Sentence(survey.Cost()), "."), "Cancel",
				widgets.Paragraph("Your key stays "+key.Kind.Place+", where each signature is counted and may be charged for. Undo does not give them back."))
			s.WithMain(string(t.action), s.Closing(proceed)).Show(nil)
		}
	})
}

const nothingChanged = "Nothing was changed"

func (t *taskFlow) finished(r workspace.Result, kind keys.Kind) {
	if errors.Is(r.Err, context.Canceled) {
		t.Status.Say("Cancelled. "+nothingChanged, nil)
		return
	}
	if t.Failed(nothingChanged, r.Err) {
		return
	}
	if t.release != nil && !r.Sealed { // they would be said to be covered by a list that there is not
		r.Outcomes = slices.DeleteFunc(r.Outcomes, func(o change.Outcome) bool { return o.Result == change.NothingToDo })
	}
	var unstamped []source.Input
	losses := t.desk.Losses(t.files)
	trouble := len(losses) > 0
	for _, o := range r.Outcomes {
		leftAlone := o.Result == change.NothingToDo && t.release == nil // as most of a release is, when it is sealed again
		trouble = trouble || leftAlone || o.Err != nil || o.Result == change.Remark
		if errors.Is(o.Err, dsig.ErrTimestamp) && t.action.NeedsSigner() && !kind.ShortLived {
			unstamped = append(unstamped, o.Input)
		}
		if errors.Is(o.Err, keys.ErrFailed) || errors.Is(o.Err, keys.ErrWrongPassword) {
			t.signers.Lock(t.signers.Identity())
		}
	}
	outcomes := append(r.Outcomes, t.agreed.declined...)
	summary := change.Summary(t.action, outcomes)
	if t.release != nil {
		summary = sealSummary(t.release, r)
	}
	details := func() {
		s := dialogs.NewOutcomeSheet(t.Shell, summary, dialogs.OutcomeRows(outcomes, losses, t.folder))
		if len(unstamped) > 0 {
			s.WithExtra(string(t.action)+" without a time stamp", s.Closing(func() { t.retryUnstamped(unstamped) }))
		}
		s.Show(nil)
	}
	if t.Status.Say(summary, details); trouble || t.folder != "" {
		details()
	}
}

func (t *taskFlow) retryUnstamped(inputs []source.Input) {
	t.noStamp, t.agreed.inputs, t.agreed.declined = true, inputs, nil
	if t.release != nil { // some of its fonts may have been signed by now
		t.release = cmp.Or(t.desk.ReleaseOf(t.files[0].Path), t.release)
	}
	t.unlock()
}

// sealSummary counts the fonts, and not the list.
func sealSummary(release *listing.Release, r workspace.Result) string {
	if r.Sealed {
		return "Sealed “" + widgets.Shorten(release.Title(), 44) + "”"
	}
	fonts := slices.DeleteFunc(slices.Clone(r.Outcomes), func(o change.Outcome) bool { return o.Path == release.SealInput().Path })
	return "Not sealed: " + change.Summary(change.Seal, fonts)
}
