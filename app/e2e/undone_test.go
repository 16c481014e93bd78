package e2e

import (
	"os"
	"testing"

	"github.com/fontseal/fontseal/app/internal/change/backup"
	"github.com/fontseal/fontseal/app/internal/profile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// testdata/undone-v1 is an action with a target, after Undo, with its paths made
// relative. It must never be edited or made anew.
func TestAVersion1UndoneActionCanBeRedone(t *testing.T) {
	folder := t.TempDir()
	kit.Check(os.CopyFS(folder, os.DirFS("testdata/undone-v1")))
	t.Chdir(folder)
	backups := backup.Store{Profile: profile.Profile{Data: "profile"}}
	action := backups.LastUndone()
	if action == nil || action.Name != "Seal" || action.Target != "Acme" {
		t.Fatalf("the action is %+v", action)
	}
	results := kit.Must(backups.Redo(t.Context(), action, func() {}))
	want := map[string][]byte{"Notes.txt": []byte("after\n"), "Created.txt": []byte("created\n")}
	if differing := kit.Differing(want, kit.FilesIn("Acme")); len(differing) > 0 {
		t.Errorf("%q were not redone: %v", differing, results)
	}
}
