package ui

import (
	"context"
	"sync"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
)

// updateEvery is how often a running job's results reach the screen.
const updateEvery = 150 * time.Millisecond

// background runs work off the UI thread, and then what it returns on it.
func (w *window) background(work func() func()) {
	w.pending++
	go func() {
		finish := work()
		w.post(func() {
			finish()
			w.pending--
		})
	}()
}

// job is the long piece of work that the status bar shows. There is one at a
// time, and others wait their turn.
type job struct {
	ctx    context.Context
	cancel context.CancelFunc

	mu          sync.Mutex
	doing       string
	done, total int
	found       []*judge.File
}

// begin starts a stage of the job.
func (j *job) begin(doing string, total int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.doing, j.done, j.total = doing, 0, total
}

// step counts one file, and puts any that were inspected on their way to the list.
func (j *job) step(found ...*judge.File) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.done, j.found = j.done+1, append(j.found, found...)
}

func (j *job) progress() (doing string, done, total int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.doing, j.done, j.total
}

func (j *job) takeFound() (found []*judge.File) {
	j.mu.Lock()
	defer j.mu.Unlock()
	found, j.found = j.found, nil
	return found
}

// inspect is a stage that puts files in the list.
func (j *job) inspect(ctx context.Context, bench judge.Bench, inputs []source.Input) {
	j.begin("Checking", len(inputs))
	bench.Inspect(ctx, inputs, func(f *judge.File) { j.step(f) })
}

// startJob is background with a progress bar and a Cancel button. work gets the
// bench as it is when the job's turn comes.
func (w *window) startJob(doing string, work func(*job, judge.Bench) func()) {
	if w.job != nil {
		w.queued = append(w.queued, func() { w.startJob(doing, work) })
		return
	}
	j, bench := &job{doing: doing}, w.bench
	j.ctx, j.cancel = context.WithCancel(context.Background())
	w.job = j
	w.refresh()
	w.tick(j)
	w.background(func() func() {
		finish := work(j, bench)
		return func() {
			j.cancel()
			w.job = nil
			w.list.Put(j.takeFound()...)
			finish()
			w.refresh()
			for w.job == nil && len(w.queued) > 0 {
				next := w.queued[0]
				w.queued = w.queued[1:]
				next()
			}
		}
	})
}

func (w *window) tick(j *job) {
	time.AfterFunc(updateEvery, func() {
		w.post(func() {
			if w.job != j {
				return
			}
			if found := j.takeFound(); len(found) > 0 {
				w.list.Put(found...)
				w.refresh()
			} else {
				w.status.refresh()
			}
			w.tick(j)
		})
	})
}

func (w *window) cancelJob() {
	if w.job != nil {
		w.job.cancel()
	}
}
