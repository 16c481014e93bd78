package backup

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile"
)

// Record is an action that can be undone or redone.
type Record struct {
	Name   string    // as Begin was given it
	Time   time.Time // when it was first done
	Target string    // see Action.SetTarget; empty if it has none
	Paths  []string  // the files that reversing it would change

	folder string
}

// Last returns the action that is next to be undone, or nil.
func (s Store) Last() *Record { return recordOf(s.nextToUndo()) }

// LastUndone returns the action that is next to be redone, or nil. As in any
// editor, a new action ends the chance to redo.
func (s Store) LastUndone() *Record { return recordOf(s.nextToRedo()) }

// nextToUndo returns a folder, or "".
func (s Store) nextToUndo() string {
	for _, folder := range foldersIn(s.Folder()) {
		if reversible(folder) {
			return folder
		}
	}
	return ""
}

// nextToRedo returns a folder, or "". Undo goes from new to old, so the oldest of
// the undone actions was undone last.
func (s Store) nextToRedo() string {
	toUndo := s.nextToUndo()
	for _, folder := range slices.Backward(reversibleIn(s.undoneFolder())) {
		if !superseded(folder, toUndo) {
			return folder
		}
	}
	return ""
}

// superseded reports whether a newer action was done after one was undone.
func superseded(undone, lastDone string) bool { return timeOf(undone).Before(timeOf(lastDone)) }

func reversible(folder string) bool {
	return !strings.HasSuffix(folder, keptSuffix) && len(entriesIn(folder)) > 0
}

func reversibleIn(parent string) []string {
	return slices.DeleteFunc(foldersIn(parent), func(folder string) bool { return !reversible(folder) })
}

func recordOf(folder string) *Record {
	if folder == "" {
		return nil
	}
	r := &Record{Name: "Change", Time: timeOf(folder), Target: loadTarget(folder), folder: folder}
	for _, path := range entriesIn(folder) {
		var e entry
		if profile.Load(path, &e) == nil { // Undo reports an entry that can't be read
			r.Name = e.Action
			r.Paths = append(r.Paths, string(e.RawPath))
		}
	}
	return r
}

// Place returns where the action was: its target, its one file, or else the
// deepest folder that holds all its files. It is empty if there is none.
func (r *Record) Place() string {
	if r.Target != "" || len(r.Paths) == 0 {
		return r.Target
	}
	place := r.Paths[0]
	for _, path := range r.Paths[1:] {
		for !within(path, place) {
			if place == filepath.Dir(place) { // they are on different drives
				return ""
			}
			place = filepath.Dir(place)
		}
	}
	return place
}

func within(path, folder string) bool {
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(relative)
}
