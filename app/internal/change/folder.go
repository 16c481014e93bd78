package change

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path"
	"slices"
	"sync"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// This file has the two outputs for files on disk.

// writesFor returns what a result puts on the disk: the file, then its labels.
func writesFor(made *result) []write {
	var writes []write
	if made.write {
		writes = append(writes, write{to: made.step.To, perm: made.perm, fill: copyFrom(made.file), sum: made.sum})
	}
	for i, label := range made.step.Labels() {
		if data := made.labels[i]; data != nil {
			writes = append(writes, writeOf(label.To, data, safefile.Shared))
		}
	}
	return writes
}

// oneByOne writes each result at once.
type oneByOne struct{ *run }

func (o oneByOne) take(made *result) error {
	var drafts []*draft
	defer func() { discardAll(drafts) }()
	for _, w := range writesFor(made) {
		d, err := o.writer.draft(w)
		if err != nil {
			return err
		}
		drafts = append(drafts, d)
	}
	if made.write {
		made.sum = drafts[0].sum
	}
	var verify func() error
	if made.step.MadeOfOthers { // a list that does not hold is taken back
		verify = o.verifySealedFolder
	}
	return o.writer.commit(drafts, made.sourceUnchanged, verify)
}

func (oneByOne) finish(context.Context) error { return nil }
func (oneByOne) discard()                     {}

// together holds every result back until all are made. They wait outside the
// release, so that a run which is killed meanwhile leaves nothing in it.
type together struct {
	*run
	spool spool

	mu      sync.Mutex
	waiting []waitingWrite
	sources []*result
}

type waitingWrite struct {
	write
	step *plan.Step
}

func (t *together) take(made *result) error {
	writes := writesFor(made)
	if made.write {
		if err := made.hash(); err != nil {
			return err
		}
		writes[0].sum = made.sum
	}
	if made.write && made.file.Data != nil {
		if err := t.writer.mayWrite(); err != nil {
			return err
		}
		held, err := t.spool.add(made.file.Data)
		if err != nil {
			return err
		}
		writes[0].fill = func(to io.Writer) error {
			_, err := io.Copy(to, held)
			return err
		}
	}

	t.mu.Lock()
	defer t.mu.Unlock()
	for _, w := range writes {
		t.waiting = append(t.waiting, waitingWrite{w, made.step})
	}
	t.sources = append(t.sources, &result{step: made.step, version: made.version})
	return nil
}

// finish drafts everything, and then renames it all. A seal's list and label were
// the last to be taken, so they are the last to be renamed.
func (t *together) finish(ctx context.Context) error {
	drafts, err := draftAll(len(t.waiting), func(i int) (*draft, error) {
		d, err := t.writer.draft(t.waiting[i].write)
		if err != nil {
			return nil, stepError{err, t.waiting[i].step}
		}
		return d, nil
	})
	defer discardAll(drafts)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}

	var verify func() error
	if t.sealing() {
		verify = t.verifySealedFolder
	}
	return t.writer.commit(drafts, t.sourcesUnchanged, verify)
}

func (t *together) sourcesUnchanged() error {
	for _, made := range t.sources {
		if err := made.sourceUnchanged(); err != nil {
			return stepError{err, made.step}
		}
	}
	return nil
}

func (t *together) discard() { t.spool.close() }

// verifySealedFolder runs to its end even after Cancel, since the seal is written.
func (r *run) verifySealedFolder() error {
	ctx := context.Background()
	return verifySealed(ctx, judge.ReleaseSearch.FindTree(ctx, r.plan.Destination))
}

// verifySealed holds a release to its seal, as a customer who trusts the key would. Each
// font was verified before it was listed, so its hash now speaks for its signature.
func verifySealed(ctx context.Context, tree *source.Tree) error {
	release := (&judge.Inspector{LabelsOnly: true}).Release(ctx, tree, nil)
	if release.Problem != nil {
		return release.Problem
	}
	// The originals that a failure would put back are still there, as drafts.
	isDraft := func(place string) bool { return !tree.Zip && safefile.IsDraft(path.Base(place)) }
	verdict := *release
	verdict.Added = slices.DeleteFunc(slices.Clone(release.Added), isDraft)

	if places := slices.Concat(verdict.Changed, verdict.Missing, verdict.Added); len(places) > 0 {
		return fmt.Errorf("%s changed while the release was being sealed; seal it again", places[0])
	}
	if status := verdict.Status(); !status.Intact() {
		return fmt.Errorf("the sealed release would be %s", status)
	}
	return nil
}
