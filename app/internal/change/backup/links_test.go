package backup

import (
	"os"
	"path/filepath"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestEditingAFileByItsOtherNameSpoilsNoBackup(t *testing.T) {
	s, path := setUp(t)
	other := filepath.Join(t.TempDir(), "other")
	kit.Check(os.Link(path, other))
	change(s, "Sign", path, "signed")
	kit.Check(os.WriteFile(other, []byte("new work"), 0o644))
	if results := kit.Must(undo(s)); string(kit.Read(path)) != "first" {
		t.Errorf("got %v", results)
	}
}

func TestAFileThatIsGoneIsPutBack(t *testing.T) {
	s, path := setUp(t)
	change(s, "Seal", path, "the next release")
	kit.Check(os.Rename(path, path+" 1.1"))
	if results := kit.Must(undo(s)); string(kit.Read(path)) != "first" {
		t.Errorf("got %v", results)
	}
}

func TestAnEntryThatAKillLeftEmptyDoesNotHoldUpUndo(t *testing.T) {
	s, path := setUp(t)
	change(s, "Sign", path, "signed")
	kit.Write(s.Last().folder, "00002"+entryExt, nil)
	if results := kit.Must(undo(s)); len(results) != 1 || string(kit.Read(path)) != "first" || s.Last() != nil {
		t.Errorf("got %v", results)
	}
}
