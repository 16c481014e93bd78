package ui

import (
	"context"

	"github.com/fontseal/fontseal/app/internal/jobs"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
)

// job is a job that may put files in the list.
type job struct {
	*jobs.Job
	ctx    context.Context
	window *window
}

func (j *job) begin(doing string, total int) { j.Begin(doing, total) }

// step counts one file, and puts any that were inspected on their way to the list.
func (j *job) step(found ...*judge.File) {
	j.Step()
	j.window.foundMu.Lock()
	defer j.window.foundMu.Unlock()
	j.window.found = append(j.window.found, found...)
}

// collect puts the files that a job has inspected in the list.
func (w *window) collect() bool {
	w.foundMu.Lock()
	found := w.found
	w.found = nil
	w.foundMu.Unlock()
	w.list.Put(found...)
	return len(found) > 0
}

// inspect is a stage that puts files in the list.
func (j *job) inspect(ctx context.Context, bench judge.Bench, inputs []source.Input) {
	j.begin("Checking", len(inputs))
	bench.Inspect(ctx, inputs, func(f *judge.File) { j.step(f) })
}

// startJob gives work the bench as it is when the job's turn comes.
func (w *window) startJob(doing string, work func(*job, judge.Bench) func()) {
	w.jobs.InTurn(func() {
		bench := w.bench
		w.jobs.Start(doing, func(j *jobs.Job) func() {
			finish := work(&job{j, j.Context(), w}, bench)
			return func() {
				w.collect()
				finish()
			}
		})
	})
}
