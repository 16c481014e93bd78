// Package backup keeps the files that an action overwrites, and undoes and redoes
// actions.
//
// Each action is a folder named by its time. For every file it holds a copy of
// the original and an entry, both written before the file is replaced, so an
// action that was cut short can be undone as far as it got.
//
// Undoing is an action too. It keeps what it overwrites in a folder of the same
// name under "undone", and Redo reverses that.
package backup

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

const (
	folderTime = "20060102T150405.000000000"

	// keptSuffix marks an action that was reversed but for files that had changed.
	// Their copies stay, for the user to fetch.
	keptSuffix = "-kept"
)

// Store is the backups in a profile.
type Store struct{ Profile profile.Profile }

// Folder is where the backups are.
func (s Store) Folder() string { return s.Profile.BackupsFolder() }

func (s Store) undoneFolder() string { return filepath.Join(s.Folder(), "undone") }

// lock is shared by running actions, and exclusive for undoing and pruning.
func (s Store) lock() (*flock.Flock, error) {
	if err := safefile.MakeFolder(s.Folder(), safefile.Private); err != nil {
		return nil, fmt.Errorf("the backups in %s are out of reach: %w", s.Folder(), err)
	}
	return flock.New(filepath.Join(s.Folder(), "lock")), nil
}

func (s Store) exclusively(work func() error) error {
	lock, err := s.lock()
	if err != nil {
		return err
	}
	locked, err := lock.TryLock()
	if err != nil {
		return safefile.Explain(err)
	}
	if !locked {
		return errors.New("another copy of FontSeal is changing fonts; try again when it is done")
	}
	defer func() { _ = lock.Unlock() }()
	return work()
}

// Action collects the originals of one action. It is safe for concurrent use.
type Action struct {
	store  Store
	name   string
	folder string
	lock   *flock.Flock
	count  atomic.Int64
}

// Begin starts an action with a name such as "Sign". End it when it is over.
func (s Store) Begin(name string) (*Action, error) {
	lock, err := s.lock()
	if err != nil {
		return nil, err
	}
	if err := lock.RLock(); err != nil {
		return nil, fmt.Errorf("the backups in %s are out of reach: %w", s.Folder(), safefile.Explain(err))
	}
	// The folder must sort last even if the clock was set back.
	at := time.Now().UTC()
	if folders := s.allFolders(); len(folders) > 0 && !at.After(timeOf(folders[0])) {
		at = timeOf(folders[0]).Add(time.Nanosecond)
	}
	folder := filepath.Join(s.Folder(), at.Format(folderTime)+"-"+rand.Text()[:6])
	return &Action{store: s, name: name, lock: lock, folder: folder}, nil
}

// SetTarget records the one thing that the action is on: a release, a font, or
// the folder or zip that copies go to. An action without one goes by its files.
func (a *Action) SetTarget(path string) error {
	if err := saveTarget(a.folder, safefile.Resolve(path)); err != nil {
		return fmt.Errorf("no backup could be started: %w", err)
	}
	return nil
}

// Change is what is about to happen to a file. The file must be replaced by a
// rename or removed, and never written to, since its backup may be a hard link.
type Change struct {
	Path    string // absolute, and free of links
	After   string // the SHA-256 of the new content; empty if the file is removed
	Folders int    // how many of the folders above it the action has made
}

// Keep saves a file before it is changed. Call cancel if the change then fails.
func (a *Action) Keep(c Change) (cancel func(), err error) {
	number := fmt.Sprintf("%05d", a.count.Add(1))
	e := entry{Action: a.name, Path: c.Path, RawPath: []byte(c.Path), After: c.After, Folders: c.Folders}
	cancel, err = keep(a.folder, number, e)
	if err != nil {
		return nil, fmt.Errorf("the original could not be backed up: %w", err)
	}
	return cancel, nil
}

// End finishes the action and drops backups that are past the limits.
func (a *Action) End() {
	safefile.SyncFolder(a.folder)
	removeIfUnused(a.folder)
	_ = a.lock.Unlock()
	a.store.pruneAfter(sizeOf(a.folder))
}

// removeIfUnused removes an action's folder if it holds no more than its target.
func removeIfUnused(folder string) {
	files, _ := os.ReadDir(folder)
	if len(files) == 1 && files[0].Name() == targetName {
		_ = os.Remove(filepath.Join(folder, targetName))
	}
	_ = os.Remove(folder) // which fails unless it is empty
}

// foldersIn returns the actions' folders in a folder, the newest first.
func foldersIn(parent string) (paths []string) {
	entries, _ := os.ReadDir(parent)
	for _, e := range slices.Backward(entries) {
		if e.IsDir() && !timeOf(e.Name()).IsZero() {
			paths = append(paths, filepath.Join(parent, e.Name()))
		}
	}
	return paths
}

// allFolders returns those of the done and the undone actions, the newest first.
func (s Store) allFolders() []string {
	all := slices.Concat(foldersIn(s.Folder()), foldersIn(s.undoneFolder()))
	slices.SortStableFunc(all, func(a, b string) int { return strings.Compare(stampOf(b), stampOf(a)) })
	return all
}

// stampOf returns a folder's time as text, which sorts as the time does.
func stampOf(folder string) string {
	stamp, _, _ := strings.Cut(filepath.Base(folder), "-")
	return stamp
}

func timeOf(folder string) time.Time {
	t, _ := time.Parse(folderTime, stampOf(folder))
	return t
}
