// Package workspace is what the window has open. It judges files into the list,
// keeps their verdicts fresh, and changes them, all as jobs. It has no widgets,
// and belongs to the UI thread, where it also calls back.
package workspace

import (
	"context"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/catalogue/store"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// Workspace is the list, and the work on it.
type Workspace struct {
	listing.List
	Jobs      *jobs.Runner
	Backups   backup.Store
	Inspector judge.Inspector // a job uses it as it is when the job's turn comes
	History   History
	Planned   func() // is called when a plan that Preview lacked is there

	Catalogue func() store.Store
	Matched   func(error) // is called when the catalogue has changed, or has given more matches

	recognition recognition
	running     *judging
	previews    map[previewKey]*preview
}

// judging is a job that judges files. It gathers the verdicts, from any goroutine,
// until Collect moves them into the list on the UI thread.
type judging struct {
	*jobs.Job
	inspector judge.Inspector
	doing     string

	mu       sync.Mutex
	all      []*judge.File
	taken    int // how many of all are in the list already
	releases []*listing.Release
}

// start runs work as a job. The function that work returns is called on the UI
// thread, once all the verdicts are in the list.
func (w *Workspace) start(doing string, work func(*judging) func()) {
	w.Jobs.InTurn(func() {
		j := &judging{inspector: w.Inspector, doing: "Checking"}
		w.running = j
		w.Jobs.Start(doing, func(job *jobs.Job) func() {
			j.Job = job
			finish := work(j)
			return func() {
				w.Collect()
				w.running = nil
				finish()
				w.Recognise()
			}
		})
	})
}

// Collect puts in the list what the running job has judged so far, and reports
// whether there was any.
func (w *Workspace) Collect() bool {
	j := w.running
	if j == nil {
		return false
	}
	j.mu.Lock()
	files := j.all[j.taken:]
	j.taken = len(j.all)
	releases := j.releases
	j.releases = nil
	j.mu.Unlock()
	if len(files) > 0 {
		w.Put(slices.DeleteFunc(slices.Clone(files), func(f *judge.File) bool { return f.Root != "" && !listing.HasRow(f) })...)
	}
	for _, r := range releases {
		w.PutRelease(r)
	}
	return len(files)+len(releases) > 0
}

func (j *judging) found(f *judge.File) {
	j.Step()
	j.mu.Lock()
	defer j.mu.Unlock()
	j.all = append(j.all, f)
}

func (j *judging) judgeFiles(ctx context.Context, inputs []source.Input) {
	if len(inputs) > 0 {
		j.Begin(j.doing, len(inputs))
		j.inspector.Inspect(ctx, inputs, j.found)
	}
}

// judgeRelease gives no verdict on a release that ctx cut short.
func (j *judging) judgeRelease(ctx context.Context, tree *source.Tree) {
	j.Begin(j.doing, len(tree.Inputs))
	r := j.inspector.Release(ctx, tree, j.found)
	if ctx.Err() == nil {
		release := listing.NewRelease(r)
		j.mu.Lock()
		defer j.mu.Unlock()
		j.releases = append(j.releases, release)
	}
}
