package change

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/fontseal/fontseal/app/internal/backup"
	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

// ErrNotAsShown is the refusal of a file that differs from Input.Shown.
var ErrNotAsShown = errors.New("the file changed on disk after it was shown; look at it again, then repeat the action")

const (
	// copiesWhileChanging counts a font, its repair, a draft and the result.
	copiesWhileChanging = 4

	// minWriters is the least number of workers for a job that waits on disks
	// and servers as much as it computes.
	minWriters = 4
)

// run is one batch of a Request.
type run struct {
	*Request
	journal *backup.Action
	swept   sync.Map // of folders
	stamper
}

// Run carries out the request on every input, and hands each outcome to emit, in
// order. One file's failure does not stop the rest. When ctx ends, files in hand
// are finished or left untouched, and the rest are Cancelled. An error means
// that nothing was started.
func (r *Request) Run(ctx context.Context, inputs []source.Input, emit func(Outcome)) error {
	jobs, err := r.plan(inputs)
	if err != nil {
		return err
	}
	running := &run{Request: r}
	if r.Backups != nil {
		if running.journal, err = r.Backups.Begin(string(r.Action)); err != nil {
			return err
		}
		defer running.journal.End()
	}
	batch.InOrder(len(jobs), minWriters, func(w *batch.Worker, i int) Outcome {
		o := Outcome{Input: jobs[i].Input, Destination: jobs[i].destination}
		if o.Err = ctx.Err(); o.Err == nil {
			o.Err = running.do(ctx, w, &o)
		}
		switch {
		case o.Err != nil && ctx.Err() != nil:
			o.Result, o.Err, o.What = Cancelled, nil, "cancelled; not changed"
		case o.Err != nil && o.Result != Unreadable:
			o.Result, o.Repairs = Refused, nil
		}
		return o
	}, emit)
	return nil
}

func (r *run) do(ctx context.Context, w *batch.Worker, o *Outcome) error {
	s, err := judge.Load(w, o.Input, copiesWhileChanging)
	if err != nil {
		if !errors.Is(err, sfnt.ErrNotFont) {
			o.Result = Unreadable
		}
		return err
	}
	if o.Shown != "" && o.Shown != s.SHA256() {
		return ErrNotAsShown
	}
	c, err := r.decide(ctx, s, o)
	if err != nil {
		return err
	}
	if c.file == nil && r.OutputFolder != "" {
		c.file = s.Data // the copies are complete even where nothing changes
	}
	// The last look before each rename: a font editor may have exported again
	// while a token or a server was being waited for.
	unchanged := func() error {
		now, err := os.Stat(o.Path)
		if err != nil || !os.SameFile(now, s.Info) || now.Size() != s.Info.Size() || !now.ModTime().Equal(s.Info.ModTime()) {
			return safefile.ErrChanged
		}
		return nil
	}
	if c.file != nil {
		if err := r.write(o.Destination, c.file, s.Info.Mode().Perm()|0o200, unchanged); err != nil {
			return err
		}
		unchanged = func() error { return nil }
	}
	if c.label == nil {
		return nil
	}
	if err = r.write(o.Destination+source.LabelExtension, c.label, safefile.Shared, unchanged); err != nil && c.file != nil && r.OutputFolder == "" {
		o.What += fmt.Sprintf(", but its label is now out of date (%v)", err)
		return nil
	}
	return err
}

func (r *run) write(path string, data []byte, perm os.FileMode, allowed func() error) error {
	folder := filepath.Dir(safefile.Resolve(path))
	if err := safefile.MakeFolder(folder, safefile.Shared); err != nil {
		return err
	}
	if _, done := r.swept.LoadOrStore(folder, true); !done {
		safefile.Sweep(folder)
	}
	cancel := func() {}
	if r.journal != nil {
		var err error
		if cancel, err = r.journal.Keep(path, data); err != nil {
			return err
		}
	}
	err := safefile.WriteIf(path, data, perm, allowed)
	if err != nil {
		cancel()
	}
	return err
}
