package change

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Safeguards say how files that are no steps of a plan are kept from being lost.
// The zero value backs them up in the user's profile.
type Safeguards struct {
	Profile  profile.Profile // the zero value stands for the user's
	NoBackup bool

	// Replacing, which may be nil, is told of the files that will be replaced or
	// removed, before any is.
	Replacing func(paths []string)

	// Following, unless empty, is a file that the edit follows from. If the last action
	// wrote that file, the edit becomes a part of it, and one Undo reverses both.
	Following string
}

// Edit is some files that are written and removed together: all or none, and as one
// action for Undo. A file that is as wanted already is left untouched.
type Edit struct {
	Name   string // for Undo, such as "Publish"
	Target string // the one file or folder that it is about, if there is one

	Writes  []Export // in the order in which they appear; missing folders are made
	Removes []string // after the writes; one that is not there is passed over

	// Records says that the files are FontSeal's own, and may lie in the profile.
	Records bool

	Safeguards // those of each Export are ignored
}

// Apply carries out the edit. Where something would be lost and no backup can be
// kept, it fails with a plan.NoBackupsError.
func (e Edit) Apply() error {
	e.Profile = plan.ProfileOrUsers(e.Profile)
	writes, removals, err := e.look()
	if err != nil || len(writes)+len(removals) == 0 {
		return err
	}
	var replaced []string
	for _, w := range slices.Concat(writes, removals) {
		if w.to.HasContent() {
			replaced = append(replaced, w.to.Path)
		}
	}

	w := new(writer)
	defer w.end()
	if !e.NoBackup {
		w.journal, err = e.journal()
		if err != nil && len(replaced) > 0 {
			return fmt.Errorf("%s: %w", replaced[0], err)
		}
	}
	if e.Replacing != nil && len(replaced) > 0 {
		e.Replacing(replaced)
	}

	drafts, err := draftAll(len(writes), func(i int) (*draft, error) {
		d, err := w.draft(writes[i])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", writes[i].to.Path, err)
		}
		return d, nil
	})
	defer discardAll(drafts)
	if err != nil {
		return err
	}
	for _, what := range removals {
		drafts = append(drafts, &draft{to: what.to, removes: true})
	}
	if err := w.commit(drafts, func() error { return nil }, nil); err != nil {
		return fmt.Errorf("%s: %w", cmp.Or(e.Target, drafts[0].to.Path), err)
	}
	return nil
}

// look returns what is to be done, or the first refusal.
func (e Edit) look() (writes, removals []write, err error) {
	var reads []string
	for _, export := range e.Writes {
		reads = append(reads, export.Reads...)
	}
	targetAt := plan.ExportTargets(e.Profile, reads)
	if e.Records {
		targetAt = plan.RecordTargets()
	}

	for _, export := range e.Writes {
		perm := safefile.Shared
		if export.Private {
			perm = safefile.Private
		}
		w := writeOf(targetAt(export.Path), export.Data, perm)
		if err := export.mayWrite(w.to); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", export.Path, err)
		}
		if !w.to.Holds(w.sum) {
			writes = append(writes, w)
		}
	}
	for _, path := range e.Removes {
		to := targetAt(path)
		if to.Present() == nil {
			continue
		}
		err := to.Writable()
		if err == nil && safefile.IsLink(path) { // what it leads to is not the edit's to remove
			err = errors.New("it is a link; remove it yourself")
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", path, err)
		}
		removals = append(removals, write{to: to})
	}
	return writes, removals, nil
}

func (e Edit) journal() (*backup.Action, error) {
	if e.Following == "" {
		return beginJournal(e.Profile, e.Name, e.Target)
	}
	backups := backup.Store{Profile: e.Profile}
	last := backups.Last()
	if last == nil || !slices.Contains(last.Paths, safefile.Resolve(e.Following)) {
		return beginJournal(e.Profile, e.Name, e.Target)
	}
	journal, err := backups.Resume(last)
	if err != nil {
		return nil, plan.NoBackupsError{Cause: err}
	}
	if last.Target == "" && last.Place() != "" {
		_ = journal.SetTarget(last.Place()) // which only keeps the action's title as it was
	}
	return journal, nil
}

// beginJournal starts an action for Undo. target may be empty. The error is a
// plan.NoBackupsError.
func beginJournal(p profile.Profile, name, target string) (*backup.Action, error) {
	if err := plan.CheckBackups(p); err != nil {
		return nil, err
	}
	journal, err := backup.Store{Profile: p}.Begin(name)
	if err != nil {
		return nil, plan.NoBackupsError{Cause: err}
	}
	if target == "" {
		return journal, nil
	}
	if err := journal.SetTarget(target); err != nil {
		journal.End()
		return nil, plan.NoBackupsError{Cause: err}
	}
	return journal, nil
}
