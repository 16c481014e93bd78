package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// Permissions for a new file. The umask applies.
const (
	Shared  fs.FileMode = 0o666
	Private fs.FileMode = 0o600
)

// lockPatience is how long to wait for another program's lock on a file. Ours
// are held for a rename.
const lockPatience = 10 * time.Second

// Write replaces or creates a file through a Draft.
func Write(path string, data []byte, perm fs.FileMode) error {
	draft, err := NewDraft(path, perm)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if _, err := draft.Write(data); err != nil {
		return err
	}
	return draft.Commit(nil)
}

// Draft is a temporary file that takes another's place when it is whole, so that
// the file is at every moment its old self or its new one. It follows a symbolic
// link, and keeps an existing file's permissions, owner, access list and extended
// attributes, except that a Private file is always private.
type Draft struct {
	path       string
	temp       *os.File
	old        fs.FileInfo // nil for a new file
	keepRights bool
	precious   bool   // it is all that a failed rename has left of the file
	release    func() // lets Sweep have the draft
	finish     func() error
}

// NewDraft starts the new content for a path. Discard it in any case.
func NewDraft(path string, perm fs.FileMode) (*Draft, error) {
	old, err := os.Lstat(path)
	if err == nil && old.Mode()&fs.ModeSymlink != 0 {
		path = Resolve(path)
		old, err = os.Stat(path)
	}
	if err == nil {
		err = checkRegular(old)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, Explain(err)
	}
	d := &Draft{path: path, old: old, keepRights: old != nil && perm != Private}
	d.finish = sync.OnceValue(d.syncAndClose)
	if d.keepRights {
		perm = Private // until it has the old file's rights, whatever the folder hands down
	}
	folder, _ := filepath.Split(path)
	name, release, err := claims.nameDraft(folder)
	if err != nil {
		return nil, explainFolder(err)
	}
	d.release = release
	d.temp, err = os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		release()
		return nil, explainFolder(err)
	}
	return d, nil
}

func (d *Draft) Write(p []byte) (int, error) {
	n, err := d.temp.Write(p)
	return n, Explain(err)
}

// WriteAt and ReadAt let a draft serve as scratch space.
func (d *Draft) WriteAt(p []byte, offset int64) (int, error) {
	n, err := d.temp.WriteAt(p, offset)
	return n, Explain(err)
}

func (d *Draft) ReadAt(p []byte, offset int64) (int, error) { return d.temp.ReadAt(p, offset) }

// Path is where the draft can be read before it is committed.
func (d *Draft) Path() string { return d.temp.Name() }

// Finish does all that a full disk could fail: it gives the draft the file's
// rights, syncs it and closes it. A finished draft holds no file descriptor, so
// thousands can wait for their Commit. It can still be read at its Path.
func (d *Draft) Finish() error { return d.finish() }

func (d *Draft) syncAndClose() error {
	if d.keepRights {
		if err := keepRights(d.temp, d.path, d.old); err != nil {
			return Explain(err)
		}
	}
	return Explain(errors.Join(syncFile(d.temp), d.temp.Close()))
}

// Commit finishes the draft, if that is still to do, and puts it in the file's
// place. allowed, which may be nil, has the last word, and no other copy of
// FontSeal replaces the file between that word and the rename.
func (d *Draft) Commit(allowed func() error) error {
	if err := d.Rename(allowed); err != nil {
		return err
	}
	folder, _ := filepath.Split(d.path)
	SyncFolder(folder + ".")
	return nil
}

// Rename is Commit for one of many drafts. Call SyncFolder after the last.
func (d *Draft) Rename(allowed func() error) error {
	err := d.Finish()
	if err != nil {
		return err
	}
	if allowed == nil {
		err = replace(d.Path(), d.path)
	} else {
		err = replaceIf(d.Path(), d.path, allowed)
	}
	if errors.As(err, new(*os.LinkError)) && d.old != nil && !exists(d.path) {
		return d.rescue(Explain(err))
	}
	if err != nil {
		return Explain(err)
	}
	d.release()
	return nil
}

// Discard removes the draft, unless it was committed.
func (d *Draft) Discard() {
	_ = d.temp.Close()
	if !d.precious {
		_ = os.Remove(d.Path())
	}
	d.release()
}

// ErrReadOnly is the refusal of a file that is protected from writing.
var ErrReadOnly = errors.New("the file is read-only; make it writable first, or save a copy elsewhere")

// CheckWritable refuses a file that is protected from writing. A rename would
// replace it all the same, as would root.
func CheckWritable(path string, info fs.FileInfo) error {
	if info.Mode().Perm()&0o222 == 0 || !mayWrite(path) {
		return ErrReadOnly
	}
	return nil
}

// errLocked is the refusal after lockPatience.
var errLocked = errors.New("another program is keeping the file locked")
