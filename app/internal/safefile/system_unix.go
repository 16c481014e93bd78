//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

func isNoName(error) bool { return false }

func isDiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

func isReadOnlyDisk(err error) bool { return errors.Is(err, syscall.EROFS) }

func numberedID(path string) (ID, error) {
	var stat unix.Stat_t
	err := unix.Stat(path, &stat)
	return ID{device: uint64(stat.Dev), number: stat.Ino}, err //nolint:unconvert // Dev is an int32 on macOS
}

// mayAddFile returns an error only where the right is plainly refused.
func mayAddFile(folder string) error {
	if isKernelFolder(folder) {
		return syscall.EROFS
	}
	err := unix.Access(folder, unix.W_OK|unix.X_OK)
	if errors.Is(err, fs.ErrPermission) || isReadOnlyDisk(err) {
		return err
	}
	return nil
}

func mayAddFolder(folder string) error { return mayAddFile(folder) }

func mayWrite(path string) bool {
	err := unix.Access(path, unix.W_OK)
	return !errors.Is(err, unix.EACCES) && !errors.Is(err, unix.EPERM)
}

// keepRights gives a draft the owner, attributes and permissions of the file at
// path. Only root can give a file away, but a member of the group can keep that.
func keepRights(draft *os.File, path string, old fs.FileInfo) error {
	mode := old.Mode().Perm()
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && draft.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = draft.Chown(-1, int(stat.Gid))
		var now unix.Stat_t
		if unix.Fstat(int(draft.Fd()), &now) == nil && now.Gid != stat.Gid && mode>>3&7 != mode&7 {
			return errors.New("the file belongs to a group that you are not in, whose rights would pass to yours")
		}
	}
	if err := keepAttributes(draft, path); err != nil {
		return err
	}
	_ = draft.Chmod(mode) // FAT and some shares have no permissions to keep
	return keepAccessList(draft, path)
}

func replace(temp, path string) error { return os.Rename(temp, path) }

// replaceIf locks the file that it replaces, and makes a new one with a link,
// which fails if another has come first. Where a disk can do neither, a moment
// is left between the last word and the rename.
func replaceIf(temp, path string, allowed func() error) error {
	old, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	isNew := errors.Is(err, fs.ErrNotExist)
	if err == nil {
		defer func() { _ = old.Close() }()
		if err := awaitLock(old); err != nil {
			return err
		}
	}
	if err := allowed(); err != nil {
		return err
	}
	if isNew {
		err := os.Link(temp, path)
		if errors.Is(err, fs.ErrExist) {
			return ErrChanged
		}
		if err == nil {
			_ = os.Remove(temp) // Sweep gets one that stays
			return nil
		}
	}
	return replace(temp, path)
}

// awaitLock locks a file until it is closed, where the disk has locks.
func awaitLock(file *os.File) error {
	for start := time.Now(); time.Since(start) < lockPatience; time.Sleep(time.Millisecond) {
		err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
		if !errors.Is(err, unix.EWOULDBLOCK) {
			return nil
		}
	}
	return errLocked
}
