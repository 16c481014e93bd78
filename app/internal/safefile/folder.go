package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

const (
	readOnlyFolder = "the folder is read-only"
	fileInTheWay   = "a file is in the place of a folder on its path"
)

// MakeFolder creates a folder and those above it.
func MakeFolder(path string, perm fs.FileMode) error {
	searchable := perm & 0o444 >> 2 // by whoever may read
	return explainFolder(os.MkdirAll(path, perm|searchable))
}

// CheckFolder returns the error to be expected from making a folder, if it is
// missing, and a draft in it. It writes nothing, so it can't foresee a full disk,
// or a server that refuses what its permissions allow.
func CheckFolder(path string) error {
	wanted := Resolve(path)
	for nearest := wanted; ; nearest = filepath.Dir(nearest) {
		info, err := os.Stat(nearest)
		switch {
		case errors.Is(err, fs.ErrNotExist) && nearest != filepath.Dir(nearest):
			continue
		case err != nil:
			return explainFolder(err)
		case !info.IsDir():
			return explained{fileInTheWay, syscall.ENOTDIR}
		case nearest == wanted:
			return explainFolder(mayAddFile(nearest))
		default:
			return explainFolder(mayAddFolder(nearest))
		}
	}
}

func explainFolder(err error) error {
	if errors.Is(err, fs.ErrPermission) || isReadOnlyDisk(err) {
		return explained{readOnlyFolder, err}
	}
	if FileInTheWay(err) {
		return explained{fileInTheWay, err}
	}
	return Explain(err)
}

// FileInTheWay reports whether an error says that a path leads through a file.
// Windows gives the same error for a folder that is only missing, so there it
// is never known.
func FileInTheWay(err error) bool {
	return errors.Is(err, syscall.ENOTDIR) && !errors.Is(err, fs.ErrNotExist)
}

// SyncFolder makes a rename last. Not every system can, and the file is whole
// either way.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = syncFile(folder)
		_ = folder.Close()
	}
}
