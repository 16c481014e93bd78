package ui

import (
	"cmp"
	"crypto/x509"
	"reflect"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/internal/workspace"
)

const nothingChanged = "Nothing was changed"

// task is an action that the user has asked for.
type task struct {
	action  plan.Action
	files   []*judge.File    // for any action but a seal
	release *listing.Release // for a seal
	fontsOf *listing.Release // if files are all of a release's fonts

	adding   bool   // sign beside the signatures that are there
	afresh   bool   // replace even the user's own finished signatures
	listOnly bool   // seal without changing any font
	noStamp  bool   // whatever the settings say
	out      string // the folder or zip for copies; empty to work in place

	pageChosen bool // the user has just named the code page of the release's zip

	seen []plan.Note // the notes that the user need not be shown again
}

// order joins a task with the settings and the chosen identity. With an error it
// still gives one, which has the default digest.
func (a *actions) order(t task) (workspace.Order, error) {
	settings := plan.SettingsFor(a.signers.Kind(), a.Settings)
	request, err := plan.RequestFor(t.action, settings, a.signers.Certificate())
	request.ShortLived = a.signers.Kind().ShortLived
	request.Add = t.adding
	request.Afresh = t.afresh
	request.ListOnly = t.listOnly
	request.Out = t.out
	request.Among = len(t.files) > 1
	if t.noStamp {
		request.Timestamp = nil
	}
	order := workspace.Order{Request: request, Release: cmp.Or(t.release, t.fontsOf), Files: t.files}
	if chosen := a.signers.Identity(); chosen != nil {
		order.Signer = chosen.Certificates
		if key, unlocked := a.signers.Key(chosen); unlocked {
			order.Request.Passwords = passwordsFor(t.action, key)
		}
	}
	return order, err
}

// passwordsFor returns what an action's files are searched for, once the key is unlocked.
func passwordsFor(action plan.Action, key keys.Unlocked) []string {
	if action != plan.Seal || key.Secret == "" {
		return nil
	}
	return []string{key.Secret}
}

// taskFlow takes one task through whichever of these it needs: an identity, its
// warnings, a look at the plan, a password. With none, it is one click.
type taskFlow struct {
	*actions
	task

	ordered workspace.Order
	plan    *plan.Plan // for ordered
}

func (t *taskFlow) start() {
	if t.action.NeedsSigner() && t.signers.Identity() == nil {
		t.signers.AddIdentity(t.start)
		return
	}
	t.makePlan(t.warn)
}

// makePlan keeps the plan that it has, unless the identity or the settings have changed.
func (t *taskFlow) makePlan(then func()) {
	order, err := t.order(t.task)
	if t.Failed(nothingChanged, err) {
		return
	}
	if t.plan != nil && order.Same(t.ordered) {
		then()
		return
	}
	t.workspace.Plan(order, func(p *plan.Plan) {
		t.ordered = order
		t.plan = p
		then()
	})
}

// warn lets the user mend the certificate's chain, which changes the plan.
func (t *taskFlow) warn() {
	if !t.action.NeedsSigner() {
		t.review()
		return
	}
	t.signers.BeforeSigning(string(t.action), planned.Unusual(t.plan.Unusual()), func() { t.makePlan(t.review) })
}

func (t *taskFlow) review() {
	if t.TopSheet() != nil || t.Jobs.Busy() { // a double click
		return
	}
	if t.needsCodePage() {
		dialogs.AskCodePage(t.Shell, t.release.Readings(), t.release.CodePage(), t.readIn)
		return
	}
	review := &dialogs.Review{
		Shell: t.Shell, Plan: t.plan, Files: t.files, Kind: t.signers.Kind(), Seen: t.seen,
		Replan: t.replan, Proceed: t.unlock,
	}
	if t.release != nil {
		review.Files = t.release.Files
	}
	if t.release != nil && !t.listOnly {
		review.ListOnly = t.sealListOnly
	}
	review.Start()
}

