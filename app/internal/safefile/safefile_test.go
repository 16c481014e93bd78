//go:build unix

package safefile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestWriteFollowsALinkAndKeepsPermissions(t *testing.T) {
	dir := t.TempDir()
	target := kit.Write(dir, "real/font", []byte("old"))
	link := filepath.Join(dir, "link")
	kit.Check(os.Chmod(target, 0o464))
	kit.Check(os.Symlink("real/font", link))
	kit.Check(Write(link, []byte("new"), Shared))
	if string(kit.Read(target)) != "new" || kit.Must(os.Stat(target)).Mode().Perm() != 0o464 || kit.Must(os.Readlink(link)) != "real/font" {
		t.Error("want the target rewritten, with its mode, and the link left a link")
	}
	kit.Check(os.Remove(target))
	kit.Check(Write(link, []byte("again"), Private))
	if string(kit.Read(target)) != "again" {
		t.Error("a dangling link was not followed")
	}
}

func TestARefusedWriteLeavesNoTrace(t *testing.T) {
	dir := t.TempDir()
	path := kit.Write(dir, "font", []byte("old"))
	draft := kit.Must(NewDraft(path, Shared))
	kit.Must(draft.Write([]byte("new")))
	err := draft.Commit(func() error { return ErrChanged })
	draft.Discard()
	if !errors.Is(err, ErrChanged) || string(kit.Read(path)) != "old" || len(kit.Must(os.ReadDir(dir))) != 1 {
		t.Errorf("got %v", err)
	}
}

func TestPipesDevicesAndLoopsAreRefusedWithoutHanging(t *testing.T) {
	dir := t.TempDir()
	pipe := filepath.Join(dir, "pipe")
	loop := filepath.Join(dir, "loop")
	kit.Check(syscall.Mkfifo(pipe, 0o600))
	kit.Check(os.Symlink("loop", loop))
	for path, says := range map[string]string{pipe: "pipe or a device", dir: "folder", loop: "symbolic links"} {
		_, readErr := Read(path, 1<<20)
		for _, err := range []error{readErr, Write(path, nil, Shared)} {
			if err == nil || !strings.Contains(err.Error(), says) {
				t.Errorf("%s gives %v, want %q", path, err, says)
			}
		}
	}
}

func TestALargeFileIsReadWholeAndAGrowingOneIsNoticed(t *testing.T) {
	content := strings.Repeat("0123456", 1<<20)
	path := kit.Write(t.TempDir(), "large", []byte(content))
	if string(kit.Must(Read(path, 8<<20))) != content {
		t.Error("the content differs")
	}
	file := kit.Must(os.Open(path))
	defer func() { _ = file.Close() }()
	if _, err := Read(path, 1<<20); !errors.Is(err, ErrTooLarge) || !errors.Is(Fill(file, make([]byte, 9)), ErrChanged) || !errors.Is(Fill(file, make([]byte, 9<<20)), ErrChanged) {
		t.Error("a wrong size went unnoticed")
	}
}
