package workspace

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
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

// planner returns the making of an order's plan, for any goroutine. It gives nil
// once ctx has ended.
func (w *Workspace) planner(o Order) func(ctx context.Context) *plan.Plan {
	subject := plan.Subject{Files: o.Files}
	if o.Release != nil {
		subject.Release = o.Release.Release
	}
	for _, r := range w.Releases() {
		subject.Trees = append(subject.Trees, r.Tree)
		subject.Releases = append(subject.Releases, r.Release)
	}
	request := o.Request
	request.Profile = w.Backups.Profile
	request.Roots = w.Inspector.Roots
	return func(ctx context.Context) *plan.Plan {
		p, _ := plan.Make(ctx, subject, request, o.Signer) // the only error is ctx's
		return p
	}
}

// preview is a plan that is on show before the user has asked for anything.
type preview struct {
	order  Order
	plan   *plan.Plan // nil while it is being made
	cancel context.CancelFunc
}

// previewKey lets each open release keep one preview for each action. The loose
// files and any selection share those with no path. Two orders that are on show
// at once must differ in their keys, or each would replace the other for ever.
type previewKey struct {
	action  plan.Action
	release string
}

func (o Order) key() previewKey {
	key := previewKey{action: o.Request.Action}
	if o.Release != nil {
		key.release = o.Release.Path
	}
	return key
}

// Preview returns an order's plan, or nil if that is not made yet. It then has it
// made in the background, and calls Planned when it is.
func (w *Workspace) Preview(o Order) *plan.Plan {
	key := o.key()
	old := w.previews[key]
	if old != nil && old.order.Same(o) {
		return old.plan
	}
	if w.Jobs.Busy() { // the files are about to change
		return nil
	}
	w.dropPreviews(func(k previewKey) bool { return k == key || !w.isOpen(k.release) })

	ctx, cancel := context.WithCancel(context.Background())
	pending := &preview{order: o, cancel: cancel}
	if w.previews == nil {
		w.previews = map[previewKey]*preview{}
	}
	w.previews[key] = pending
	makePlan := w.planner(o)
	w.Jobs.Background(func() func() {
		p := makePlan(ctx)
		return func() {
			pending.plan = p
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

// Plan hands over the plan to carry out, unless the user cancels. That is the one
// on show, if there is one and nothing stands in its way.
func (w *Workspace) Plan(o Order, done func(*plan.Plan)) {
	shown := w.previews[o.key()]
	if shown != nil && shown.plan != nil && shown.order.Same(o) && len(listing.Obstacles(shown.plan)) == 0 {
		done(shown.plan)
		return
	}
	makePlan := w.planner(o)
	w.Jobs.Start("Looking it over", func(j *jobs.Job) func() {
		p := makePlan(j.Context())
		return func() {
			if p != nil {
				done(p)
			}
		}
	})
}

// Replan is Plan for a dialog that waits, with no progress on show.
func (w *Workspace) Replan(o Order, done func(*plan.Plan)) {
	makePlan := w.planner(o)
	w.Jobs.Background(func() func() {
		p := makePlan(context.Background())
		return func() { done(p) }
	})
}
