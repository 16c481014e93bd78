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

	adding   bool     // sign beside the signatures that are there
	afresh   bool     // replace even the user's own finished signatures
	listOnly bool     // seal without changing any font
	noStamp  bool     // whatever the settings say
	out      string   // the folder or zip for copies; empty to work in place
	only     []string // the places of the files that a sealed copy gets; nil for all

	pageChosen bool // the user has just named the code page of the release's zip

	seen        []plan.Note // the notes that the user need not be shown again
	seenStopped bool        // the user has been shown that this one of several is left out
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
	for _, place := range t.only {
		request.Only = append(request.Only, plan.PatternFor(t.release.Release, place))
	}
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

func (a *actions) orders(tasks []task) (orders workspace.Orders, err error) {
	for _, t := range tasks {
		order, fault := a.order(t)
		orders = append(orders, order)
		err = cmp.Or(err, fault)
	}
	return orders, err
}

// passwordsFor returns what an action's files are searched for, once the key is unlocked.
func passwordsFor(action plan.Action, key keys.Unlocked) []string {
	if action != plan.Seal || key.Secret == "" {
		return nil
	}
	return []string{key.Secret}
}

// taskFlow takes a task, or the seals of several releases, through whichever of these
// it needs: an identity, its warnings, a look at the plan, a password. With none, it
// is one click.
type taskFlow struct {
	*actions
	tasks []task

	ordered workspace.Orders
	plans   listing.Shipment // for ordered
}

func (t *taskFlow) action() plan.Action { return t.tasks[0].action }

func (t *taskFlow) start() {
	if t.action().NeedsSigner() && t.signers.Identity() == nil {
		t.signers.AddIdentity(t.start)
		return
	}
	t.makePlans(t.warn)
}

// makePlans keeps those that it has, unless the identity or the settings have changed.
func (t *taskFlow) makePlans(then func()) {
	orders, err := t.orders(t.tasks)
	if t.Failed(nothingChanged, err) {
		return
	}
	if t.plans != nil && orders.Same(t.ordered) {
		then()
		return
	}
	t.workspace.Plan(orders, func(plans []*plan.Plan) {
		t.ordered = orders
		t.plans = plans
		then()
	})
}

// warn lets the user mend the certificate's chain, which changes the plans.
func (t *taskFlow) warn() {
	if !t.action().NeedsSigner() {
		t.review()
		return
	}
	var unusual []string
	for _, p := range t.plans {
		unusual = append(unusual, planned.Unusual(p.Unusual())...)
	}
	slices.Sort(unusual)
	t.signers.BeforeSigning(string(t.action()), slices.Compact(unusual), func() { t.makePlans(t.review) })
}

func (t *taskFlow) review() {
	switch {
	case t.TopSheet() != nil || t.Jobs.Busy(): // a double click
	case len(t.tasks) == 1:
		t.reviewOne(t.tasks[0])
	case t.hasNews():
		dialogs.ReviewShipment(t.Shell, t.plans, t.signers.Kind(), func() { t.unlock(t.plans) })
	default:
		t.unlock(t.plans)
	}
}

// hasNews reports whether the plans of several releases hold anything that the user
// has not been shown.
func (t *taskFlow) hasNews() bool {
	for i, p := range t.plans {
		stopped := len(p.Obstacles()) > 0
		if stopped != t.tasks[i].seenStopped || !stopped && dialogs.HasUnseenNotes(p, t.tasks[i].seen) {
			return true
		}
	}
	// A seal in place has no pane that shows its plan.
	return t.tasks[0].out == "" || t.signers.Kind().Metered
}

func (t *taskFlow) reviewOne(only task) {
	if needsCodePage(only, t.plans[0]) {
		readIn := func(page *archive.CodePage) { t.readIn(only, page) }
		dialogs.AskCodePage(t.Shell, only.release.Readings(), only.release.CodePage(), readIn)
		return
	}
	review := &dialogs.Review{
		Shell: t.Shell, Plan: t.plans[0], Files: only.files, Kind: t.signers.Kind(), Seen: only.seen,
		Replan:  t.replan,
		Proceed: func(p *plan.Plan) { t.unlock(listing.Shipment{p}) },
	}
	if only.release != nil {
		review.Files = only.release.Files
	}
	if only.release != nil && !only.listOnly {
		review.ListOnly = func() { t.sealListOnly(only) }
	}
	review.Start()
}

// needsCodePage also holds where one was chosen for an earlier try, which the user
// may have cancelled for that very choice.
func needsCodePage(t task, p *plan.Plan) bool {
	if t.release == nil {
		return false
	}
	unknown := func(o plan.Obstacle) bool { return o.Kind == plan.UnknownCodePage }
	return slices.ContainsFunc(p.General, unknown) || t.release.PageNamed && !t.pageChosen
}

