package safefile

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/sys/windows"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

func commit(path string, allowed func() error) error {
	draft := kit.Must(NewDraft(path, Shared))
	defer draft.Discard()
	kit.Must(draft.Write([]byte("new")))
	return draft.Commit(allowed)
}

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, files := kit.Read(path), kit.Must(os.ReadDir(filepath.Dir(path))); string(got) != want || len(files) != 1 {
		t.Errorf("the file holds %q, want %q; its folder has %v", got, want, files)
	}
}

func TestAFileThatIsOpenForAMomentIsReplaced(t *testing.T) {
	path := kit.Write(t.TempDir(), "font", []byte("old"))
	reader := kit.Must(os.Open(path))
	tries := 0
	err := commit(path, func() error {
		tries++
		if tries == 2 {
			return reader.Close()
		}
		return nil
	})
	if err != nil || tries < 2 {
		t.Errorf("got %v after %d tries", err, tries)
	}
	holds(t, path, "new")
}

func TestWhatIsSavedDuringTheWaitIsKept(t *testing.T) {
	path := kit.Write(t.TempDir(), "font", []byte("old"))
	editor := kit.Must(os.OpenFile(path, os.O_WRONLY, 0))
	saved := false
	err := commit(path, func() error {
		if saved {
			kit.Check(editor.Close())
			return ErrChanged
		}
		saved = true
		_, err := editor.WriteString("saved")
		return err
	})
	if !errors.Is(err, ErrChanged) {
		t.Errorf("got %v", err)
	}
	holds(t, path, "saved")
}

func TestAFileThatStaysOpenIsNamedAsTheCause(t *testing.T) {
	path := kit.Write(t.TempDir(), "font", []byte("old"))
	reader := kit.Must(os.Open(path))
	defer func() { _ = reader.Close() }()
	for _, allowed := range []func() error{nil, func() error { return nil }} {
		start := time.Now()
		if err := commit(path, allowed); !errors.Is(err, errBusy) || time.Since(start) < busyPatience {
			t.Errorf("got %v after %v", err, time.Since(start))
		}
		holds(t, path, "old")
	}
}

func TestAReadOnlyFileIsNotTakenForAnOpenOne(t *testing.T) {
	path := kit.Write(t.TempDir(), "font", []byte("old"))
	kit.Check(os.Chmod(path, 0o444))
	defer func() { _ = os.Chmod(path, 0o644) }()
	if err := whileBusy(path, func() error { return windows.ERROR_ACCESS_DENIED }); !errors.Is(err, ErrReadOnly) {
		t.Errorf("got %v", err)
	}
}

func TestTheAccessListIsKept(t *testing.T) {
	user := kit.Must(windows.GetCurrentProcessToken().GetTokenUser()).User.Sid.String()
	for name, others := range map[string]string{"narrower": "", "wider": "(A;;FA;;;WD)"} {
		t.Run(name, func(t *testing.T) {
			path := kit.Write(t.TempDir(), "font", []byte("old"))
			usual := kit.Must(accessList(path)).String()
			list, _, err := kit.Must(windows.SecurityDescriptorFromString("D:(A;;FA;;;" + user + ")" + others)).DACL()
			kit.Check(err)
			kit.Check(windows.SetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION|windows.PROTECTED_DACL_SECURITY_INFORMATION, nil, nil, list, nil))
			before := kit.Must(accessList(path)).String()
			if before == usual && others == "" {
				t.Skip("Wine can't give a file fewer rights than its folder hands down")
			}
			kit.Check(commit(path, nil))
			if after := kit.Must(accessList(path)).String(); after != before || before == usual {
				t.Errorf("the list was %s and is %s; a new file's is %s", before, after, usual)
			}
			holds(t, path, "new")
		})
	}
}
