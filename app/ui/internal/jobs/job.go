package jobs

import (
	"context"
	"fmt"
	"sync"

	"github.com/fontseal/fontseal/internal/text"
)

// Job is a long piece of work. Any goroutine may use it.
type Job struct {
	ctx    context.Context
	cancel context.CancelFunc

	mu       sync.Mutex
	progress Progress
}

// Progress is how far a job has come.
type Progress struct {
	Doing       string
	Done, Total int
	Notice      string // what it is waiting for, if anything
}

// Context ends when the user cancels.
func (j *Job) Context() context.Context { return j.ctx }

// Begin starts a stage of so many steps.
func (j *Job) Begin(doing string, total int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.progress = Progress{Doing: doing, Total: total}
}

// Step counts one step.
func (j *Job) Step() {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.progress.Done++
}

// Count is Step for work that does its own counting.
func (j *Job) Count(done, total int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.progress.Done, j.progress.Total = done, total
}

// Notice says what the job is waiting for, or with "" that it goes on.
func (j *Job) Notice(clause string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.progress.Notice = clause
}

// Progress returns how far the job has come.
func (j *Job) Progress() Progress {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.progress
}

// Fraction is between 0 and 1.
func (p Progress) Fraction() float64 { return min(float64(p.Done)/float64(max(p.Total, 1)), 1) }

// String is as in "Signing… 40%", with any notice after it. A job's steps are not
// the fonts or files that the user counts, so their number is not given.
func (p Progress) String() string {
	s := p.Doing + "…"
	if p.Total > 1 {
		s += fmt.Sprintf(" %.0f%%", 100*p.Fraction())
	}
	if p.Notice != "" {
		s += "   ·   " + text.Sentence(p.Notice)
	}
	return s
}
