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

// IDOf returns the identity of what is at a path, if anything is.
func IDOf(path string) (ID, bool) {
	file, err := os.Open(path)
	if err != nil {
		return ID{}, false
	}
	defer func() { _ = file.Close() }()
	var info windows.ByHandleFileInformation
	err = windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info)
	return ID{uint64(info.VolumeSerialNumber), uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)}, err == nil
}

// mayWrite leaves it to the read-only attribute, which shows in a file's mode.
func mayWrite(string) bool { return true }

// replaceIf can't lock the file itself, since an open file can't be replaced. It
// locks one of 256 files in the user's temporary folder, picked by the name.
func replaceIf(temp, path string, allowed func() error) error {
	pick := sha256.Sum256([]byte(strings.ToUpper(filepath.Base(path))))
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
	return replace(temp, path)
}
