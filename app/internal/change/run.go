package change

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/identity/keys"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/dsig"
)

// ErrNotAsShown is the refusal of a file that differs from Input.Shown.
var ErrNotAsShown = errors.New("the file changed on disk after it was shown; look at it again, then repeat the action")

const (
	// copiesWhileChanging counts a font, its repair, a draft and the result.
	copiesWhileChanging = 4

	// copiesWhilePacking adds the packed result, and one for the garbage that a
	// zip's larger turnover leaves between collections.
	copiesWhilePacking = 2

	// minWriters is the least number of workers for a job that waits on disks
	// and servers as much as it computes.
	minWriters = 4
)

// run is one batch of a Request.
type run struct {
	*Request
	writer
	stamper
	key     *keys.Batch
	outputs func() *outputs
	copied  atomic.Bool // something was added to outputs

	// A rehearsal uses no key and no server, and writes nothing. It counts the
	// signatures that it would have needed.
	rehearsing bool
	signatures atomic.Int64
}

// errRehearsed ends the rehearsal of a file that would be changed.
var errRehearsed = errors.New("rehearsed")

func (r *Request) newRun() *run {
	return &run{Request: r, key: r.Key.Batch(), outputs: sync.OnceValue(func() *outputs { return loadOutputs(r.Profile, r.OutputFolder) })}
}

func (r *run) rehearsal() *run { return &run{Request: r.Request, rehearsing: true} }

// withKey calls sign with the key, perhaps more than once; see keys.Batch.
func (r *run) withKey(ctx context.Context, sign func(dsig.Signer) error) error {
	if r.rehearsing {
		r.signatures.Add(1)
		return errRehearsed
	}
	if r.Notice != nil {
		ctx = keys.WithNotices(ctx, r.Notice)
	}
	return r.key.Sign(ctx, sign)
}

// Run carries out the request on every input, and hands each outcome to emit: in
// order, but with zips last. One file's failure does not stop the rest, except in
// its own zip. When ctx ends, files in hand are finished or left untouched, and
// the rest are Cancelled. An error means that nothing was started.
func (r *Request) Run(ctx context.Context, inputs []source.Input, emit func(Outcome)) error {
	running := r.newRun()
	jobs, err := running.plan(ctx, inputs)
	if err != nil {
		return err
	}
	var unsealed []string
	return running.journaled(emit, func() {
		noting := func(o Outcome) {
			if list := o.PathOf(o.List); o.Result == Done && o.Listed != "" && (o.InZip || r.OutputFolder == "") && !slices.Contains(unsealed, list) {
				unsealed = append(unsealed, list)
			}
			emit(o)
		}
		loose, zips := splitZips(jobs)
		running.each(ctx, loose, running.save, noting)
		for _, zip := range zips {
			running.changeZip(ctx, zip, nil, noting)
		}
		for _, list := range unsealed {
			emit(remark(list, "the release no longer matches this list and its label; seal it again"))
		}
	})
}

func splitZips(jobs []job) (loose, zips []job) {
	for _, j := range jobs {
		if j.entries == nil {
			loose = append(loose, j)
		} else {
			zips = append(zips, j)
		}
	}
	return loose, zips
}

// journaled runs work that writes, as one action for Undo.
func (r *run) journaled(emit func(Outcome), work func()) (err error) {
	if r.Backups != nil {
		if r.journal, err = r.Backups.Begin(string(r.Action)); err != nil {
			return err
		}
		defer r.journal.End()
	}
	if work(); r.copied.Load() {
		if err := r.outputs().save(); err != nil {
			emit(remark(r.OutputFolder, "no record could be kept of these copies, so the next run may take them for originals: "+err.Error()))
		}
	}
	return nil
}

// keeper stores what was decided for one file.
type keeper func(j job, c *judge.Content, made result, o *Outcome) error

// each decides on the jobs, on all cores.
func (r *run) each(ctx context.Context, jobs []job, keep keeper, emit func(Outcome)) {
	batch.InOrder(len(jobs), minWriters, func(w *batch.Worker, i int) Outcome {
		o := Outcome{Input: jobs[i].Input, Destination: jobs[i].destination}
		if o.Err = ctx.Err(); o.Err == nil {
			o.Err = r.do(ctx, w, jobs[i], keep, &o)
		}
		if r.Progress != nil && !r.rehearsing {
			r.Progress()
		}
		return o.settled(ctx)
	}, emit)
}

func (r *run) do(ctx context.Context, w *batch.Worker, j job, keep keeper, o *Outcome) error {
	copies := int64(copiesWhileChanging)
	if j.InZip {
		copies += copiesWhilePacking
	}
	c, err := judge.Load(w, j.Input, copies)
	if err != nil {
		if !judge.IsFault(err) {
			o.Result = Unreadable
		}
		return err
	}
	if j.Shown != "" {
		if sum, err := c.SHA256(); err != nil || sum != j.Shown {
			return ErrNotAsShown
		}
	}
	made, err := r.decide(ctx, c, j, o)
	if r.rehearsing {
		if errors.Is(err, errRehearsed) {
			return nil
		}
		return err
	}
	if err == nil {
		err = keep(j, c, made, o)
	}
	if err == nil && made.file != nil {
		r.followLinks(ctx, j, made, o)
	}
	return err
}

// save is the keeper for a file on disk.
func (r *run) save(j job, c *judge.Content, made result, o *Outcome) (err error) {
	from := target{path: j.Name, then: c.Info}
	// The copies are complete even where nothing changes.
	written := made.file != nil || j.copy != nil
	if written {
		if o.sum, err = r.write(j.file, made.content(c), c.Info.Mode().Perm()|0o200, from); err != nil {
			return err
		}
		from = j.label // the label must follow now, whatever becomes of the input
	}
	if made.label == nil {
		return nil
	}
	o.labelSum, err = r.write(j.label, &judge.Content{Data: made.label}, safefile.Shared, from)
	if err != nil && made.file != nil && j.copy == nil && r.Action != Seal {
		o.What += fmt.Sprintf(", but that label could not be written, and the old one no longer matches (%v)", err)
		return nil
	} else if err != nil {
		return fmt.Errorf("its label could not be written: %w", err)
	}
	return nil
}

// write is writer.put that remembers a copy among the originals.
func (r *run) write(to target, content *judge.Content, perm fs.FileMode, from target) (string, error) {
	sum, err := r.put(to, content, perm, from)
	if err == nil {
		r.remember(to, sum)
	}
	return sum, err
}

func (r *run) remember(t target, sum string) {
	if r.OutputFolder != "" && t.zone&inInputFolder != 0 {
		r.copied.Store(true)
		r.outputs().add(r.Action, t, sum)
	}
}
