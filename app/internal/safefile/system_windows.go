package safefile

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

func isDiskFull(err error) bool {
	return errors.Is(err, windows.ERROR_DISK_FULL) || errors.Is(err, windows.ERROR_HANDLE_DISK_FULL)
}

// isNoName reports whether no file can have the name, as with a wildcard that
// matched nothing.
func isNoName(err error) bool { return errors.Is(err, windows.ERROR_INVALID_NAME) }

func running(pid int) bool {
	process, err := os.FindProcess(pid)
	if err == nil {
		_ = process.Release()
	}
	return !errors.Is(err, windows.ERROR_INVALID_PARAMETER)
}
