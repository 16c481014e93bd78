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

// Run carries out a plan as one action for Undo. With an error, nothing was changed.
func (w *Workspace) Run(p *plan.Plan, key keys.Unlocked, done func(change.Report, error)) {
	var (
		result change.Report
		err    error
	)
	touched := w.scopeOfPlan(p)
	w.write(planned.Doing(p.Request.Action), func(*judging) scope { return touched }, func(j *judging) {
		j.Count(0, len(p.Steps()))
		tools := change.Tools{Key: key, Progress: j.Step, Notice: j.Notice}
		result, err = change.Run(j.Context(), p, tools)
	}, func() { done(result, err) })
}

// scopeOfPlan does not go by the files' dates, which some drives keep to two seconds.
func (w *Workspace) scopeOfPlan(p *plan.Plan) scope {
	if r := w.ReleaseAt(p.Path); r != nil && p.Request.Action == plan.Seal {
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
