package desk

import (
	"context"
	"os"
	"slices"

	"github.com/fontseal/fontseal/app/internal/family"
	"github.com/fontseal/fontseal/app/internal/jobs"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig/trust"
)

// Open adds absolute paths to the list, each folder or zip as a release, and
// selects the first.
func (d *Desk) Open(paths []string, done func()) {
	d.Jobs.InTurn(func() {
		open := d.Releases()
		d.start("Looking for fonts", func(l *look) func() {
			var files, releases []string
			for _, path := range paths {
				switch at := slices.IndexFunc(open, func(r *family.Release) bool { return r.Holds(path) }); {
				case isRelease(path):
					releases = append(releases, path)
				case at >= 0: // its verdict may be the release's
					releases = append(releases, open[at].Path)
				default:
					files = append(files, path)
				}
			}
			inputs := source.Search{}.Gather(files)
			l.judgeFiles(l.Context(), inputs)
			for _, path := range slices.Compact(slices.Sorted(slices.Values(releases))) {
				l.judgeRelease(l.Context(), path)
			}
			return func() {
				if !d.Reveal(paths[0]) && len(inputs) > 0 { // a label stands for its file
					d.Reveal(inputs[0].Path)
				}
				done()
			}
		})
	})
}

func isRelease(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Recheck judges everything again, as after a change in whom to trust. Cancel
// does not stop it: a verdict under the old roots must not stay.
func (d *Desk) Recheck() {
	d.Jobs.InTurn(func() {
		if all := d.everything(); !d.Empty() {
			d.start("Checking", func(l *look) func() {
				l.judge(context.Background(), all)
				return func() {}
			})
		}
	})
}

// CheckRevocation is the one way in which judging a font uses the network.
func (d *Desk) CheckRevocation(files []*judge.File, revocations *trust.Revocations, done func(checked []*judge.File)) {
	s := d.scopeOf(files)
	d.start("Asking the issuers", func(l *look) func() {
		l.bench.Revocations, l.doing = revocations, "Asking the issuers"
		l.judge(l.Context(), s)
		return func() { done(l.all) }
	})
}

// RenewStale judges again what has changed on disk, with no progress on show.
// done learns whether anything had.
func (d *Desk) RenewStale(done func(renewed bool)) {
	if d.Jobs.Busy() || d.Empty() {
		done(false)
		return
	}
	all, l := d.everything(), &look{Job: new(jobs.Job), bench: d.Bench}
	d.Jobs.Background(func() func() {
		stale := all.stale()
		l.judge(context.Background(), stale)
		return func() {
			if len(stale.loose) > 0 {
				d.Renew(stale.loose, l.all[:len(stale.loose)])
			}
			for i, r := range l.releases {
				if d.ReleaseOf(r.Path) == stale.releases[i] { // not closed or renewed in the meantime
					d.PutRelease(r)
				}
			}
			done(len(stale.loose)+len(stale.releases) > 0)
		}
	})
}
