package change

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// job is an input with the places for its results.
type job struct {
	source.Input
	file, label target // of an entry in a zip, only their refusals count
	destination string // for the user

	copy    *source.Input // the destination, if that is another file on disk
	earlier *source.Input // where an earlier run would have left its result: that, or an entry in it

	links   []job // other names for the file, in place, that have labels of their own
	entries []job // to work on, if the file is a zip
}

// plan gives each file one job, however often it was named, and each zip one for
// its entries. It fails if a copy would overwrite an original or another copy.
func (r *run) plan(ctx context.Context, inputs []source.Input) (jobs []job, err error) {
	g, err := r.guardFor(inputs)
	if err != nil {
		return nil, err
	}
	placed, seen := map[string]int{}, map[string]bool{}
	for _, in := range inputs {
		entry := in
		if in.InZip {
			in = source.OnDisk(in.Root)
		}
		j := r.jobFor(g, in)
		key := r.keyOf(g, j)
		at, known := placed[key]
		if !known {
			at, placed[key] = len(jobs), len(jobs)
			jobs = append(jobs, j)
		}
		name := key + "\x00" + j.label.resolved
		if entry.InZip {
			name = key + "\x00" + entry.Name
		}
		switch first := &jobs[at]; {
		case seen[name]:
		case entry.InZip:
			first.entries = append(first.entries, job{Input: entry, destination: first.destination + "/" + entry.Name})
		case known && j.label.then != nil:
			first.links = append(first.links, j)
		}
		seen[name] = true
	}
	if r.OutputFolder != "" {
		return jobs, r.checkCopies(ctx, jobs)
	}
	for i, j := range jobs {
		// The file that a link leads to may have a label too.
		if real := r.jobFor(g, source.OnDisk(j.file.resolved)); real.label.then != nil && !seen[r.keyOf(g, j)+"\x00"+real.label.resolved] && real.label.resolved != j.label.resolved {
			jobs[i].links = append(jobs[i].links, real)
		}
	}
	return jobs, nil
}

func (r *run) guardFor(inputs []source.Input) (*guard, error) {
	if info, err := os.Stat(r.OutputFolder); err == nil && !info.IsDir() || safefile.FileInTheWay(err) {
		return nil, fmt.Errorf("the copies can't go into %s: it is a file, or lies in one, and not a folder", r.OutputFolder)
	}
	g, roots := newGuard(r.Profile, r.Reads), map[string]bool{"": true}
	for _, in := range inputs {
		if !roots[in.Root] {
			roots[in.Root] = true
			g.protect(in.Root)
			g.mark(in.Root, inInputFolder)
		}
		if in.InZip {
			in = source.OnDisk(in.Root)
		}
		if g.protect(in.Name); r.OutputFolder != "" {
			g.protect(in.LabelName())
		}
	}
	return g, nil
}

func (r *run) jobFor(g *guard, in source.Input) job {
	if in.Root == "" {
		in.Label = "" // a label under another name only pointed to the file
	}
	if r.OutputFolder == "" {
		return job{Input: in, file: g.inPlace(in.Name), label: g.beside(in.LabelName()), destination: in.Path}
	}
	copy := source.OnDisk(safefile.Join(r.OutputFolder, in.Relative))
	if in.Label != "" {
		copy.Label = safefile.Join(r.OutputFolder, filepath.Join(filepath.Dir(in.Relative), filepath.Base(in.Label)))
	}
	return job{Input: in, file: g.elsewhere(copy.Name), label: g.elsewhere(copy.LabelName()), destination: copy.Path, copy: &copy, earlier: &copy}
}

// keyOf is the same for two jobs that would do the same. Hard links are apart,
// since a new version of one is not the other's, and each copy and each label is
// a job of its own.
func (r *run) keyOf(g *guard, j job) string {
	key := identify(g.resolver.Resolve(j.Name))
	switch {
	case j.copy != nil:
		return key + "\x00" + j.Relative
	case r.Action == Label || source.HasExtension(j.Name, ".woff2"):
		return key + "\x00" + identify(j.label.resolved)
	}
	return key
}

// identify is the same for every spelling of one entry in one folder.
func identify(resolved string) string {
	folder, _ := safefile.IDOf(filepath.Dir(resolved))
	if file, ok := safefile.IDOf(resolved); ok {
		return fmt.Sprint(folder, file, source.Fold(filepath.Base(resolved)))
	}
	return source.Fold(resolved)
}

// checkCopies refuses a batch before anything is written.
func (r *run) checkCopies(ctx context.Context, jobs []job) error {
	taken := map[string]string{} // by folded path, as many disks fold it
	for _, j := range jobs {
		targets := []target{j.file}
		if j.Err != nil {
			continue
		} else if j.label.then != nil || j.StateNow().Label.Exists || r.Action == Sign && source.HasExtension(j.Name, ".woff2") {
			targets = append(targets, j.label)
		}
		for _, t := range targets {
			if errors.Is(t.refusal, errInput) {
				return fmt.Errorf("the copy %s would overwrite an original; choose another folder", t.path)
			} else if t.refusal != nil {
				return fmt.Errorf("no copy can go to %s: %w", t.path, t.refusal)
			}
			if first, ok := taken[source.Fold(t.resolved)]; ok {
				return fmt.Errorf("%s and %s would both be saved as %s", first, j.Path, t.path)
			}
			taken[source.Fold(t.resolved)] = j.Path
			if t.zone&inInputFolder != 0 && t.then != nil && !r.outputs().wrote(r.Action, t) && !r.wouldKeep(ctx, j) {
				return fmt.Errorf("the copy %s would overwrite an original: that file lies in a folder being read, and is not one that this action put there; move it away, or choose another folder", t.path)
			}
		}
	}
	return nil
}

// wouldKeep reports whether a job would leave its copy and that copy's label as
// they are. It spares a copy of which there is no record, as after a crash.
func (r *run) wouldKeep(ctx context.Context, j job) (keeps bool) {
	if j.entries != nil {
		return false
	}
	batch.InOrder(1, 1, func(w *batch.Worker, _ int) bool {
		c, err := judge.Load(w, j.Input, copiesWhileChanging)
		if err != nil {
			return false
		}
		made, err := r.rehearsal().decide(ctx, c, j, new(Outcome))
		same := func(t target, data []byte) bool { return t.then == nil || t.holds(int64(len(data)), sumOf(data)) }
		return err == nil && same(j.file, made.content(c).Data) && (made.label == nil || same(j.label, made.label))
	}, func(result bool) { keeps = result })
	return keeps
}

func sumOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
