package jobs

import (
	"slices"
	"testing"
	"time"
)

// newRunner makes the test's goroutine the UI thread, for as long as until runs.
func newRunner(t *testing.T) (r *Runner, until func(func() bool)) {
	queue := make(chan func(), 100)
	r = &Runner{Post: func(f func()) { queue <- f }, Changed: func() {}, Progressed: func() {}}
	return r, func(holds func() bool) {
		t.Helper()
		for !holds() {
			select {
			case f := <-queue:
				f()
			case <-time.After(time.Minute):
				t.Fatal("gave up waiting")
			}
		}
	}
}

func TestCancellingEndsTheRunningJob(t *testing.T) {
	for name, c := range map[string]struct {
		cancel func(*Runner)
		want   []string
	}{
		"and the others take their turns": {(*Runner).Cancel, []string{"first", "second", "third"}},
		"or all of them":                  {(*Runner).CancelAll, []string{"first"}},
	} {
		t.Run(name, func(t *testing.T) {
			r, until := newRunner(t)
			var finished []string
			for _, doing := range []string{"first", "second", "third"} {
				r.Start(doing, func(j *Job) func() {
					if doing == "first" {
						<-j.Context().Done()
					} else if j.Context().Err() != nil {
						t.Errorf("%s was cancelled too", doing)
					}
					return func() { finished = append(finished, doing) }
				})
			}
			if got := r.Current().Progress().Doing; got != "first" {
				t.Fatalf("%s is running", got)
			}
			c.cancel(r)
			until(r.Idle)
			if r.Busy() || !slices.Equal(finished, c.want) {
				t.Errorf("finished %q, want %q", finished, c.want)
			}
		})
	}
}

func TestProgressReachesTheScreenWhileAJobRuns(t *testing.T) {
	r, until := newRunner(t)
	var shown string
	r.Progressed = func() { shown = r.Current().Progress().String() }
	r.Start("Unlocking", func(j *Job) func() {
		j.Begin("Signing", 4)
		j.Step()
		j.Notice("waiting for the server")
		<-j.Context().Done()
		return func() {}
	})
	until(func() bool { return shown == "Signing… 25%   ·   Waiting for the server." })
	r.Cancel()
	until(r.Idle)
}
