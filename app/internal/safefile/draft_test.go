package safefile

import (
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestOfWritersThatSawTheSameFileOnlyOneWins(t *testing.T) {
	for _, exists := range []bool{true, false} {
		path := filepath.Join(t.TempDir(), "font")
		if exists {
			kit.Write("", path, nil)
		}
		var (
			wins atomic.Int32
			all  sync.WaitGroup
		)
		for range 6 {
			all.Go(func() {
				draft := kit.Must(NewDraft(path, Shared))
				defer draft.Discard()
				kit.Must(draft.Write([]byte("signed")))
				if draft.Commit(func() error {
					defer time.Sleep(20 * time.Millisecond) // the moment before the rename
					if info, err := os.Stat(path); err == nil && info.Size() > 0 {
						return ErrChanged
					}
					return nil
				}) == nil {
					wins.Add(1)
				}
			})
		}
		all.Wait()
		if wins.Load() != 1 {
			t.Errorf("%d won where a file exists: %t", wins.Load(), exists)
		}
	}
}

func TestAResolverAgreesWithResolve(t *testing.T) {
	kit.NeedUnix(t, `".." after a link`)
	t.Chdir(t.TempDir())
	kit.Write("", "a/b/file", nil)
	kit.Symlink(t, "a/b", "link")
	kit.Symlink(t, "a/new", "dangling")
	resolver := Resolver{}
	for _, path := range []string{"a/b/file", "link/file", "link/../b/file", "link/new/deep", "dangling", "dangling/x", "./a//b/", "..", Join("link/..", "b")} {
		if got, want := resolver.Resolve(path), Resolve(path); got != want {
			t.Errorf("%s gives %s, want %s", path, got, want)
		}
	}
	if got, want := Resolve(Join("link/..", "b")), Resolve("a/b"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
