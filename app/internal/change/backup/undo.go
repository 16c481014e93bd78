package backup

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Restored is what Undo or Redo did about one file.
type Restored struct {
	Path    string
	Removed bool  // what was asked is that there be no such file
	Err     error // nil if the file is now as was asked
}

// What a second try would not mend.
var (
	errChangedSince = errors.New("it has changed since, so it was left alone")
	errNoBackup     = errors.New("its backup is missing or damaged, so it was left alone")
	errNoEntry      = errors.New("the record of one file was cut short, so that file was left alone")
)

// Undo reverses the action that Last gave, and calls step after each file. A file
// that has changed since is left alone, and its original stays in the backups.
// After any other failure, or when ctx ends, the rest can still be undone.
func (s Store) Undo(ctx context.Context, action *Record, step func()) ([]Restored, error) {
	return s.reverse(ctx, action, s.undoneFolder(), step)
}

// Redo is Undo for the action that LastUndone gave. It puts back the very bytes
// that the action wrote, and so needs no key.
func (s Store) Redo(ctx context.Context, action *Record, step func()) ([]Restored, error) {
	return s.reverse(ctx, action, s.Folder(), step)
}

// reverse restores an action's files, and keeps what it overwrites in a folder of
// the same name under parent.
func (s Store) reverse(ctx context.Context, action *Record, parent string, step func()) (results []Restored, err error) {
	r := reversal{store: s, from: action.folder, to: filepath.Join(parent, filepath.Base(action.folder))}
	err = s.exclusively(func() error {
		entries := entriesIn(r.from)
		if len(entries) == 0 {
			return errors.New("another copy of FontSeal has done that already")
		}
		defer removeIfUnused(r.to)
		if action.Target != "" {
			if err := saveTarget(r.to, action.Target); err != nil {
				return err
			}
		}
		for _, path := range entries {
			if ctx.Err() != nil {
				return nil
			}
			results = append(results, r.restore(path))
			step()
		}
		return r.finish(results)
	})
	return results, err
}

// reversal moves an action from one folder to another, file by file.
type reversal struct {
	store    Store
	from, to string
}

// finish disposes of the folder, unless a second try could do more.
func (r reversal) finish(results []Restored) error {
	leftAlone := false
	for _, result := range results {
		err := result.Err
		switch {
		case errors.Is(err, errChangedSince), errors.Is(err, errNoBackup), errors.Is(err, errNoEntry):
			leftAlone = true
		case err != nil:
			return nil
		}
	}
	if leftAlone {
		// The random part lets an action that was redone be set aside once more.
		return safefile.Explain(os.Rename(r.from, r.from+"-"+rand.Text()[:6]+keptSuffix))
	}
	return safefile.Explain(os.RemoveAll(r.from))
}

func (r reversal) restore(entryPath string) Restored {
	var e entry
	err := profile.Load(entryPath, &e)
	if err != nil && isSpoilt(entryPath) {
		err = fmt.Errorf("%w; any original is kept under its own name in %s", errNoEntry, r.store.Folder())
	}
	if err != nil {
		return Restored{Path: entryPath, Err: err}
	}
	err = r.swap(e, strings.TrimSuffix(filepath.Base(entryPath), entryExt))
	if err == nil {
		_ = os.Remove(entryPath)
	}
	if errors.Is(err, errChangedSince) && e.Original != "" {
		err = fmt.Errorf("%w; its earlier version is in %s", err, r.store.Folder())
	}
	return Restored{Path: string(e.RawPath), Removed: e.Original == "", Err: err}
}

// swap keeps the file as it is now, and puts the entry's original in its place.
func (r reversal) swap(e entry, number string) error {
	now, err := currentSum(string(e.RawPath))
	switch {
	case err != nil:
		return err
	case now == e.Before: // the action was cut short before it wrote this one
		return nil
	case now != e.After && now != "": // where the file is gone, nothing can be lost
		return errChangedSince
	}
	opposite := entry{Action: e.Action, Path: e.Path, RawPath: e.RawPath, After: e.Before, Folders: e.Folders}
	cancel, err := keep(r.to, number, opposite)
	if err != nil {
		return fmt.Errorf("it could not be backed up first: %w", err)
	}
	err = e.putBack(r.from, now)
	_, statErr := os.Lstat(string(e.RawPath))
	dropped := statErr != nil && now != "" // by a failed rename, so that the copy is all there is
	if err != nil && !dropped {
		cancel()
	}
	return err
}

// putBack makes sure that the file still has the SHA-256 present, since backing it
// up may have taken a while.
func (e entry) putBack(folder, present string) error {
	path := string(e.RawPath)
	unchanged := func() error {
		now, err := currentSum(path)
		if err == nil && now != present {
			return errChangedSince
		}
		return err
	}
	if e.Original == "" {
		if err := unchanged(); err != nil {
			return err
		}
		return e.remove()
	}
	if err := e.makeFolders(); err != nil {
		return err
	}
	err := copyFile(e.originalIn(folder), path, cmp.Or(e.Mode.Perm(), safefile.Shared), func(sum string) error {
		if sum != e.Before {
			return errNoBackup
		}
		return unchanged()
	})
	if errors.Is(err, fs.ErrNotExist) {
		return errNoBackup
	}
	return err
}

// remove takes the file away, and those of the action's folders that are then empty.
func (e entry) remove() error {
	path := string(e.RawPath)
	if err := os.Remove(path); err != nil {
		return safefile.Explain(err)
	}
	for range e.Folders {
		path = filepath.Dir(path)
		_ = os.Remove(path) // which fails unless it is empty
	}
	return nil
}

// makeFolders brings back the action's own folders, but none that the user has
// moved or deleted.
func (e entry) makeFolders() error {
	folder := filepath.Dir(string(e.RawPath))
	users := folder
	for range e.Folders {
		users = filepath.Dir(users)
	}
	if _, err := os.Stat(users); errors.Is(err, fs.ErrNotExist) {
		return errChangedSince
	}
	return safefile.MakeFolder(folder, safefile.Shared)
}
