//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestADriveThatRefusesAFullSyncGetsAPlainOne(t *testing.T) {
	file := kit.Must(os.Create(filepath.Join(t.TempDir(), "A.ttf")))
	for answer, want := range map[syscall.Errno]error{
		syscall.ENOTTY: nil,
		syscall.EINVAL: nil,
		syscall.EIO:    syscall.EIO,
		syscall.ENOSPC: syscall.ENOSPC,
	} {
		if err := orPlainSync(file, &fs.PathError{Op: "sync", Err: answer}); !errors.Is(err, want) {
			t.Errorf("after %q: got %v, want %v", answer, err, want)
		}
	}
	kit.Check(file.Close())
	if err := orPlainSync(file, syscall.ENOTTY); !errors.Is(err, syscall.EBADF) {
		t.Errorf("the plain sync of a closed file gives %v", err)
	}
}