// needsCodePage also holds where one was chosen for an earlier try, which the user
// may have cancelled for that very choice.
func (t *taskFlow) needsCodePage() bool {
	if t.release == nil {
		return false
	}
	unknown := func(o plan.Obstacle) bool { return o.Kind == plan.UnknownCodePage }
	return slices.ContainsFunc(t.plan.General, unknown) || t.release.PageNamed && !t.pageChosen
}

func (t *taskFlow) readIn(page *archive.CodePage) {
	t.workspace.ReadIn(t.release, page, func(release *listing.Release) {
		again := t.task
		again.release = release
		again.pageChosen = true
		t.perform(again)
	})
}

func (t *taskFlow) replan(consent plan.Consent, done func(*plan.Plan)) {
	order := t.ordered
	order.Request.Consent = consent
	t.workspace.Replan(order, done)
}

func (t *taskFlow) sealListOnly() {
	delete(t.listOnlyAt, t.release.Path) // from now on, the seal tells
	again := t.task
	again.listOnly = true
	t.perform(again)
}

// unlock asks for no password where the plan only adds time stamps.
func (t *taskFlow) unlock(p *plan.Plan) {
	if p.Signatures() == 0 {
		t.run(p, keys.Unlocked{})
		return
	}
	t.signers.Unlock(t.signers.Identity(), func(key keys.Unlocked) {
		searched := slices.Equal(p.Request.Passwords, passwordsFor(t.action, key))
		switch {
		case t.Failed(nothingChanged, key.Check()):
		case searched && slices.EqualFunc(key.Certificates, p.Signer, (*x509.Certificate).Equal):
			t.run(p, key)
		default:
			t.planForKey(p, key)
		}
	})
}

// planForKey is for a release that has yet to be searched for the password, and for
// a token or a service that has other certificates by now than the identity. The
// user is asked again only if that changes what they agreed to.
func (t *taskFlow) planForKey(agreed *plan.Plan, key keys.Unlocked) {
	t.ordered.Signer = key.Certificates
	t.ordered.Request.Passwords = passwordsFor(t.action, key)
	t.replan(agreed.Request.Consent, func(p *plan.Plan) {
		asAgreed := len(p.Obstacles()) == len(agreed.Obstacles()) &&
			p.Signatures() <= agreed.Signatures() &&
			reflect.DeepEqual(p.Notes, agreed.Notes)
		if asAgreed {
			t.run(p, key)
			return
		}
		t.replan(plan.Consent{}, func(p *plan.Plan) {
			t.plan = p
			t.review()
		})
	})
}

func (t *taskFlow) run(p *plan.Plan, key keys.Unlocked) {
	t.workspace.Run(p, key, func(r change.Report, err error) {
		if t.Failed(nothingChanged, err) {
			return
		}
		result := dialogs.Result{Shell: t.Shell, Plan: p, Report: r}
		result.TryAgain = func() { t.perform(t.rest(p, r)) }
		if t.action.NeedsSigner() && p.Request.MayGoUnstamped() {
			result.WithoutStamp = func() {
				rest := t.rest(p, r)
				rest.noStamp = true
				t.perform(rest)
			}
		}
		if result.FailedWith(keys.ErrFailed) || result.FailedWith(keys.ErrWrongPassword) {
			t.signers.Lock(t.signers.Identity())
		}
		result.Tell()
	})
}

// rest returns the task for what a run left undone, on the files as they are now.
func (t *taskFlow) rest(p *plan.Plan, r change.Report) task {
	rest := t.task
	rest.seen = p.Notes
	if t.release != nil {
		rest.release = t.workspace.ReleaseAt(t.release.Path)
		return rest
	}
	settled := map[string]bool{}
	for _, o := range r.Outcomes {
		settled[o.File.Path] = o.Succeeded() || o.Result == change.Blocked
	}
	wanted := map[string]bool{}
	for _, f := range t.files {
		wanted[f.Path] = !settled[f.Path]
	}
	rest.files = slices.DeleteFunc(t.workspace.All(), func(f *judge.File) bool { return !wanted[f.Path] })
	return rest
}
