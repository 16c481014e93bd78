package workspace

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// Order is all that a plan is made from.
type Order struct {
	Request plan.Request
	Signer  plan.Signer

	Release *listing.Release // to seal, or whose fonts Files are; nil for other files
	Files   []*judge.File    // for any action but a seal
}

// Same reports whether two orders ask the same of the same verdicts.
func (o Order) Same(other Order) bool {
	return o.Release == other.Release &&
		slices.Equal(o.Files, other.Files) &&
		slices.Equal(o.Signer, other.Signer) &&
		reflect.DeepEqual(o.Request, other.Request)
}

// Orders is one order, or the seals of several releases in one run.
type Orders []Order

// Same is Order.Same for each.
func (o Orders) Same(other Orders) bool { return slices.EqualFunc(o, other, Order.Same) }

// planner returns the making of each order's plan, for any goroutine. It calls step
// after each, and gives nil once ctx has ended.
func (w *Workspace) planner(orders Orders) func(ctx context.Context, step func()) []*plan.Plan {
	var trees []*source.Tree
	for _, r := range w.Releases() {
		trees = append(trees, r.Tree)
	}
	profile := w.Backups.Profile
	roots := w.Inspector.Roots
	catalogue := w.Catalogue()
	return func(ctx context.Context, step func()) (plans []*plan.Plan) {
		for _, o := range orders {
			subject := plan.Subject{Files: o.Files, Trees: trees}
			if o.Release != nil {
				subject.Release = o.Release.Release
			}
			o.Request.Profile = profile
			o.Request.Roots = roots
			o.Request.Catalogue = catalogue.Open
			p, err := plan.Make(ctx, subject, o.Request, o.Signer)
			if err != nil { // the only error is ctx's
				return nil
			}
			plans = append(plans, p)
			step()
		}
		return plan.Combine(plans)
	}
}

// preview is the plans that are on show before the user has asked for anything.
type preview struct {
	orders Orders
	plans  []*plan.Plan // nil while they are being made
	cancel context.CancelFunc
}

// previewKey lets each open release keep one preview for each action. The loose
// files and any selection share those with no path. Two orders that are on show
// at once must differ in their keys, or each would replace the other for ever.
type previewKey struct {
	action  plan.Action
	release string
}

func (o Orders) key() previewKey {
	key := previewKey{action: o[0].Request.Action}
	if len(o) == 1 && o[0].Release != nil {
		key.release = o[0].Release.Path
	}
	return key
}

// Preview returns an order's plan, or nil if that is not made yet. It then has it
// made in the background, and calls Planned when it is.
func (w *Workspace) Preview(o Order) *plan.Plan {
	if plans := w.PreviewAll(Orders{o}); plans != nil {
		return plans[0]
	}
	return nil
}

// PreviewAll is Preview for the orders of one run.
func (w *Workspace) PreviewAll(o Orders) []*plan.Plan {
	key := o.key()
	old := w.previews[key]
	if old != nil && old.orders.Same(o) {
		return old.plans
	}
	if w.Jobs.Busy() { // the files are about to change
		return nil
	}
	w.dropPreviews(func(k previewKey) bool { return k == key || !w.isOpen(k.release) })

	ctx, cancel := context.WithCancel(context.Background())
	pending := &preview{orders: o, cancel: cancel}
	if w.previews == nil {
		w.previews = map[previewKey]*preview{}
	}
	w.previews[key] = pending
	makePlans := w.planner(o)
	w.Jobs.Background(func() func() {
		plans := makePlans(ctx, func() {})
		return func() {
			pending.plans = plans
			if w.previews[key] == pending {
				w.Planned()
			}
		}
	})
	return nil
}

func (w *Workspace) isOpen(release string) bool {
	return release == "" || w.ReleaseAt(release) != nil
}

func (w *Workspace) dropPreviews(unwanted func(previewKey) bool) {
	maps.DeleteFunc(w.previews, func(key previewKey, p *preview) bool {
		if !unwanted(key) {
			return false
		}
		p.cancel()
		return true
	})
}

// ForgetPlans has every preview made anew. A file's permissions can change a plan
// without changing any verdict.
func (w *Workspace) ForgetPlans() { w.dropPreviews(func(previewKey) bool { return true }) }

// Plan hands over the plans to carry out, unless the user cancels. They are those
// on show, if there are any and nothing stands in their way.
func (w *Workspace) Plan(o Orders, done func([]*plan.Plan)) {
	shown := w.previews[o.key()]
	hasObstacles := func(p *plan.Plan) bool { return len(listing.Obstacles(p)) > 0 }
	if shown != nil && shown.plans != nil && shown.orders.Same(o) && !slices.ContainsFunc(shown.plans, hasObstacles) {
		done(shown.plans)
		return
	}
	makePlans := w.planner(o)
	w.Jobs.Start("Looking it over", func(j *jobs.Job) func() {
		j.Count(0, len(o))
		plans := makePlans(j.Context(), j.Step)
		return func() {
			if plans != nil {
				done(plans)
			}
		}
	})
}

// Replan is Plan for a dialog that waits, with no progress on show.
func (w *Workspace) Replan(o Order, done func(*plan.Plan)) {
	makePlans := w.planner(Orders{o})
	w.Jobs.Background(func() func() {
		plans := makePlans(context.Background(), func() {})
		return func() { done(plans[0]) }
	})
}
