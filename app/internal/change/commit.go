package change

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// replacement is a draft with the means of taking its renaming back.
type replacement struct {
	*draft
	original     *safefile.Draft // a copy of what it replaces, or nil
	forgetBackup func()
	renamed      bool
}

// commit renames drafts into place, in order: all of them or none. allowed has the
// last word before the first. verify, which may be nil, runs after the last, and
// if it fails the old files are put back.
//
// Everything that needs room on the disk is done first. Only a kill or a power cut
// between two renames can leave some done, and the same plan then does the rest.
func (w *writer) commit(drafts []*draft, allowed, verify func() error) (err error) {
	var all []*replacement
	defer func() {
		if err != nil {
			err = errors.Join(err, takeBack(all))
		}
		for _, r := range all {
			if r.original != nil {
				r.original.Discard()
			}
		}
	}()

	for _, d := range drafts {
		if d.file != nil || d.removes {
			all = append(all, &replacement{draft: d, forgetBackup: func() {}})
		}
	}
	for i, r := range all {
		mayBeTakenBack := i < len(all)-1 || verify != nil
		if err := w.prepare(r, mayBeTakenBack); err != nil {
			return err
		}
	}

	if err := allowed(); err != nil {
		return err
	}
	for _, d := range drafts {
		if err := d.to.Unchanged(); err != nil {
			return err
		}
	}
	for _, r := range all {
		if err := w.mayWrite(); err != nil {
			return err
		}
		if err := r.apply(); err != nil {
			return err
		}
	}
	if verify != nil {
		if err := verify(); err != nil {
			return err
		}
	}

	for _, d := range drafts {
		w.noteInPlace(d)
	}
	return nil
}

func (r *replacement) apply() error {
	var err error
	if r.removes {
		err = safefile.Explain(os.Remove(r.to.Resolved))
	} else {
		err = r.file.Rename(r.to.Unchanged)
	}
	r.renamed = err == nil
	if err != nil && !errors.Is(err, safefile.ErrChanged) && r.to.Unchanged() != nil {
		r.forgetBackup = func() {} // a share can fail a rename half-way, and Undo then needs it
	}
	return err
}

// prepare backs up the file that a draft replaces.
func (w *writer) prepare(r *replacement, mayBeTakenBack bool) (err error) {
	if present := r.to.Present(); present != nil && mayBeTakenBack {
		r.original, err = w.begin(r.to, present.Mode().Perm()|0o200)
		if err != nil {
			return err
		}
		if _, err := safefile.Sum(r.to.Resolved, r.original); err != nil {
			return err
		}
		if err := r.original.Finish(); err != nil {
			return err
		}
	}
	if w.journal == nil {
		return nil
	}
	forget, err := w.journal.Keep(backup.Change{Path: r.to.Resolved, After: r.sum, Folders: w.madeAbove(r.to.Resolved)})
	if err == nil {
		r.forgetBackup = forget
	}
	return err
}

// StuckError names the files that were written before a failure, and stay so.
type StuckError struct {
	Paths []string
	Cause error
}

func (e StuckError) Error() string {
	return fmt.Sprintf("what was written to %s could not be put back: %v", strings.Join(e.Paths, ", "), e.Cause)
}

// has reports whether a step's file or label is among them.
func (e StuckError) has(step *plan.Step) bool {
	return slices.Contains(e.Paths, step.To.Path) || slices.Contains(e.Paths, step.Label.To.Path)
}

// takeBack undoes the renames that were done, the last first.
func takeBack(all []*replacement) error {
	var stuck StuckError
	for _, r := range slices.Backward(all) {
		var err error
		switch {
		case !r.renamed:
		case r.original != nil:
			err = r.original.Commit(nil)
		case r.to.Present() == nil:
			err = os.Remove(r.to.Resolved)
		}
		if err != nil { // its backup stays, for Undo
			stuck.Paths = append(stuck.Paths, r.to.Path)
			stuck.Cause = safefile.Explain(err)
			continue
		}
		r.forgetBackup()
	}
	if stuck.Paths == nil {
		return nil
	}
	return stuck
}
