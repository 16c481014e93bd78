package change

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"io/fs"
	"sync"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
)

// zipOutput collects the new entries of one zip. They wait, packed, in a temporary
// file beside it, since there may be more of them than memory should hold.
type zipOutput struct {
	*run
	part *plan.Part

	mu      sync.Mutex
	spool   *safefile.Draft // nil until the first entry
	end     int64
	entries map[string]archive.Entry
	sums    map[string]string // of those entries
}

func newZipOutput(r *run, part *plan.Part) *zipOutput {
	return &zipOutput{run: r, part: part, entries: map[string]archive.Entry{}, sums: map[string]string{}}
}

func (z *zipOutput) take(made *result) error {
	step := made.step
	data := made.file.Data
	// What is not in memory goes into a new zip as that is written.
	if made.write && data != nil {
		made.sum = plan.SumOf(data)
		if err := z.add(step.Entry, data, made.sum); err != nil {
			return err
		}
	}
	if label := made.labels[0]; label != nil {
		return z.add(plan.LabelEntry(step.Entry, step.File), label, plan.SumOf(label))
	}
	return nil
}

func (z *zipOutput) add(name string, data []byte, sum string) error {
	entry, err := archive.Pack(data)
	if err != nil {
		return err
	}
	z.mu.Lock()
	defer z.mu.Unlock()
	if z.spool == nil {
		if z.spool, err = z.writer.begin(z.part.Zip.To, safefile.Private); err != nil {
			return err
		}
	}
	if entry, err = entry.Spool(z.spool, z.end); err != nil {
		return err
	}
	z.end += entry.PackedSize()
	z.entries[name] = entry
	z.sums[name] = sum
	return nil
}

func (z *zipOutput) discard() {
	if z.spool != nil {
		z.spool.Discard()
	}
}

// finish drafts the zip, reads it back, makes its label, and renames the two.
func (z *zipOutput) finish(ctx context.Context) error {
	step := &z.part.Zip
	var drafts []*draft
	defer func() { discardAll(drafts) }()

	content := judge.Unread(step.File)
	if len(z.entries) > 0 || len(z.part.Dropped()) > 0 || z.plan.Request.Out != "" {
		zip, err := z.writer.draft(write{to: step.To, perm: permOfCopy(step.File), fill: z.fill})
		if err != nil {
			return err
		}
		drafts = append(drafts, zip)
		written := source.OnDisk(zip.path())
		if err := z.verify(ctx, written); err != nil {
			return fmt.Errorf("the result did not pass its own verification (%w)", err)
		}
		content = judge.Unread(written)
	}

	label, _, err := z.makeLabel(ctx, step.Label, content)
	if err != nil {
		return err
	}
	if label != nil {
		d, err := z.writer.draft(writeOf(step.Label.To, label, safefile.Shared))
		if err != nil {
			return err
		}
		// The label goes first, since it is the cheaper of the two to put back.
		drafts = append([]*draft{d}, drafts...)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return z.writer.commit(drafts, z.sourceUnchanged, nil)
}

func (z *zipOutput) sourceUnchanged() error {
	if z.part.Form == plan.SameZip && z.part.Tree.Outdated() {
		return safefile.ErrChanged
	}
	return nil
}

func (z *zipOutput) fill(to io.Writer) error {
	buffered := bufio.NewWriterSize(to, 1<<20)
	var err error
	if z.part.Form == plan.SameZip {
		err = z.part.Tree.Rewrite(buffered, z.entries, z.part.Dropped())
	} else {
		err = z.writeNew(buffered)
	}
	if err != nil {
		return err
	}
	return buffered.Flush()
}

// writeNew writes a folder's files as a zip. The seal gets the date of the newest,
// so that sealing the same files again gives the same zip.
func (z *zipOutput) writeNew(to io.Writer) error {
	zip := archive.NewWriter(to)
	var newest time.Time
	for i := range z.part.Steps {
		step := &z.part.Steps[i]
		if step.Role == plan.Omitted {
			continue
		}
		header := archive.Header{Name: step.Entry, Mode: 0o644, Modified: newest}
		if !step.MadeOfOthers {
			info, err := fs.Stat(step.File.FS, step.File.Name)
			if err != nil {
				return fmt.Errorf("%s: %w", step.File.Path, err)
			}
			header.Modified = info.ModTime()
			if info.Mode()&0o100 != 0 {
				header.Mode = 0o755
			}
		}
		if header.Modified.After(newest) {
			newest = header.Modified
		}
		if err := z.addStep(zip, header, step); err != nil {
			return fmt.Errorf("%s: %w", step.File.Path, err)
		}
	}
	return zip.Close()
}

// addStep adds a file and its label to a new zip.
func (z *zipOutput) addStep(zip *archive.Writer, header archive.Header, step *plan.Step) error {
	var err error
	if entry, packed := z.entries[header.Name]; packed {
		err = zip.AddPacked(header, entry)
	} else {
		err = judge.Unread(step.From).Stream(func(r io.Reader) error { return zip.Add(header, r) })
	}
	if err != nil {
		return err
	}
	header.Name = plan.LabelEntry(step.Entry, step.File)
	header.Mode = 0o644
	if label, packed := z.entries[header.Name]; packed {
		return zip.AddPacked(header, label)
	}
	return nil
}

// verify reads a new zip back, every byte of it.
func (z *zipOutput) verify(ctx context.Context, zip source.Input) error {
	tree := judge.ReleaseSearch.InZip(ctx, zip)
	if tree.Err != nil {
		return tree.Err
	}
	if z.sealing() {
		return verifySealed(ctx, tree)
	}
	for name, want := range z.sums {
		sum, err := judge.Unread(source.Input{FS: tree.Files, Name: name}).SHA256()
		if err != nil {
			return err
		}
		if sum != want {
			return fmt.Errorf("%s is not what was put in", name)
		}
	}
	return tree.Check()
}
