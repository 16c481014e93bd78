package change

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig"
)

const (
	// copiesWhileChanging counts a font, its repair, a draft and the result.
	copiesWhileChanging = 4

	// copiesWhilePacking adds the packed result, and one for the garbage that a
	// zip's larger turnover leaves between collections.
	copiesWhilePacking = 2
)

// result is what one step makes, verified and ready to be written.
type result struct {
	step    *plan.Step
	changed bool // the file or a label is new

	file    *judge.Content // in memory if it is new, and otherwise read when needed
	write   bool           // the destination does not have it yet
	perm    fs.FileMode
	version source.Version // of the file that it was made from

	labels [][]byte // for each of step.Labels; nil for one that is not written

	sum string // the file's SHA-256, once something has needed it
}

// hash fills in the file's SHA-256.
func (made *result) hash() (err error) {
	if made.sum == "" {
		made.sum, err = made.file.SHA256()
	}
	return err
}

// sumsOnly returns what a list needs of the result, without the file's bytes.
func (made *result) sumsOnly() *result {
	return &result{step: made.step, sum: made.sum, labels: made.labels}
}

// sourceUnchanged fails if the file that the result was made from has been
// written to since it was read.
func (made *result) sourceUnchanged() error {
	if made.step.MadeOfOthers || made.step.From.StateNow().Version == made.version {
		return nil
	}
	return safefile.ErrChanged
}

// makeFile makes the result of a step, and writes nothing.
func (p *partRun) makeFile(ctx context.Context, w *batch.Worker, step *plan.Step) (*result, error) {
	if !p.whole && !p.sealing() { // otherwise all were checked ahead
		if err := p.checkReady(step); err != nil {
			return nil, err
		}
	}
	made := &result{step: step, file: judge.Unread(step.From), write: step.Write, sum: step.Seen.SHA256}
	made.perm = permOfCopy(step.File)
	made.version = step.From.StateNow().Version
	if err := checkSeen(step); err != nil {
		return nil, err
	}

	var err error
	switch {
	case step.Deed != plan.Leave:
		err = p.changeFont(ctx, w, made)
	case step.Write && step.Entry != "" && step.Role == plan.FontFile:
		made.file, err = load(w, step) // to be packed on all cores
	case step.Label.Signs():
		err = checkContent(step, made.file)
	}
	if err != nil {
		return nil, err
	}
	return made, p.makeLabels(ctx, made)
}

// permOfCopy returns the permissions for a file that is not there yet: its original's,
// but writable.
func permOfCopy(original source.Input) fs.FileMode {
	if info, err := fs.Stat(original.FS, original.Name); err == nil {
		return info.Mode().Perm() | 0o200
	}
	return safefile.Shared
}

// checkContent holds content that is about to be signed to the hash that the user
// was shown, if they were shown one.
func checkContent(step *plan.Step, content *judge.Content) error {
	if step.Seen.SHA256 == "" {
		return nil
	}
	sum, err := content.SHA256()
	if err == nil && sum != step.Seen.SHA256 {
		return plan.ErrOutdated
	}
	return err
}

// load reads a step's font into memory.
func load(w *batch.Worker, step *plan.Step) (*judge.Content, error) {
	copies := int64(copiesWhileChanging)
	if step.Entry != "" {
		copies += copiesWhilePacking
	}
	content, err := judge.Load(w, step.From, copies)
	if err != nil {
		return nil, err
	}
	return content, checkContent(step, content)
}

// changeFont puts the font's new bytes into its result.
func (r *run) changeFont(ctx context.Context, w *batch.Worker, made *result) error {
	step := made.step
	before, err := load(w, step)
	if err != nil {
		return err
	}
	if before.Font == nil {
		return plan.ErrOutdated
	}

	data, err := r.twins.once(step.Twin, func() ([]byte, error) { return r.edit(ctx, step, before.Font) })
	// No plan can foresee that a server is the authority whose stamp is there.
	if errors.Is(err, dsig.ErrStamped) {
		made.file = before
		made.write = r.plan.Request.Out != ""
		return nil
	}
	if err != nil {
		return err
	}
	made.file = &judge.Content{Data: data}
	made.sum = ""
	made.changed = true
	return nil
}

// makeList makes a seal's list and its label, from the results of the other steps.
func (r *run) makeList(ctx context.Context, step *plan.Step, files []*result) (*result, error) {
	var lines []sums.Entry
	for _, f := range files {
		if f != nil {
			lines = append(lines, f.step.Lines(f.sum, f.labelSum())...)
		}
	}
	data, err := sums.Format(lines)
	if err != nil {
		return nil, fmt.Errorf("the files can't be listed: %w", err)
	}
	made := &result{step: step, file: &judge.Content{Data: data}, write: step.Write, perm: safefile.Shared}
	made.changed = step.Deed == plan.WriteList
	if err := checkContent(step, made.file); err != nil {
		return nil, err
	}
	if err := r.makeLabels(ctx, made); err != nil {
		return nil, err
	}
	if step.Label.Deed == plan.NewLabel && bytes.Equal(made.labels[0], step.Label.Base) {
		made.changed = false // the earlier label fits, so the list has come out the same
	}
	return made, nil
}

// labelSum returns the SHA-256 of the file's own label, be it new or kept.
func (made *result) labelSum() string {
	if made.labels[0] != nil {
		return plan.SumOf(made.labels[0])
	}
	return plan.SumOf(made.step.Label.Base)
}
