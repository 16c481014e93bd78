package workspace

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/internal/text"
)

// History is what Undo and Redo would act on. Either may be nil.
type History struct{ Undo, Redo *backup.Record }

// ReadHistory reads the disk, so it is not for the UI thread.
func (w *Workspace) ReadHistory() History {
	return History{Undo: w.Backups.Last(), Redo: w.Backups.LastUndone()}
}

// Subject names what an action was on, as in "Acme.zip" or "4 files in OTF".
func Subject(action *backup.Record) string {
	files := text.Count(len(action.Paths), "file")
	switch place := action.Place(); {
	case place == "":
		return files
	case action.Target != "" || len(action.Paths) == 1:
		return filepath.Base(place)
	default:
		return files + " in " + filepath.Base(place)
	}
}

// Shows reports whether all of an action's files are open, so that the user would
// see them change. A record of the catalogue counts as open.
func (w *Workspace) Shows(action *backup.Record) bool {
	open := map[string]bool{}
	for _, f := range w.Loose(w.All()) {
		open[f.RealPath] = true
		open[f.RealPath+source.LabelExtension] = true
	}
	releases := w.Releases()
	for _, path := range action.Paths {
		holds := func(r *listing.Release) bool {
			return path == r.RealPath || strings.HasPrefix(path, r.RealPath+string(filepath.Separator))
		}
		if !open[path] && filepath.Ext(path) != catalogue.Extension && !slices.ContainsFunc(releases, holds) {
			return false
		}
	}
	return true
}

// Undo reverts the action that History.Undo gave.
func (w *Workspace) Undo(action *backup.Record, done func([]backup.Restored, error)) {
	w.reverse("Undoing", w.Backups.Undo, action, done)
}

// Redo repeats the action that History.Redo gave.
func (w *Workspace) Redo(action *backup.Record, done func([]backup.Restored, error)) {
	w.reverse("Redoing", w.Backups.Redo, action, done)
}

// reversal is backup.Store's Undo or Redo.
type reversal func(context.Context, *backup.Record, func()) ([]backup.Restored, error)

func (w *Workspace) reverse(doing string, run reversal, action *backup.Record, done func([]backup.Restored, error)) {
	var (
		results []backup.Restored
		err     error
	)
	all := w.everything()
	touched := func(j *judging) scope { return all.stale(j.inspector.Own) }
	work := func(j *judging) {
		j.Count(0, len(action.Paths))
		results, err = run(j.Context(), action, j.Step)
	}
	w.write(doing, touched, work, func() { done(results, err) })
}
