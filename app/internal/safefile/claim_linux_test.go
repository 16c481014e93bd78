package safefile

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestFinishedDraftsInManyFoldersShareOneFileDescriptor(t *testing.T) {
	top := t.TempDir()
	before := countIn("/proc/self/fd")
	var drafts []*Draft
	for i := range 100 {
		folder := filepath.Join(top, fmt.Sprint(i/2))
		kit.Check(os.MkdirAll(folder, 0o755))
		drafts = append(drafts, finishedDraft(filepath.Join(folder, fmt.Sprint(i))))
	}
	if opened := countIn("/proc/self/fd") - before; opened > 3 { // Go's poller may have started
		t.Errorf("%d more files are open", opened)
	}
	for _, draft := range drafts {
		Sweep(filepath.Dir(draft.Path()))
		kit.Check(draft.Commit(nil))
	}
	if files := kit.FilesIn(top); len(files) != len(drafts) {
		t.Errorf("%d drafts left %d files", len(drafts), len(files))
	}
}
