//go:build unix

package safefile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func syncFile(file *os.File) error { return orPlainSync(file, file.Sync()) }

// orPlainSync falls back on fsync where a drive does not know a full sync. On a Mac,
// Go asks for F_FULLFSYNC, which WebDAV and some external disks refuse with ENOTTY
// or EINVAL. Any other error may mean that data was lost, and stands.
func orPlainSync(file *os.File, fullSyncErr error) error {
	for _, refusal := range []error{unix.ENOTTY, unix.EINVAL, errors.ErrUnsupported} {
		if errors.Is(fullSyncErr, refusal) {
			return unix.Fsync(int(file.Fd()))
		}
	}
	return fullSyncErr
}
