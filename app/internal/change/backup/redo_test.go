package backup

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fontseal/fontseal/app/internal/profile"
	"github.com/fontseal/fontseal/app/internal/safefile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func sumOf(content string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(content))) }

func redo(s Store) ([]Restored, error) {
	return s.Redo(context.Background(), s.LastUndone(), func() {})
}

// changeAll writes files in a folder as one action. target may be empty.
func changeAll(s Store, target, folder string, files map[string]string) {
	action := kit.Must(s.Begin("Seal"))
	defer action.End()
	if target != "" {
		kit.Check(action.SetTarget(target))
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		kit.Must(action.Keep(Change{Path: safefile.Resolve(filepath.Join(folder, name)), After: sumOf(files[name])}))
		kit.Check(safefile.MakeFolder(filepath.Dir(filepath.Join(folder, name)), safefile.Shared))
		kit.Check(safefile.Write(filepath.Join(folder, name), []byte(files[name]), safefile.Shared))
	}
}

func TestUndoAndRedoWalkThroughTheStatesThatThereWere(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 1))
	s := Store{profile.Profile{Data: t.TempDir()}}
	folder := t.TempDir()
	states := []map[string][]byte{kit.FilesIn(folder)}
	at := 0
	for step := range 60 {
		switch choice := random.IntN(5); {
		case choice < 2 && at > 0:
			kit.Must(undo(s))
			at--
		case choice < 4 && at < len(states)-1:
			kit.Must(redo(s))
			at++
		default:
			files := map[string]string{}
			for range 2 {
				files[fmt.Sprint("font", random.IntN(12))] = fmt.Sprint("step ", step)
			}
			changeAll(s, folder, folder, files)
			at++
			states = append(states[:at], kit.FilesIn(folder))
		}
		if differing := kit.Differing(states[at], kit.FilesIn(folder)); len(differing) > 0 {
			t.Fatalf("step %d: %q are not as they were in state %d", step, differing, at)
		}
		if (s.Last() != nil) != (at > 0) || (s.LastUndone() != nil) != (at < len(states)-1) {
			t.Fatalf("step %d: in state %d of %d, Undo has %v and Redo has %v", step, at, len(states), s.Last(), s.LastUndone())
		}
	}
}

func TestRedoLeavesNewWorkAlone(t *testing.T) {
	s, path := setUp(t)
	change(s, "Sign", path, "signed")
	kit.Must(undo(s))
	kit.Check(os.WriteFile(path, []byte("new work"), 0o644))
	results := kit.Must(redo(s))
	if results[0].Err == nil || string(kit.Read(path)) != "new work" || s.Last() != nil || s.LastUndone() != nil {
		t.Errorf("got %v", results)
	}
}

func TestAnActionCanBeUndoneInPartMoreThanOnce(t *testing.T) {
	s, _ := setUp(t)
	folder := t.TempDir()
	changeAll(s, "", folder, map[string]string{"a": "1", "b": "1", "c": "1"})
	for _, name := range []string{"a", "b"} {
		kit.Write(folder, name, []byte("new work"))
		kit.Must(undo(s))
		kit.Must(redo(s))
	}
	if got := s.Last().Paths; len(got) != 1 || string(kit.Read(folder, "c")) != "1" {
		t.Errorf("%q are left to undo", got)
	}
}

func TestAnUndoInTwoGoesIsOneRedo(t *testing.T) {
	s, _ := setUp(t)
	folder := t.TempDir()
	changeAll(s, folder, folder, map[string]string{"a": "1", "b": "1"})
	ctx, cancel := context.WithCancel(t.Context())
	kit.Must(s.Undo(ctx, s.Last(), cancel))
	s.prune(time.Now(), 1)
	kit.Must(undo(s))
	kit.Must(redo(s))
	if len(kit.FilesIn(folder)) != 2 || s.LastUndone() != nil {
		t.Errorf("Redo gave %q", kit.FilesIn(folder))
	}
}

func TestRedoGivesACreatedFileItsPermissionsBack(t *testing.T) {
	kit.NeedUnix(t, "a program's permissions")
	s, _ := setUp(t)
	path := filepath.Join(t.TempDir(), "install.sh")
	change(s, "Seal", path, "#!/bin/sh")
	kit.Check(os.Chmod(path, 0o700))
	kit.Must(undo(s))
	kit.Must(redo(s))
	if mode := kit.Must(os.Stat(path)).Mode(); mode != 0o700 {
		t.Errorf("its mode is %v", mode)
	}
}

func TestAnActionIsPlacedByItsTargetOrElseByItsFiles(t *testing.T) {
	for _, c := range []struct {
		target string
		files  []string
		want   string
	}{
		{"Acme", []string{"Acme/OTF/a"}, "Acme"},
		{"", []string{"Acme/OTF/a"}, "Acme/OTF/a"},
		{"", []string{"Acme/OTF/a", "Acme/OTF/ab"}, "Acme/OTF"},
		{"", []string{"Acme/OTF/a", "Acme/OTF2/a"}, "Acme"},
	} {
		s, _ := setUp(t)
		folder := safefile.Resolve(t.TempDir())
		files := map[string]string{}
		for _, name := range c.files {
			files[name] = "signed"
		}
		if c.target != "" {
			c.target = filepath.Join(folder, c.target)
		}
		changeAll(s, c.target, folder, files)
		done := s.Last().Place()
		kit.Must(undo(s))
		if want := filepath.Join(folder, c.want); done != want || s.LastUndone().Place() != want {
			t.Errorf("%q: got %s, and %s once undone; want %s", c.files, done, s.LastUndone().Place(), want)
		}
	}
}

func TestAnActionThatWroteNothingLeavesNoTrace(t *testing.T) {
	s, path := setUp(t)
	change(s, "Sign", path, "signed")
	kit.Must(undo(s))
	changeAll(s, path, "", nil)
	if len(foldersIn(s.Folder())) > 0 || s.LastUndone() == nil {
		t.Errorf("the backups are %q", s.allFolders())
	}
}

func TestTheCopyNearestToWhatWasSignedComesFirst(t *testing.T) {
	s, path := setUp(t)
	for _, content := range []string{"signed", "stamped", "signed again"} {
		change(s, "Sign", path, content)
	}
	for _, c := range []struct {
		path, sum string
		want      []string
	}{
		{path, sumOf("signed"), []string{"signed", "first", "stamped"}},
		{path, "", []string{"stamped", "signed", "first"}},
		{"moved away", sumOf("signed again"), []string{"stamped"}},
		{"moved away", "", nil},
	} {
		var got []string
		for _, found := range s.Copies(c.path, c.sum) {
			got = append(got, string(kit.Must(found.Read(100))))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	damaged := s.Copies(path, "")[0]
	kit.Check(os.WriteFile(damaged.File, []byte("rot"), 0o600))
	if _, err := damaged.Read(100); err == nil {
		t.Error("a damaged copy was read")
	}
}
