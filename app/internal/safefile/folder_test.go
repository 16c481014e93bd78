package safefile

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestCheckFolderForeseesWhatAWriteMeets(t *testing.T) {
	top := t.TempDir()
	t.Chdir(top)
	kit.Write("", "file", nil)
	kit.Check(os.Mkdir("closed", 0o555)) // but not to root, or on Windows
	paths := []string{".", "new/and/deep", "file", "file/below", "closed", "closed/below"}
	foreseen := map[string]error{}
	for _, path := range paths {
		foreseen[path] = CheckFolder(path)
	}
	if countIn(top) != 2 || countIn("closed") != 0 {
		t.Error("the check wrote something")
	}
	for _, path := range paths {
		met := MakeFolder(path, Shared)
		if met == nil {
			met = Write(filepath.Join(path, "A.ttf"), nil, Shared)
		}
		sameWords := fmt.Sprint(met) == fmt.Sprint(foreseen[path]) || runtime.GOOS == "windows"
		if (met == nil) != (foreseen[path] == nil) || !sameWords {
			t.Errorf("%s: foresaw %v, met %v", path, foreseen[path], met)
		}
	}
}

func TestNotEvenRootCanWriteInProc(t *testing.T) {
	kit.NeedLinux(t, "/proc")
	if err := CheckFolder("/proc/fonts"); fmt.Sprint(err) != readOnlyFolder {
		t.Errorf("got %v", err)
	}
}
