package safefile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// droppedDraft is the draft for a file that a failed rename has removed.
func droppedDraft(t *testing.T) (draft *Draft, path string) {
	path = kit.Write(t.TempDir(), "A.ttf", []byte("old"))
	draft = kit.Must(NewDraft(path, Shared))
	kit.Must(draft.Write([]byte("new")))
	kit.Check(errors.Join(draft.Finish(), os.Remove(path)))
	return draft, path
}

func TestAFileThatARenameDroppedGetsItsNewVersion(t *testing.T) {
	draft, path := droppedDraft(t)
	err := draft.rescue(errors.New("the share failed"))
	if left := kit.FilesIn(filepath.Dir(path)); err != nil || len(left) != 1 || string(left["A.ttf"]) != "new" {
		t.Errorf("got %v and %q", err, left)
	}
}

func TestANewVersionThatCannotTakeItsPlaceIsNotDiscarded(t *testing.T) {
	for _, temporary := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing")} {
		draft, path := droppedDraft(t)
		kit.Check(os.Mkdir(path, 0o755))
		t.Setenv("TMPDIR", temporary)
		t.Setenv("TMP", temporary)
		err := draft.rescue(errors.New("the share failed"))
		draft.Discard()
		_, rescued, _ := strings.Cut(err.Error(), "its new version is ")
		if string(kit.Read(rescued)) != "new" {
			t.Errorf("got %v", err)
		}
	}
}
