// Package jobs is what the window has running: work kept off the UI thread, and
// the one long job at a time whose progress is on show. It has no widgets.
package jobs

import (
	"context"
	"time"
)

// updateEvery is how often a running job's progress reaches the screen.
const updateEvery = 150 * time.Millisecond

// Work runs off the UI thread, and what it returns runs on it.
type Work func(*Job) (finish func())

// Runner belongs to the UI thread, and calls Changed and Progressed there.
type Runner struct {
	Post       func(func()) // runs a function on the UI thread, from any goroutine
	Changed    func()       // a job has started or ended
	Progressed func()       // a job is still running

	pending int
	current *Job
	queued  []func()
}

// Background runs work off the UI thread, and then what it returns on it.
func (r *Runner) Background(work func() (finish func())) {
	r.pending++
	go func() {
		finish := work()
		r.Post(func() {
			finish()
			r.pending--
		})
	}()
}

// Start is Background with progress and Cancel. A job waits for those before it.
func (r *Runner) Start(doing string, work Work) {
	r.InTurn(func() {
		j := &Job{progress: Progress{Doing: doing}}
		j.ctx, j.cancel = context.WithCancel(context.Background())
		r.current = j
		r.Changed()
		r.tick(j)
		r.Background(func() func() {
			finish := work(j)
			return func() {
				r.current = nil
				finish()
				j.cancel() // only now, so that finish can tell whether the user cancelled
				r.Changed()
				for r.current == nil && len(r.queued) > 0 {
					next := r.queued[0]
					r.queued = r.queued[1:]
					next()
				}
			}
		})
	})
}

// InTurn calls f as soon as no job is running.
func (r *Runner) InTurn(f func()) {
	if r.current == nil {
		f()
	} else {
		r.queued = append(r.queued, f)
	}
}

func (r *Runner) tick(j *Job) {
	time.AfterFunc(updateEvery, func() {
		r.Post(func() {
			if r.current == j {
				r.Progressed()
				r.tick(j)
			}
		})
	})
}

// Current returns the running job, or nil.
func (r *Runner) Current() *Job { return r.current }

// Busy reports whether a job is running.
func (r *Runner) Busy() bool { return r.current != nil }

// Idle reports whether all work has finished, jobs or not.
func (r *Runner) Idle() bool { return r.pending == 0 }

// Cancel asks the running job to stop. Those that wait still get their turn.
func (r *Runner) Cancel() {
	if r.current != nil {
		r.current.cancel()
	}
}

// CancelAll also drops the jobs that wait.
func (r *Runner) CancelAll() {
	r.queued = nil
	r.Cancel()
}
