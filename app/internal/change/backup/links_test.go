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
	results := kit.Must(undo(s))
	if string(kit.Read(path)) != "first" {
		t.Errorf("got %v", results)
	}
}

func TestAProgramThatHasTheFileOpenSpoilsNoBackup(t *testing.T) {
	kit.NeedUnix(t, "replacing an open file")
	s, path := setUp(t)
	editor := kit.Must(os.OpenFile(path, os.O_WRONLY, 0))
	change(s, "Sign", path, "signed")
	kit.Must(editor.WriteString("new work"))
	kit.Check(editor.Close())
	results := kit.Must(undo(s))
	if string(kit.Read(path)) != "first" {
		t.Errorf("got %v", results)
	}
}

func TestAFileThatIsGoneIsPutBack(t *testing.T) {
	s, path := setUp(t)
	change(s, "Seal", path, "the next release")
	kit.Check(os.Rename(path, path+" 1.1"))
	results := kit.Must(undo(s))
	if string(kit.Read(path)) != "first" {
		t.Errorf("got %v", results)
	}
}

func TestASpoiltEntryNeitherHoldsUpUndoNorLosesItsOriginal(t *testing.T) {
	for _, spoilt := range [][]byte{nil, make([]byte, 300)} {
		s, _ := setUp(t)
		folder := kit.WriteAll(t.TempDir(), map[string][]byte{"a": []byte("old a"), "b": []byte("old b")})
		changeAll(s, "", folder, map[string]string{"a": "new", "b": "new"})
		kit.Write(s.Last().folder, "00001"+entryExt, spoilt)
		results := kit.Must(undo(s))
		kept := kit.Must(filepath.Glob(filepath.Join(s.Folder(), "*", "00001-a")))
		if results[0].Err == nil || string(kit.Read(kept[0])) != "old a" || string(kit.Read(folder, "b")) != "old b" {
			t.Errorf("got %v", results)
		}
		if s.Last() != nil {
			t.Error("the action is still to undo")
		}
	}
}
