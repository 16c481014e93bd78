package safefile

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestWriteKeepsAttributesAndTheAccessList(t *testing.T) {
	dir := t.TempDir()
	listed := kit.Write(dir, "listed", nil)
	unlisted := kit.Write(dir, "unlisted", nil)
	kit.Run(t, dir, "setfacl", "-m", "u:nobody:rw,g::---", listed)
	kit.Run(t, dir, "setfacl", "-d", "-m", "u:daemon:rwx", dir) // which a new file would inherit
	kit.Check(unix.Setxattr(listed, "user.tags", []byte("final"), 0))
	kit.Check(unix.Setxattr(listed, "user.empty", nil, 0))
	rights := func() string {
		return string(kit.Run(t, dir, "getfacl", "listed", "unlisted")) + string(kit.Run(t, dir, "getfattr", "-d", "listed"))
	}
	before := rights()
	kit.Check(errors.Join(Write(listed, []byte("new"), Shared), Write(unlisted, []byte("new"), Shared)))
	if after := rights(); after != before || !strings.Contains(after, "final") {
		t.Errorf("before:\n%safter:\n%s", before, after)
	}
}
