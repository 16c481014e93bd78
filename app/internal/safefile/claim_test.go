package safefile

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func finishedDraft(path string) *Draft {
	draft := kit.Must(NewDraft(path, Shared))
	kit.Must(draft.Write([]byte("new")))
	kit.Check(draft.Finish())
	return draft
}

func countIn(folder string) int { return len(kit.Must(os.ReadDir(folder))) }

// TestMain plays another process, which leaves drafts and waits to be killed.
func TestMain(m *testing.M) {
	top := os.Getenv("DRAFT_AND_WAIT_IN")
	if top == "" {
		m.Run()
		return
	}
	finishedDraft(filepath.Join(top, "one", "A.ttf"))
	finishedDraft(filepath.Join(top, "two", "A.ttf"))
	fmt.Println("ready")
	_, _ = io.Copy(io.Discard, os.Stdin)
}

func TestAnotherProcessesDraftsAreSweptOnlyOnceItIsDead(t *testing.T) {
	top := t.TempDir()
	folders := []string{filepath.Join(top, "one"), filepath.Join(top, "two")}
	for _, folder := range folders {
		kit.Check(os.Mkdir(folder, 0o755))
	}
	writer := exec.Command(kit.Must(os.Executable()))
	writer.Env = append(os.Environ(), "DRAFT_AND_WAIT_IN="+top)
	keepWaiting := kit.Must(writer.StdinPipe())
	defer func() { _ = keepWaiting.Close() }()
	said := bufio.NewReader(kit.Must(writer.StdoutPipe()))
	kit.Check(writer.Start())
	kit.Must(said.ReadString('\n'))

	sweepLeaves := func(want int) {
		t.Helper()
		for _, folder := range folders {
			Sweep(folder)
			if countIn(folder) != want {
				t.Errorf("want %d files, got %v", want, kit.Must(os.ReadDir(folder)))
			}
		}
	}
	sweepLeaves(2) // the draft and its marker
	kit.Check(writer.Process.Kill())
	_ = writer.Wait()
	sweepLeaves(0)
}

func TestLeftoversAreSweptThoughTheirProcessIDIsInUse(t *testing.T) {
	folder := t.TempDir()
	others := map[string][]byte{"notes.tmp": {}, ".fontseal-notes.tmp": {}, ".fontseal-1-A.ttf": {}}
	kit.WriteAll(folder, others)
	for _, name := range []string{"RELEASED", "MARKED", "MARKED-1", "UNMARKED-1"} {
		kit.Write(folder, fmt.Sprintf(".fontseal-%d-%s.tmp", os.Getpid(), name), nil)
	}
	Sweep(folder)
	if differing := kit.Differing(kit.FilesIn(folder), others); differing != nil {
		t.Errorf("wrongly kept or swept: %q", differing)
	}
}

func TestSweepingNeverTakesALiveDraft(t *testing.T) {
	folders := []string{t.TempDir(), t.TempDir()}
	var writers, sweepers sync.WaitGroup
	done := make(chan struct{})
	for _, folder := range folders {
		sweepers.Go(func() {
			for {
				select {
				case <-done:
					return
				default:
					Sweep(folder)
				}
			}
		})
		writers.Go(func() {
			for range 30 {
				if err := Write(filepath.Join(folder, "A.ttf"), nil, Shared); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	close(done)
	sweepers.Wait()
}

func TestAFinishedDraftWaitsForItsCommit(t *testing.T) {
	folder := t.TempDir()
	path := kit.Write(folder, "A.ttf", []byte("old"))
	kept := finishedDraft(path)
	dropped := finishedDraft(path)
	dropped.Discard()
	Sweep(folder)
	if string(kit.Read(path)) != "old" || string(kit.Read(kept.Path())) != "new" {
		t.Error("want the old file, and the draft beside it")
	}
	kit.Check(kept.Commit(nil))
	kept.Discard()
	if string(kit.Read(path)) != "new" || countIn(folder) != 1 {
		t.Errorf("want the new file alone, got %v", kit.Must(os.ReadDir(folder)))
	}
}
