package platform

import (
	"path/filepath"
	"runtime"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/fontseal/fontseal/internal/frontwindow"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

//go:uintptrescapes
func user32(name string, args ...uintptr) uintptr {
	result, _, _ := windows.NewLazySystemDLL("user32.dll").NewProc(name).Call(args...)
	return result
}

func TestEachDialogBelongsToTheWindow(t *testing.T) {
	const (
		visible, getOwner, remove = 0x10CF0000, 4, 1 // WS_VISIBLE|WS_OVERLAPPEDWINDOW, GW_OWNER, PM_REMOVE
		command, ok, cancel       = 0x111, 1, 2      // WM_COMMAND, IDOK, IDCANCEL
		newFolderButton           = 0x3746
	)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	window := user32("CreateWindowExW", 0, uintptr(unsafe.Pointer(windows.StringToUTF16Ptr("STATIC"))), 0, visible, 0, 0, 400, 300, 0, 0, 0, 0)
	if window == 0 {
		kit.Skip(t, "a display")
	}
	defer user32("DestroyWindow", window)
	until := func(what string, holds func() bool) {
		for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
			var message [8]uintptr
			for user32("PeekMessageW", uintptr(unsafe.Pointer(&message)), 0, 0, 0, remove) != 0 {
				user32("DispatchMessageW", uintptr(unsafe.Pointer(&message)))
			}
			if time.Now().After(deadline) {
				t.Fatalf("gave up waiting for %s", what)
			}
		}
	}

	folder := func() (string, error) { return ChooseFolder("Choose") }
	file := func() (string, error) { return ChooseFile("Choose") }
	suggested := filepath.Join(kit.TempDir(t), "Шрифт.zip")
	destination := func() (string, error) { return ChooseDestination("Choose", suggested) }
	for _, c := range []struct {
		name   string
		choose func() (string, error)
		button uintptr
	}{
		{"folder", folder, ok},
		{"folder", folder, cancel},
		{"file", file, cancel},
		{"destination", destination, ok},
	} {
		chosen := make(chan string, 1)
		go func() { chosen <- kit.Must(c.choose()) }()
		var dialog uintptr
		until("the dialog", func() bool {
			dialog = uintptr(frontwindow.Find())
			return dialog != window
		})
		if user32("GetWindow", dialog, getOwner) != window || uint32(user32("IsWindowEnabled", window)) != 0 {
			t.Errorf("the window does not wait for the %s dialog", c.name)
		}
		if c.name == "folder" && !windows.IsWindowVisible(windows.HWND(user32("GetDlgItem", dialog, newFolderButton))) {
			t.Error("the dialog can't make a folder")
		}
		user32("PostMessageW", dialog, command, c.button, 0)
		until("the answer", func() bool { return len(chosen) > 0 })
		path := <-chosen
		if (path != "") != (c.button == ok) || c.name == "destination" && path != suggested {
			t.Errorf("button %d of the %s dialog chose %q", c.button, c.name, path)
		}
	}
}
