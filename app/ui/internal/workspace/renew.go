package workspace

import (
	"context"
	"crypto/x509"
	"errors"
	"io/fs"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/internal/jobs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/dsig/trust"
)

// scope is what is to be judged again: loose files one by one, and releases whole.
type scope struct {
	loose    []*judge.File
	releases []*listing.Release
}

func (w *Workspace) everything() scope { return scope{w.Loose(w.All()), w.Releases()} }

func (w *Workspace) scopeOf(files []*judge.File) scope {
	s := scope{loose: w.Loose(files)}
	for _, f := range files {
		if r := w.ReleaseOf(f.Path); r != nil && !slices.Contains(s.releases, r) {
			s.releases = append(s.releases, r)
		}
	}
	return s
}

// stale returns the part that has changed on disk, or was judged when the user
// held other keys. It may run on any goroutine.
func (s scope) stale(own [][]*x509.Certificate) (stale scope) {
	otherKeys := func(f *judge.File) bool {
		return f.Status().Intact() && !sameKeys(f.Own, own)
	}
	for _, f := range s.loose {
		if otherKeys(f) || f.Err == nil && f.StateNow() != f.State {
			stale.loose = append(stale.loose, f)
		}
	}
	for _, r := range s.releases {
		remade := errors.Is(r.Problem, errGone) && isRelease(r.Input)
		if remade || r.Stale() || slices.ContainsFunc(r.All(), otherKeys) {
			stale.releases = append(stale.releases, r)
		}
	}
	return stale
}

func sameKeys(a, b [][]*x509.Certificate) bool {
	return slices.EqualFunc(a, b, func(a, b []*x509.Certificate) bool { return slices.EqualFunc(a, b, (*x509.Certificate).Equal) })
}

// Hold takes note of the user's own keys, each as its chain, and reports whether
// they have changed. Verdicts from before are then stale.
func (w *Workspace) Hold(own [][]*x509.Certificate) (changed bool) {
	changed = !sameKeys(w.Inspector.Own, own)
	w.Inspector.Own = own
	return changed
}

// errGone keeps a release's place in the list while a build deletes and remakes it.
var errGone = errors.New("it is no longer there")

func isRelease(in source.Input) bool {
	info, err := fs.Stat(in.FS, in.Name)
	return err == nil && (info.IsDir() || in.IsZip())
}

func (j *judging) judge(ctx context.Context, s scope) {
	inputs := make([]source.Input, len(s.loose))
	for i, f := range s.loose {
		inputs[i] = f.Input
	}
	j.judgeFiles(ctx, inputs)
	for _, r := range s.releases {
		tree := judge.ReleaseSearch.Find(ctx, []string{r.Path}).Tree()
		if tree == nil {
			tree = &source.Tree{Input: source.OnDisk(r.Path)}
			tree.Err = errGone
		}
		j.judgeRelease(ctx, tree)
	}
}

// Recheck judges everything again, as after a change in whom to trust. Cancel
// does not stop it: a verdict under the old roots must not stay.
func (w *Workspace) Recheck() {
	w.Jobs.InTurn(func() {
		all := w.everything()
		if !w.Empty() {
			w.start("Checking", func(j *judging) func() {
				j.judge(context.Background(), all)
				return func() {}
			})
		}
	})
}

// CheckRevocation is the one way in which judging a font uses the network.
func (w *Workspace) CheckRevocation(files []*judge.File, revocations *trust.Revocations, done func(checked []*judge.File)) {
	s := w.scopeOf(files)
	w.start("Asking the issuers", func(j *judging) func() {
		j.inspector.Revocations = revocations
		j.doing = "Asking the issuers"
		j.judge(j.Context(), s)
		return func() { done(j.all) }
	})
}

// RenewStale judges again what is out of date, with no progress on show. done
// learns whether anything was.
func (w *Workspace) RenewStale(done func(renewed bool)) {
	if w.Jobs.Busy() || w.Empty() {
		done(false)
		return
	}
	all := w.everything()
	j := &judging{Job: new(jobs.Job), inspector: w.Inspector}
	w.Jobs.Background(func() func() {
		stale := all.stale(j.inspector.Own)
		j.judge(context.Background(), stale)
		return func() {
			if len(stale.loose) > 0 {
				w.Renew(stale.loose, j.all[:len(stale.loose)])
			}
			for i, r := range j.releases {
				if slices.Contains(w.Releases(), stale.releases[i]) { // not closed or renewed in the meantime
					w.PutRelease(r)
				}
			}
			done(len(stale.loose)+len(stale.releases) > 0)
		}
	})
}
