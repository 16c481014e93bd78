package workspace

import (
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// Result is what came of a request. With an error, nothing was changed.
type Result struct {
	Outcomes []change.Outcome
	Sealed   bool
	Err      error
}

// Order is a request with what it applies to: inputs, or a release to seal.
type Order struct {
	change.Request
	Inputs  []source.Input
	Release *listing.Release
}

// shown pins a seal to the fonts that the user has seen.
func (o Order) shown() map[string]string {
	hashes := map[string]string{}
	for _, f := range o.Release.Files {
		hashes[f.Path] = f.SHA256
	}
	return hashes
}

// Survey finds how many signatures an order would use, without using any.
func (d *Desk) Survey(o Order, done func(change.Survey, error)) {
	d.Jobs.Start("Counting signatures", func(j *jobs.Job) func() {
		survey, err := o.survey(j.Context())
		if j.Context().Err() != nil {
			return func() {}
		}
		return func() { done(survey, err) }
	})
}

func (o Order) survey(ctx context.Context) (change.Survey, error) {
	if o.Release == nil {
		return o.Survey(ctx, o.Inputs)
	}
	sealing, err := o.PlanSeal(ctx, o.Release.Path, o.shown())
	if err != nil {
		return change.Survey{}, err
	}
	return sealing.Survey(ctx), nil
}

// Run carries out an order as one action for Undo.
func (d *Desk) Run(o Order, done func(Result)) {
	paths := map[string]bool{}
	for _, in := range o.Inputs {
		paths[in.Path] = true
	}
	touched := d.scopeOf(slices.DeleteFunc(d.All(), func(f *judge.File) bool { return !paths[f.Path] }))
	if o.Release != nil {
		touched = scope{releases: []*listing.Release{o.Release}}
	}
	var result Result
	d.write(o.Action.Doing(), func(*judging) scope { return touched }, func(j *judging) {
		o.Backups, o.Profile, o.Roots, o.Notice, o.Progress = &d.Backups, d.Backups.Profile, j.bench.Roots, j.Notice, j.Step
		result = o.run(j.Job)
	}, func() { done(result) })
}

func (o Order) run(j *jobs.Job) (r Result) {
	emit := func(outcome change.Outcome) { r.Outcomes = append(r.Outcomes, outcome) }
	if o.Release == nil {
		j.Count(0, len(o.Inputs))
		r.Err = o.Run(j.Context(), o.Inputs, emit)
		return r
	}
	sealing, err := o.PlanSeal(j.Context(), o.Release.Path, o.shown())
	r.Err = err
	if err == nil {
		j.Count(0, sealing.Files)
		r.Sealed, r.Err = sealing.Run(j.Context(), emit)
	}
	return r
}

// write runs a job that changes files. What it touched is then shown as it is on
// disk, even after Cancel.
func (d *Desk) write(doing string, touched func(*judging) scope, work func(*judging), done func()) {
	d.start(doing, func(j *judging) func() {
		work(j)
		j.judge(context.Background(), touched(j))
		history := d.ReadHistory()
		return func() {
			d.History = history
			done()
		}
	})
}
