package safefile

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// Windows has no tight limit on open files, so each folder's marker is its own file.
const markersCanBeLinks = false

// lockMarker has nothing to do: no one can remove a file that Go has open.
func lockMarker(*os.File) bool { return true }

// sweepMarker removes a marker whose writer is gone.
func sweepMarker(path string) writerState {
	err := os.Remove(path)
	switch {
	case err == nil, errors.Is(err, fs.ErrNotExist):
		return writerGone
	case errors.Is(err, windows.ERROR_SHARING_VIOLATION):
		return writerAlive
	}
	return writerUnknown
}

func running(pid int) bool {
	process, err := os.FindProcess(pid)
	if err == nil {
		_ = process.Release()
	}
	return !errors.Is(err, windows.ERROR_INVALID_PARAMETER)
}
