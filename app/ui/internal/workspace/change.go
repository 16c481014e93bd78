package workspace

import (
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/report/planned"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// Run carries out plans as one action for Undo. With an error, nothing was changed.
func (w *Workspace) Run(plans []*plan.Plan, key keys.Unlocked, done func([]change.Report, error)) {
	var (
		reports []change.Report
		err     error
		touched scope
		steps   int
	)
	for _, p := range plans {
		own := w.scopeOfPlan(p)
		touched.loose = append(touched.loose, own.loose...)
		touched.releases = append(touched.releases, own.releases...)
		steps += len(p.Doable())
	}
	w.write(planned.Doing(plans[0].Request.Action), func(*judging) scope { return touched }, func(j *judging) {
		j.Count(0, steps)
		tools := change.Tools{Key: key, Progress: j.Step, Notice: j.Notice}
		reports, err = change.RunAll(j.Context(), plans, tools)
	}, func() { done(reports, err) })
}

// scopeOfPlan does not go by the files' dates, which some drives keep to two seconds.
func (w *Workspace) scopeOfPlan(p *plan.Plan) scope {
	if r := w.ReleaseAt(p.Path); r != nil && p.Request.Action == plan.Seal {
		if p.Request.Out != "" && !r.Holds(p.Destination) && p.Destination != r.Path {
			return scope{} // only a copy is written
		}
		return scope{releases: []*listing.Release{r}}
	}
	paths := map[string]bool{}
	for _, step := range p.Steps() {
		paths[step.File.Path] = true
	}
	return w.scopeOf(slices.DeleteFunc(w.All(), func(f *judge.File) bool { return !paths[f.Path] }))
}

// write runs a job that changes files. What it touched is then shown as it is on
// disk, even after Cancel.
func (w *Workspace) write(doing string, touched func(*judging) scope, work func(*judging), done func()) {
	w.start(doing, func(j *judging) func() {
		work(j)
		j.judge(context.Background(), touched(j))
		history := w.ReadHistory()
		return func() {
			w.History = history
			w.ForgetPlans()
			done()
		}
	})
}
