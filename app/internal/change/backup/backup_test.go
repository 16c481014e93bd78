package backup

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func change(s Store, name, path, content string) {
	action := kit.Must(s.Begin(name))
	defer action.End()
	kit.Must(action.Keep(Change{Path: safefile.Resolve(path), After: sumOf(content)}))
	kit.Check(safefile.Write(path, []byte(content), 0o644))
}

func undo(s Store) ([]Restored, error) { return s.Undo(context.Background(), s.Last(), func() {}) }

func setUp(t *testing.T) (Store, string) {
	return Store{profile.Profile{Data: t.TempDir()}}, kit.Write(t.TempDir(), "caf\xE9.entry", []byte("first"))
}

func TestUndoGoesBackOneActionAtATime(t *testing.T) {
	s, path := setUp(t)
	change(s, "Repair", path, "second")
	change(s, "Sign", path, "third")
	for _, want := range [][2]string{{"Sign", "second"}, {"Repair", "first"}} {
		last := s.Last()
		if results := kit.Must(undo(s)); last.Name != want[0] || results[0].Err != nil || string(kit.Read(path)) != want[1] {
			t.Fatalf("undoing %s gave %v and %q", last.Name, results, kit.Read(path))
		}
	}
	if s.Last() != nil {
		t.Error("something is left to undo")
	}
}

func TestAFileChangedSinceIsLeftAndItsOriginalKept(t *testing.T) {
	s, path := setUp(t)
	change(s, "Sign", path, "signed")
	kit.Check(os.WriteFile(path, []byte("new work"), 0o644))
	results := kit.Must(undo(s))
	kept := kit.Must(filepath.Glob(filepath.Join(s.Folder(), "*", "00001-*")))
	if results[0].Err == nil || string(kit.Read(path)) != "new work" || string(kit.Read(kept[0])) != "first" || s.Last() != nil {
		t.Errorf("got %v", results)
	}
}

func TestADamagedBackupIsNotRestored(t *testing.T) {
	s, path := setUp(t)
	change(s, "Sign", path, "signed")
	kit.Check(os.WriteFile(kit.Must(filepath.Glob(filepath.Join(s.Folder(), "*", "00001-*")))[0], []byte("rot"), 0o600))
	if results := kit.Must(undo(s)); results[0].Err == nil || string(kit.Read(path)) != "signed" {
		t.Errorf("got %v", results)
	}
}

func TestNothingIsUndoneOrPrunedUnderARunningAction(t *testing.T) {
	s, path := setUp(t)
	running := kit.Must(s.Begin("Sign"))
	kit.Must(running.Keep(Change{Path: safefile.Resolve(path), After: sumOf("never written")}))
	s.prune(time.Now().Add(2*MaxAge), 0)
	if _, err := undo(s); err == nil || !strings.Contains(err.Error(), "another copy") {
		t.Errorf("got %v", err)
	}
	running.End()
	if results := kit.Must(undo(s)); results[0].Err != nil || string(kit.Read(path)) != "first" {
		t.Errorf("an action cut short before its write gives %v", results)
	}
}

func TestPruningKeepsToTheLimits(t *testing.T) {
	s, path := setUp(t)
	for _, name := range []string{"A", "B", "C"} {
		change(s, name, path, name)
	}
	s.prune(time.Now(), 1<<20)
	if len(s.allFolders()) != 3 {
		t.Error("backups within the limits were dropped")
	}
	s.prune(time.Now(), 1)
	if len(s.allFolders()) != 1 || s.Last().Name != "C" {
		t.Error("past the size, want only the last action")
	}
	s.prune(time.Now().Add(MaxAge+time.Hour), MaxSize)
	if s.Last() != nil {
		t.Error("past the age, want nothing")
	}
}

func TestACancelledUndoCanBeFinishedLater(t *testing.T) {
	s, one := setUp(t)
	_, other := setUp(t)
	action := kit.Must(s.Begin("Sign"))
	for _, path := range []string{one, other} {
		kit.Must(action.Keep(Change{Path: safefile.Resolve(path), After: sumOf("signed")}))
		kit.Check(safefile.Write(path, []byte("signed"), 0o644))
	}
	action.End()
	ctx, cancel := context.WithCancel(t.Context())
	kit.Must(s.Undo(ctx, s.Last(), cancel))
	if string(kit.Read(one)) != "first" || string(kit.Read(other)) != "signed" {
		t.Fatal("Undo did not stop after one file")
	}
	kit.Must(undo(s))
	if string(kit.Read(other)) != "first" || s.Last() != nil {
		t.Error("the rest was not undone")
	}
}
