package safefile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// Permissions for a new file. The umask applies.
const (
	Shared  fs.FileMode = 0o666
	Private fs.FileMode = 0o600
)

const (
	// tempName holds the writer's process ID and a random part.
	tempName = ".fontseal-%d-%s"
	tempExt  = ".tmp"

	// abandonedAfter is when a temporary file counts as a leftover even though
	// some process has its writer's ID.
	abandonedAfter = 24 * time.Hour

	// lockPatience is how long to wait for another program's lock on a file. Ours
	// are held for a rename.
	lockPatience = 10 * time.Second
)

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
	path string
	temp *os.File
	old  fs.FileInfo // nil for a new file
	keep bool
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
	d := &Draft{path: path, old: old, keep: old != nil && perm != Private}
	if d.keep {
		perm = Private // until it has the old file's rights, whatever the folder hands down
	}
	folder, _ := filepath.Split(path)
	d.temp, err = os.OpenFile(folder+fmt.Sprintf(tempName, os.Getpid(), rand.Text()[:10])+tempExt, os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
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

// Commit puts the draft in the file's place. allowed, which may be nil, has the
// last word, and no other copy of FontSeal replaces the file between that word
// and the rename.
func (d *Draft) Commit(allowed func() error) (err error) {
	if d.keep {
		err = keepRights(d.temp, d.path, d.old)
	}
	if err == nil {
		err = errors.Join(d.temp.Sync(), d.temp.Close())
	}
	if err == nil && allowed == nil {
		err = replace(d.Path(), d.path)
	} else if err == nil {
		err = replaceIf(d.Path(), d.path, allowed)
	}
	if err != nil {
		return Explain(err)
	}
	folder, _ := filepath.Split(d.path)
	syncFolder(folder + ".")
	return nil
}

// Discard removes the draft, unless it was committed.
func (d *Draft) Discard() {
	_ = d.temp.Close()
	_ = os.Remove(d.Path())
}

// MakeFolder creates a folder and those above it.
func MakeFolder(path string, perm fs.FileMode) error {
	return explainFolder(os.MkdirAll(path, perm|perm&0o444>>2))
}

func explainFolder(err error) error {
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
		return explained{"the folder is read-only", err}
	}
	if FileInTheWay(err) {
		return explained{"a file is in the place of a folder on its path", err}
	}
	return Explain(err)
}

// FileInTheWay reports whether an error says that a path leads through a file.
// Windows gives the same error for a folder that is only missing, so there it
// is never known.
func FileInTheWay(err error) bool {
	return errors.Is(err, syscall.ENOTDIR) && !errors.Is(err, fs.ErrNotExist)
}

// syncFolder makes a rename last. Not every system can, and the file is whole
// either way.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// IsDraft reports whether a file's name is that of a Draft.
func IsDraft(name string) bool {
	_, ok := draftWriter(name)
	return ok
}

func draftWriter(name string) (pid int, ok bool) {
	if !strings.HasSuffix(name, tempExt) {
		return 0, false
	}
	var random string
	_, err := fmt.Sscanf(name, tempName, &pid, &random)
	return pid, err == nil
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

// Sweep removes the temporary files that a killed process left in a folder.
func Sweep(folder string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		pid, ok := draftWriter(entry.Name())
		if !ok {
			continue
		}
		if info, err := entry.Info(); err == nil && (!running(pid) || time.Since(info.ModTime()) > abandonedAfter) {
			_ = os.Remove(Join(folder, entry.Name()))
		}
	}
}
