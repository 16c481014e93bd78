// Package workspace is what the window has open. It judges files into the list,
// keeps their verdicts fresh, and changes them, all as jobs. It has no widgets,
// and belongs to the UI thread, where it also calls back.
package workspace

import (
	"context"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// Desk is the list, and the work on it.
type Desk struct {
	listing.List
	Jobs    *jobs.Runner
	Backups backup.Store
	Bench   judge.Bench // a job uses it as it is when the job's turn comes
	History History

	running *look
}

// look is one job's judging. Its results wait here for the UI thread.
type look struct {
	*jobs.Job
	bench judge.Bench
	doing string

	mu       sync.Mutex
	all      []*judge.File
	taken    int // of all, by Collect
	releases []*listing.Release
}

// start runs a job that judges. What it has found is in the list before what it
// returns is called.
func (d *Desk) start(doing string, work func(*look) func()) {
	d.Jobs.InTurn(func() {
		l := &look{bench: d.Bench, doing: "Checking"}
		d.running = l
		d.Jobs.Start(doing, func(j *jobs.Job) func() {
			l.Job = j
			finish := work(l)
			return func() {
				d.Collect()
				d.running = nil
				finish()
			}
		})
	})
}

// Collect puts in the list what the running job has judged so far, and reports
// whether there was any.
func (d *Desk) Collect() bool {
	l := d.running
	if l == nil {
		return false
	}
	l.mu.Lock()
	files, releases := l.all[l.taken:], l.releases
	l.taken, l.releases = len(l.all), nil
	l.mu.Unlock()
	if len(files) > 0 {
		d.Put(slices.DeleteFunc(slices.Clone(files), func(f *judge.File) bool { return f.Root != "" && !listing.HasRow(f) })...)
	}
	for _, r := range releases {
		d.PutRelease(r)
	}
	return len(files)+len(releases) > 0
}

func (l *look) found(f *judge.File) {
	l.Step()
	l.mu.Lock()
	defer l.mu.Unlock()
	l.all = append(l.all, f)
}

func (l *look) judgeFiles(ctx context.Context, inputs []source.Input) {
	if len(inputs) > 0 {
		l.Begin(l.doing, len(inputs))
		l.bench.Inspect(ctx, inputs, l.found)
	}
}

// judgeRelease gives no verdict on a release that ctx cut short.
func (l *look) judgeRelease(ctx context.Context, tree *source.Tree) {
	l.Begin(l.doing, len(tree.Inputs))
	r := l.bench.Release(ctx, tree, l.found)
	if ctx.Err() == nil {
		release := &listing.Release{Release: r, RealPath: tree.RealPath()}
		l.mu.Lock()
		defer l.mu.Unlock()
		l.releases = append(l.releases, release)
	}
}
