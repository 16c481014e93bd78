package safefile

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"golang.org/x/sys/windows"
)

// Windows can't rename over a file that is open. A virus scanner, the search index
// and our own specimen each have it for a moment; a font editor has it for longer.
const (
	busyPatience = 2 * time.Second
	busyPause    = 50 * time.Millisecond
)

var errBusy = errors.New("another program has the file open; close it there and try again")

func replace(temp, path string) error {
	return whileBusy(path, func() error { return os.Rename(temp, path) })
}

// replaceIf asks allowed at every try, since the program that has the file open
// may be saving it. It can't lock the file itself, which would be to open it, so it
// locks one of 256 files in the user's temporary folder, picked by the name.
func replaceIf(temp, path string, allowed func() error) error {
	pick := sha256.Sum256([]byte(strings.ToUpper(filepath.Base(path))))
	return whileBusy(path, func() error {
		lock := flock.New(filepath.Join(os.TempDir(), fmt.Sprintf("fontseal-%02x.lock", pick[0])))
		ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
		defer cancel()
		if _, err := lock.TryLockContext(ctx, time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
			return errLocked
		}
		defer func() { _ = lock.Close() }()
		if err := allowed(); err != nil {
			return err
		}
		return os.Rename(temp, path)
	})
}

func whileBusy(path string, try func() error) error {
	for start := time.Now(); ; time.Sleep(busyPause) {
		err := try()
		denied := errors.Is(err, windows.ERROR_ACCESS_DENIED) // a rename's answer for an open file, too
		if !denied && !errors.Is(err, windows.ERROR_SHARING_VIOLATION) && !errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
			return err
		}
		if info, statErr := os.Stat(path); statErr == nil && CheckWritable(path, info) != nil {
			return ErrReadOnly
		}
		if time.Since(start) < busyPatience {
			continue
		}
		if denied && !mayDelete(path) {
			return err
		}
		return errBusy
	}
}

// mayDelete reports whether the user has the right to delete a file, open or not.
func mayDelete(path string) bool {
	err := askFor(path, windows.DELETE)
	return err == nil || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
}
