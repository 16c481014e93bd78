package source

import (
	"path/filepath"
	"testing"

	"github.com/fontseal/fontseal/app/internal/safefile"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestOnlyTheExceptedFolderIsSkippedOnADriveWithoutFileIDs(t *testing.T) {
	t.Cleanup(safefile.SimulateNoFileIDs())
	font := kit.Font(kit.Tables()...)
	top := kit.WriteAll(t.TempDir(), map[string][]byte{"out/A.ttf": font, "more/out/A.ttf": font})
	found := Search{Except: filepath.Join(top, "out")}.Find(t.Context(), []string{top})
	if len(found.Inputs) != 1 || filepath.ToSlash(found.Inputs[0].Relative) != "more/out/A.ttf" {
		t.Errorf("found %+v", found.Inputs)
	}
}
