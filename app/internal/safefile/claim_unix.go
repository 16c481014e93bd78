//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// A lock belongs to the file, under whichever name.
const markersCanBeLinks = true

// lockMarker fails only if another process has the lock. A disk without locks will do.
func lockMarker(marker *os.File) bool {
	err := unix.Flock(int(marker.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	return !errors.Is(err, unix.EWOULDBLOCK)
}

// sweepMarker removes a marker whose writer is gone.
func sweepMarker(path string) writerState {
	marker, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK|syscall.O_NOFOLLOW, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return writerGone
	}
	if err != nil {
		return writerUnknown
	}
	defer func() { _ = marker.Close() }()
	err = unix.Flock(int(marker.Fd()), unix.LOCK_SH|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) {
		return writerAlive
	}
	if err != nil {
		return writerUnknown
	}
	_ = os.Remove(path)
	return writerGone
}

func running(pid int) bool { return !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
