// Package backup keeps the files that an action overwrites, and undoes actions.
//
// Each action is a folder named by its time. For every file it holds a copy of
// the original and an entry, both on disk before the file is replaced, so an
// action that was cut short can be undone as far as it got.
package backup

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Originals are kept for MaxAge, and the oldest go first when all together pass
// MaxSize. The last action is kept whatever its size.
const (
	MaxAge  = 30 * 24 * time.Hour
	MaxSize = 2 << 30
)

const (
	folderTime = "20060102T150405.000000000"
	entryExt   = ".entry"

	// keptSuffix marks an action that was undone but for files that had changed.
	// Their originals stay, for the user to fetch.
	keptSuffix = "-kept"
)

// Limits says how long originals are kept.
func Limits() string {
	return fmt.Sprintf("Originals are kept for %d days, up to %d GB in all.", MaxAge/(24*time.Hour), MaxSize>>30)
}

// entry describes one replaced or created file.
type entry struct {
	profile.Header
	Action   string `json:"action"`
	Path     string `json:"path"`
	RawPath  []byte `json:"rawPath"`            // Path again, since JSON would mangle a name that is not UTF-8
	Original string `json:"original,omitempty"` // the copy's name; empty if the action created the file
	Before   string `json:"before,omitempty"`   // SHA-256
	After    string `json:"after"`
}

// Store is the backups in a profile.
type Store struct{ Profile profile.Profile }

// Folder is where the backups are.
func (s Store) Folder() string { return filepath.Join(s.Profile.Data, "backups") }

// lock is shared by running actions, and exclusive for undoing and pruning.
func (s Store) lock() (*flock.Flock, error) {
	if err := safefile.MakeFolder(s.Folder(), safefile.Private); err != nil {
		return nil, fmt.Errorf("the backups in %s are out of reach: %w", s.Folder(), err)
	}
	return flock.New(filepath.Join(s.Folder(), "lock")), nil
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
	if err == nil {
		err = lock.RLock()
	}
	if err != nil {
		return nil, err
	}
	// The name must sort last even if the clock was set back.
	at := time.Now().UTC()
	if folders := s.folders(); len(folders) > 0 && !at.After(timeOf(folders[0])) {
		at = timeOf(folders[0]).Add(time.Nanosecond)
	}
	return &Action{store: s, name: name, lock: lock, folder: filepath.Join(s.Folder(), at.Format(folderTime)+"-"+rand.Text()[:6])}, nil
}

// Keep saves what is at path, before content with the SHA-256 after is written
// there. Call cancel if the write then fails.
func (a *Action) Keep(path, after string) (cancel func(), err error) {
	path = safefile.Resolve(path)
	number := fmt.Sprintf("%05d", a.count.Add(1))
	e := entry{Action: a.name, Path: path, RawPath: []byte(path), After: after}
	entryPath, copyPath := filepath.Join(a.folder, number+entryExt), filepath.Join(a.folder, number+"-"+shortName(path))
	cancel = func() {
		_ = os.Remove(entryPath)
		_ = os.Remove(copyPath)
	}
	if _, statErr := os.Stat(path); !errors.Is(statErr, fs.ErrNotExist) {
		e.Original = filepath.Base(copyPath)
		if err = safefile.MakeFolder(a.folder, safefile.Private); err == nil {
			err = copyFile(path, copyPath, safefile.Private, func(sum string) error { e.Before = sum; return nil })
		}
	}
	if err == nil {
		err = profile.Save(entryPath, &e)
	}
	if err != nil {
		cancel()
		return nil, fmt.Errorf("the original could not be backed up: %w", err)
	}
	return cancel, nil
}

// shortName leaves room for a number within any file system's limit, and never
// looks like an entry.
func shortName(path string) string {
	name := filepath.Base(path)
	return strings.TrimSuffix(strings.ToValidUTF8(name[max(0, len(name)-120):], "_"), entryExt)
}

// End finishes the action and drops backups that are past the limits.
func (a *Action) End() {
	_ = os.Remove(a.folder) // succeeds only if nothing was kept
	_ = a.lock.Unlock()
	a.store.Prune()
}

// Prune drops the backups that are past the limits, unless an action is running.
func (s Store) Prune() { s.prune(time.Now(), MaxSize) }

func (s Store) prune(now time.Time, maxSize int64) {
	if len(s.folders()) == 0 {
		return
	}
	_ = s.exclusively(func() error { // what stays now goes next time
		var total int64
		for i, folder := range s.folders() {
			safefile.Sweep(folder)
			files, _ := os.ReadDir(folder)
			for _, file := range files {
				if info, err := file.Info(); err == nil {
					total += info.Size()
				}
			}
			if now.Sub(timeOf(folder)) > MaxAge || i > 0 && total > maxSize {
				_ = os.RemoveAll(folder)
			}
		}
		return nil
	})
}

func (s Store) exclusively(work func() error) error {
	lock, err := s.lock()
	if err != nil {
		return err
	}
	if locked, err := lock.TryLock(); err != nil {
		return safefile.Explain(err)
	} else if !locked {
		return errors.New("another copy of FontSeal is changing fonts; try again when it is done")
	}
	defer func() { _ = lock.Unlock() }()
	return work()
}

// folders returns the actions' folders, the newest first.
func (s Store) folders() (paths []string) {
	entries, _ := os.ReadDir(s.Folder())
	for i := len(entries) - 1; i >= 0; i-- {
		if entries[i].IsDir() && !timeOf(entries[i].Name()).IsZero() {
			paths = append(paths, filepath.Join(s.Folder(), entries[i].Name()))
		}
	}
	return paths
}

func timeOf(folder string) time.Time {
	stamp, _, _ := strings.Cut(filepath.Base(folder), "-")
	t, _ := time.Parse(folderTime, stamp)
	return t
}

// copyFile copies without holding the file in memory, since a zip can be large.
// allowed has the last word, and is told the copy's SHA-256.
func copyFile(from, to string, perm fs.FileMode, allowed func(sum string) error) error {
	draft, err := safefile.NewDraft(to, perm)
	if err != nil {
		return err
	}
	defer draft.Discard()
	sum, err := safefile.Sum(from, draft)
	if err != nil {
		return err
	}
	return draft.Commit(func() error { return allowed(sum) })
}
