package platform

import (
	"errors"
	"fmt"
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/fontseal/fontseal/internal/frontwindow"
)

var (
	shell32           = windows.NewLazySystemDLL("shell32.dll")
	browseForFolder   = shell32.NewProc("SHBrowseForFolderW")
	getPathFromIDList = shell32.NewProc("SHGetPathFromIDListEx")
	freeIDList        = shell32.NewProc("ILFree")
)

// browseInfo is BROWSEINFOW.
type browseInfo struct {
	owner              windows.HWND
	root               uintptr
	displayName, title *uint16
	flags              uint32
	callback, argument uintptr
	image              int32
}

const (
	onlyRealFolders = 0x01 // BIF_RETURNONLYFSDIRS
	withNewFolder   = 0x40 // BIF_NEWDIALOGSTYLE, which needs COM
)

// ChooseFolder shows the folder dialog in front of the program's window, and
// returns "" if the user cancels. The dialog library's starts no COM and has no
// owner, so it can hide behind the window that waits for it.
func ChooseFolder(title string) (string, error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	const alreadyStarted = windows.Errno(windows.S_FALSE)
	if err := windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE); err != nil && !errors.Is(err, alreadyStarted) {
		return "", fmt.Errorf("the folder dialog can't be shown (%w)", err)
	}
	defer windows.CoUninitialize()

	name := make([]uint16, windows.MAX_LONG_PATH)
	info := browseInfo{owner: frontwindow.Find(), displayName: &name[0], title: windows.StringToUTF16Ptr(title), flags: onlyRealFolders | withNewFolder}
	item, _, _ := browseForFolder.Call(uintptr(unsafe.Pointer(&info)))
	if item == 0 {
		return "", nil
	}
	defer func() { _, _, _ = freeIDList.Call(item) }()
	if ok, _, _ := getPathFromIDList.Call(item, uintptr(unsafe.Pointer(&name[0])), uintptr(len(name)), 0); uint32(ok) == 0 {
		return "", errors.New("that is not a folder on a disk")
	}
	return windows.UTF16ToString(name), nil
}
