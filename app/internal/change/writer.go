package change

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// writer puts results on the disk: whole, at a guard's target, and backed up. The
// zero writer is ready, and safe for concurrent use. Call end when all is written.
type writer struct {
	journal     *backup.Action                   // nil to keep no originals
	wrote       func(to plan.Target, sum string) // told of each file that is in place
	beforeWrite func() error                     // see Tools

	swept, probed onceEach

	mu      sync.Mutex
	folders map[string]bool // those written in or above; true for one that the writer made
	written map[string]bool // the resolved targets that were replaced or created
}

// end makes the renames last, and closes the action for Undo. A folder that was made
// for a write that then failed goes again.
func (w *writer) end() {
	for _, folder := range slices.Backward(slices.Sorted(maps.Keys(w.folders))) {
		if w.folders[folder] {
			_ = os.Remove(folder) // which fails unless it is empty
		}
		safefile.SyncFolder(folder)
	}
	if w.journal != nil {
		w.journal.End()
	}
}

// makeFolder makes a folder and those above it, and remembers which were missing.
func (w *writer) makeFolder(folder string) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, known := w.folders[folder]; known {
		return nil
	}
	nearest := nearestFolder(folder)
	if err := safefile.MakeFolder(folder, safefile.Shared); err != nil {
		return err
	}
	if w.folders == nil {
		w.folders = map[string]bool{}
	}
	for ; folder != nearest; folder = filepath.Dir(folder) {
		w.folders[folder] = true
	}
	if _, known := w.folders[nearest]; !known {
		w.folders[nearest] = false
	}
	return nil
}

// noteInPlace is for a draft whose content is now at its target.
func (w *writer) noteInPlace(d *draft) {
	if w.wrote != nil {
		w.wrote(d.to, d.sum)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.written == nil {
		w.written = map[string]bool{}
	}
	w.written[d.to.Resolved] = d.file != nil
}

// touched reports whether a step's file, or a label of it, was really written.
func (w *writer) touched(step *plan.Step) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	isWritten := func(label plan.LabelStep) bool { return w.written[label.To.Resolved] }
	return w.written[step.To.Resolved] || slices.ContainsFunc(step.Labels(), isWritten)
}

// madeAbove counts the folders above a file that the writer has made.
func (w *writer) madeAbove(path string) (count int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for folder := filepath.Dir(path); w.folders[folder]; folder = filepath.Dir(folder) {
		count++
	}
	return count
}

// onceEach does something once for each folder, and remembers how it went.
type onceEach struct {
	mu      sync.Mutex
	results map[string]func() error
}

func (o *onceEach) do(folder string, work func() error) error {
	o.mu.Lock()
	if o.results == nil {
		o.results = map[string]func() error{}
	}
	if o.results[folder] == nil {
		o.results[folder] = sync.OnceValue(work)
	}
	once := o.results[folder]
	o.mu.Unlock()
	return once()
}

func (w *writer) mayWrite() error {
	if w.beforeWrite == nil {
		return nil
	}
	return w.beforeWrite()
}

// sweep removes what a killed run left in a folder.
func (w *writer) sweep(folder string) {
	_ = w.swept.do(folder, func() error {
		safefile.Sweep(folder)
		return nil
	})
}

// probe writes a byte near a target. That finds what permissions don't tell, such
// as a full disk, or a server that refuses.
func (w *writer) probe(to plan.Target) error {
	if to.Resolved == "" {
		return nil
	}
	folder := nearestFolder(filepath.Dir(to.Resolved))
	return w.probed.do(folder, func() error {
		w.sweep(folder)
		trial, err := safefile.NewDraft(filepath.Join(folder, ".fontseal-probe"), safefile.Private)
		if err != nil {
			return err
		}
		defer trial.Discard()
		_, err = trial.Write([]byte{0})
		return err
	})
}

// nearestFolder returns a folder, or the nearest above it that exists.
func nearestFolder(folder string) string {
	for {
		_, err := os.Stat(folder)
		above := filepath.Dir(folder)
		if err == nil || above == folder {
			return folder
		}
		folder = above
	}
}

// write is some content for a target.
type write struct {
	to   plan.Target
	perm fs.FileMode // for a new file
	fill func(io.Writer) error
	sum  string // the SHA-256 that the content must have, or "" if it is not known
}

func writeOf(to plan.Target, data []byte, perm fs.FileMode) write {
	return write{to: to, perm: perm, fill: copyFrom(&judge.Content{Data: data}), sum: plan.SumOf(data)}
}

func copyFrom(content *judge.Content) func(io.Writer) error {
	return func(to io.Writer) error {
		return content.Stream(func(from io.Reader) error {
			_, err := io.Copy(to, from)
			return err
		})
	}
}

// draft is content that is on the disk beside its target, ready to be renamed.
type draft struct {
	to   plan.Target
	sum  string
	file *safefile.Draft // nil if the target has that content already

	removes bool // there is no content, and the target is to go
}

// begin returns an empty temporary file beside a target.
func (w *writer) begin(to plan.Target, perm fs.FileMode) (*safefile.Draft, error) {
	if err := to.Writable(); err != nil {
		return nil, err
	}
	if err := to.Unchanged(); err != nil { // a link that has appeared would be followed
		return nil, err
	}
	folder := filepath.Dir(to.Resolved)
	if err := w.makeFolder(folder); err != nil {
		return nil, err
	}
	w.sweep(folder)
	if err := w.mayWrite(); err != nil {
		return nil, err
	}
	return safefile.NewDraft(to.Resolved, perm)
}

// draft writes content beside its target. Discard the result in any case.
func (w *writer) draft(what write) (*draft, error) {
	if what.to.Holds(what.sum) {
		return &draft{to: what.to, sum: what.sum}, nil
	}
	file, err := w.begin(what.to, what.perm)
	if err != nil {
		return nil, err
	}
	hash := sha256.New()
	counted := &countingWriter{to: io.MultiWriter(file, hash)}
	err = what.fill(counted)
	d := &draft{to: what.to, sum: hex.EncodeToString(hash.Sum(nil)), file: file}
	if err == nil && what.sum != "" && what.sum != d.sum {
		err = safefile.ErrChanged
	}
	if err != nil {
		d.discard()
		return nil, err
	}

	present := what.to.Present()
	if what.sum == "" && present != nil && present.Size() == counted.size && what.to.Holds(d.sum) {
		d.discard()
		return d, nil
	}
	if err := file.Finish(); err != nil {
		d.discard()
		return nil, err
	}
	return d, nil
}

type countingWriter struct {
	to   io.Writer
	size int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.to.Write(p)
	c.size += int64(n)
	return n, err
}

// path returns where the content can be read.
func (d *draft) path() string {
	if d.file == nil {
		return d.to.Resolved
	}
	return d.file.Path()
}

func (d *draft) discard() {
	if d.file != nil {
		d.file.Discard()
		d.file = nil
	}
}

// draftAll makes several drafts at once, since each waits for the disk. It returns those
// that were made, in order, and the first error.
func draftAll(count int, makeOne func(i int) (*draft, error)) (drafts []*draft, firstErr error) {
	type drafted struct {
		draft *draft
		err   error
	}
	work := func(_ *batch.Worker, i int) drafted {
		d, err := makeOne(i)
		return drafted{d, err}
	}
	batch.InOrder(count, minWorkers, work, func(d drafted) {
		firstErr = cmp.Or(firstErr, d.err)
		if d.draft != nil {
			drafts = append(drafts, d.draft)
		}
	})
	return drafts, firstErr
}

func discardAll(drafts []*draft) {
	for _, d := range drafts {
		d.discard()
	}
}
