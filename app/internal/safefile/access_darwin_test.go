package safefile

import (
	"strings"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestTheMacAccessListIsKept(t *testing.T) {
	for _, entry := range []string{"", "everyone deny execute"} {
		folder := t.TempDir()
		path := kit.Write(folder, "font", []byte("old"))
		if entry != "" {
			kit.Run(t, "", "/bin/chmod", "+a", entry, path)
		}
		kit.Run(t, "", "/bin/chmod", "+a", "everyone allow write,file_inherit", folder)
		entries := func() string {
			_, after, _ := strings.Cut(string(kit.Run(t, "", "/bin/ls", "-le", path)), "\n")
			return after
		}
		before := entries()
		kit.Check(Write(path, []byte("new"), Shared))
		if after := entries(); after != before || !strings.Contains(after, entry) {
			t.Errorf("the list was %q and is %q", before, after)
		}
	}
}
