package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
)

// Undoable is an action that Undo can reverse.
type Undoable struct {
	Name  string
	Time  time.Time
	Files int

	folder string
}

// Last returns the action that is next to be undone, or nil.
func (s Store) Last() *Undoable {
	for _, folder := range s.folders() {
		if paths := entriesIn(folder); len(paths) > 0 && !strings.HasSuffix(folder, keptSuffix) {
			e := entry{Action: "Change"}
			_ = profile.Load(paths[0], &e) // Undo reports an entry that can't be read
			return &Undoable{e.Action, timeOf(folder), len(paths), folder}
		}
	}
	return nil
}

func entriesIn(folder string) (paths []string) {
	files, _ := os.ReadDir(folder)
	for _, file := range files {
		if strings.HasSuffix(file.Name(), entryExt) {
			paths = append(paths, filepath.Join(folder, file.Name()))
		}
	}
	return paths
}

// Restored is what Undo did about one file.
type Restored struct {
	Path string
	Err  error // nil if the file is as it was before the action
}

// What a second try would not mend.
var (
	errChangedSince = errors.New("it has changed since, so it was left alone")
	errNoBackup     = errors.New("its backup is missing or damaged, so it was left alone")
)

// Undo reverses an action, and calls step after each file. A file that has
// changed since is left alone, and its original stays in the backups. After any
// other failure, or when ctx ends, the rest of the action can still be undone.
func (s Store) Undo(ctx context.Context, action *Undoable, step func()) (results []Restored, err error) {
	err = s.exclusively(func() error {
		paths := entriesIn(action.folder)
		if len(paths) == 0 {
			return errors.New("that action has been undone already")
		}
		changed, failed := false, false
		for _, path := range paths {
			if ctx.Err() != nil {
				return nil
			}
			e := entry{RawPath: []byte(path)}
			err := profile.Load(path, &e)
			if err == nil {
				err = e.restore(action.folder)
			}
			switch {
			case err == nil:
				_ = os.Remove(path)
			case errors.Is(err, errChangedSince):
				if changed = true; e.Original != "" {
					err = fmt.Errorf("%w; the original is in %s", err, s.Folder())
				}
			case errors.Is(err, errNoBackup):
				changed = true
			default:
				failed = true
			}
			results = append(results, Restored{string(e.RawPath), err})
			step()
		}
		switch {
		case failed:
			return nil
		case changed:
			return safefile.Explain(os.Rename(action.folder, action.folder+keptSuffix))
		}
		return safefile.Explain(os.RemoveAll(action.folder))
	})
	return results, err
}

// currentSum is "" for a file that is not there.
func currentSum(path string) (string, error) {
	sum, err := safefile.Sum(path, io.Discard)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return sum, err
}

func (e entry) restore(folder string) error {
	path := string(e.RawPath)
	unchanged := func() error {
		now, err := currentSum(path)
		if err == nil && now != e.After {
			return errChangedSince
		}
		return err
	}
	if now, err := currentSum(path); err != nil || now == e.Before {
		return err
	}
	if err := unchanged(); err != nil {
		return err
	}
	if e.Original == "" {
		return safefile.Explain(os.Remove(path))
	}
	err := copyFile(filepath.Join(folder, filepath.Base(e.Original)), path, safefile.Shared, func(sum string) error {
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