func (t *taskFlow) readIn(again task, page *archive.CodePage) {
	t.workspace.ReadIn(again.release, page, func(release *listing.Release) {
		again.release = release
		again.pageChosen = true
		t.perform(again)
	})
}

func (t *taskFlow) replan(consent plan.Consent, done func(*plan.Plan)) {
	order := t.ordered[0]
	order.Request.Consent = consent
	t.workspace.Replan(order, done)
}

func (t *taskFlow) sealListOnly(again task) {
	delete(t.listOnlyAt, again.release.Path) // from now on, the seal tells
	again.listOnly = true
	t.perform(again)
}

// unlock asks for no password where the plans only add time stamps.
func (t *taskFlow) unlock(plans listing.Shipment) {
	if plans.Signatures() == 0 {
		t.run(plans, keys.Unlocked{})
		return
	}
	t.signers.Unlock(t.signers.Identity(), func(key keys.Unlocked) {
		searched := slices.Equal(plans[0].Request.Passwords, passwordsFor(t.action(), key))
		switch {
		case t.Failed(nothingChanged, key.Check()):
		case searched && slices.EqualFunc(key.Certificates, plans[0].Signer, (*x509.Certificate).Equal):
			t.run(plans, key)
		default:
			t.planForKey(plans, key)
		}
	})
}

// planForKey is for a release that has yet to be searched for the password, and for
// a token or a service that has other certificates by now than the identity. The
// user is asked again only if that changes what they agreed to.
func (t *taskFlow) planForKey(agreed listing.Shipment, key keys.Unlocked) {
	t.ordered = slices.Clone(t.ordered) // a preview may share them
	for i := range t.ordered {
		t.ordered[i].Signer = key.Certificates
		t.ordered[i].Request.Passwords = passwordsFor(t.action(), key)
	}
	consented := slices.Clone(t.ordered)
	for i := range consented {
		consented[i].Request.Consent = agreed[i].Request.Consent
	}
	t.workspace.Plan(consented, func(plans []*plan.Plan) {
		if slices.EqualFunc(plans, agreed, isAsAgreed) {
			t.run(plans, key)
			return
		}
		t.workspace.Plan(t.ordered, func(plans []*plan.Plan) {
			t.plans = plans
			t.review()
		})
	})
}

func isAsAgreed(p, agreed *plan.Plan) bool {
	return len(p.Obstacles()) == len(agreed.Obstacles()) &&
		p.Signatures() <= agreed.Signatures() &&
		reflect.DeepEqual(p.Notes, agreed.Notes)
}

func (t *taskFlow) run(plans listing.Shipment, key keys.Unlocked) {
	t.workspace.Run(plans, key, func(reports []change.Report, err error) {
		if t.Failed(nothingChanged, err) {
			return
		}
		var results []dialogs.Result
		for i, p := range plans {
			result := dialogs.Result{Shell: t.Shell, Plan: p, Report: reports[i]}
			if result.FailedWith(keys.ErrFailed) || result.FailedWith(keys.ErrWrongPassword) {
				t.signers.Lock(t.signers.Identity())
			}
			results = append(results, result)
		}
		t.tell(results)
		t.recordZips(results)
	})
}

func (t *taskFlow) tell(results []dialogs.Result) {
	again := func(noStamp bool) {
		var tasks []task
		for i, result := range results {
			if !result.Report.Sealed {
				rest := t.rest(t.tasks[i], result.Plan, result.Report)
				rest.noStamp = rest.noStamp || noStamp
				tasks = append(tasks, rest)
			}
		}
		t.perform(tasks...)
	}
	retry := dialogs.Retry{TryAgain: func() { again(false) }}
	if t.action().NeedsSigner() && results[0].Plan.Request.MayGoUnstamped() {
		retry.WithoutStamp = func() { again(true) }
	}
	if len(results) > 1 {
		dialogs.ShipmentResult{Shell: t.Shell, Results: results, Retry: retry}.Tell()
		return
	}
	results[0].Retry = retry
	results[0].Tell()
}

// rest returns the task for what a run left undone, on the files as they are now.
func (t *taskFlow) rest(rest task, p *plan.Plan, r change.Report) task {
	rest.seen = p.Notes
	if rest.release != nil {
		rest.release = t.workspace.ReleaseAt(rest.release.Path)
		return rest
	}
	settled := map[string]bool{}
	for _, o := range r.Outcomes {
		settled[o.File.Path] = o.Succeeded() || o.Result == change.Blocked
	}
	wanted := map[string]bool{}
	for _, f := range rest.files {
		wanted[f.Path] = !settled[f.Path]
	}
	rest.files = slices.DeleteFunc(t.workspace.All(), func(f *judge.File) bool { return !wanted[f.Path] })
	return rest
}
