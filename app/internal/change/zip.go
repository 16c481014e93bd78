package change

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
)

// entryJobs returns the jobs for a zip's entries. Where an earlier copy of the
// zip is at the destination, its entries are theirs.
func (zip job) entryJobs(ctx context.Context) []job {
	jobs := slices.Clone(zip.entries)
	var earlier *source.Tree
	if zip.copy != nil && zip.file.then != nil {
		earlier = source.Search{}.InZip(ctx, *zip.copy)
	}
	for i, j := range jobs {
		jobs[i].file.refusal = zip.file.writable()
		jobs[i].label.refusal = jobs[i].file.refusal
		if earlier != nil && earlier.Err == nil {
			copy := j.Input
			copy.FS, jobs[i].earlier = earlier.Files, &copy
		}
	}
	return jobs
}

// zipChange collects the new entries of one zip. They wait, packed, in a temporary
// file, since there may be more of them than memory should hold.
type zipChange struct {
	spool func() (*draft, error)

	mu      sync.Mutex
	end     int64
	entries map[string]archive.Entry
	sums    map[string]string
}

func (z *zipChange) add(name string, data []byte) (sum string, err error) {
	entry, err := archive.Pack(data)
	if err != nil {
		return "", err
	}
	spool, err := z.spool()
	if err != nil {
		return "", err
	}
	sum = sumOf(data)
	z.mu.Lock()
	defer z.mu.Unlock()
	if entry, err = entry.Spool(spool, z.end); err == nil {
		z.end, z.entries[name], z.sums[name] = z.end+entry.PackedSize(), entry, sum
	}
	return sum, err
}

// keep is the keeper for an entry.
func (z *zipChange) keep(j job, _ *judge.Content, made result, o *Outcome) (err error) {
	if made.file != nil {
		o.sum, err = z.add(j.Name, made.file)
	}
	if err == nil && made.label != nil {
		o.labelSum, err = z.add(j.LabelName(), made.label)
	}
	return err
}

// changeZip writes a zip anew, with all of its changes or none. sealing is nil
// unless the zip gets a seal too.
func (r *run) changeZip(ctx context.Context, zip job, sealing *Sealing, emit func(Outcome)) {
	var spool *draft
	z := &zipChange{entries: map[string]archive.Entry{}, sums: map[string]string{}}
	z.spool = sync.OnceValues(func() (_ *draft, err error) {
		spool, err = r.begin(zip.file, safefile.Private)
		return spool, err
	})
	defer func() {
		if spool != nil {
			spool.Discard()
		}
	}()
	whole := Outcome{Input: zip.Input, Destination: zip.destination, Result: Remark}
	from := target{path: zip.Name}
	from.then, _ = os.Stat(zip.Name)
	tree := source.Search{}.InZip(ctx, zip.Input)

	// No signature is spent on a zip that won't be written.
	var outcomes []Outcome
	if whole.Err = cmp.Or(tree.Err, tree.Check()); whole.Err == nil && sealing == nil && r.Action.NeedsSigner() {
		outcomes = r.survey(ctx, []job{zip}).Refused
	}
	if whole.Err == nil && outcomes == nil {
		r.each(ctx, zip.entryJobs(ctx), sealing.hashing(z.keep), func(o Outcome) { outcomes = append(outcomes, o) })
	}
	if whole.Err == nil && slices.ContainsFunc(outcomes, Outcome.failed) {
		whole.Err = errors.New("a zip is written whole or not at all, and not every file in it could be done")
	}
	if whole.Err == nil && sealing != nil {
		outcomes = append(outcomes, sealing.list(ctx, outcomes, z.keep))
		whole.Err = outcomes[len(outcomes)-1].Err
	}
	if whole.Err = cmp.Or(whole.Err, ctx.Err()); whole.Err == nil && (len(z.entries) > 0 || zip.copy != nil) {
		whole.Err = r.writeZip(ctx, zip, tree, z, from, &whole)
	}
	for _, o := range outcomes {
		if whole.Err == nil || o.Err != nil && o.Err != whole.Err { //nolint:errorlint // the very same error is said once
			emit(o)
		}
	}
	if whole.Err != nil || whole.What != "" {
		emit(whole.settled(ctx))
	}
}

func (r *run) writeZip(ctx context.Context, zip job, tree *source.Tree, z *zipChange, from target, o *Outcome) error {
	if from.then == nil {
		return safefile.ErrChanged
	}
	d, err := r.begin(zip.file, from.then.Mode().Perm()|0o200)
	if err != nil {
		return err
	}
	defer d.Discard()
	buffered := bufio.NewWriterSize(d, 1<<20)
	if err := cmp.Or(tree.Rewrite(buffered, z.entries), buffered.Flush()); err != nil {
		return err
	}
	result := source.OnDisk(d.Path())
	if err := r.verifyZip(ctx, result, z.sums); err != nil {
		return fmt.Errorf("the result did not pass its own verification (%w)", err)
	}
	renewed, err := r.followLabel(ctx, zip, judge.Unread(result), len(z.entries) > 0, o)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if o.What != "" {
		o.What = "written" + o.What
	}
	if err := r.commit(d, from); err != nil {
		return err
	}
	if r.remember(zip.file, d.sum()); renewed != nil {
		if _, err := r.write(zip.label, &judge.Content{Data: renewed}, safefile.Shared, zip.label); err != nil {
			o.What = fmt.Sprintf("written, but its label could not be (%v)", err)
		}
	}
	return nil
}

// verifyZip reads a new zip back, every byte of it.
func (r *run) verifyZip(ctx context.Context, zip source.Input, sums map[string]string) error {
	tree := judge.ReleaseSearch.InZip(ctx, zip)
	if tree.Err != nil {
		return tree.Err
	}
	if r.Action == Seal {
		return verifySealed(ctx, tree)
	}
	for name, want := range sums {
		if sum, err := judge.Unread(source.Input{FS: tree.Files, Name: name}).SHA256(); err != nil || sum != want {
			return cmp.Or(err, fmt.Errorf("%s is not what was put in", name))
		}
	}
	return tree.Check()
}
