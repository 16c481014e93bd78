package platform

import (
	"errors"
	"fmt"
	"unicode/utf16"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/fontseal/fontseal/internal/frontwindow"
)

var (
	shell32           = windows.NewLazySystemDLL("shell32.dll")
	browseForFolder   = shell32.NewProc("SHBrowseForFolderW")
	getPathFromIDList = shell32.NewProc("SHGetPathFromIDListEx")
	freeIDList        = shell32.NewProc("ILFree")

	comdlg32        = windows.NewLazySystemDLL("comdlg32.dll")
	getOpenFileName = comdlg32.NewProc("GetOpenFileNameW")
	getSaveFileName = comdlg32.NewProc("GetSaveFileNameW")
	dialogError     = comdlg32.NewProc("CommDlgExtendedError")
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

// The dialog library's dialogs have no owner, so they can hide behind the window that
// waits for them. These lie in front of it, and return "" if the user cancels.

// ChooseFolder asks for a folder, which the user may make.
func ChooseFolder(title string) (string, error) {
	end, err := startCOM()
	if err != nil {
		return "", fmt.Errorf("the folder dialog can't be shown (%w)", err)
	}
	defer end()

	name := make([]uint16, windows.MAX_LONG_PATH)
	info := browseInfo{
		owner:       frontwindow.Find(),
		displayName: &name[0],
		title:       windows.StringToUTF16Ptr(title),
		flags:       onlyRealFolders | withNewFolder,
	}
	item, _, _ := browseForFolder.Call(uintptr(unsafe.Pointer(&info)))
	if item == 0 {
		return "", nil
	}
	defer func() { _, _, _ = freeIDList.Call(item) }()
	ok, _, _ := getPathFromIDList.Call(item, uintptr(unsafe.Pointer(&name[0])), uintptr(len(name)), 0)
	if uint32(ok) == 0 {
		return "", errors.New("that is not a folder on a disk")
	}
	return windows.UTF16ToString(name), nil
}

// openFileName is OPENFILENAMEW. The fields that stay zero have no names.
type openFileName struct {
	size  uint32
	owner windows.HWND
	_     [3]uintptr // hInstance, lpstrFilter, lpstrCustomFilter
	_     [2]uint32  // nMaxCustFilter, nFilterIndex
	file  *uint16
	room  uint32
	_     uintptr // lpstrFileTitle
	_     uint32  // nMaxFileTitle
	_     uintptr // lpstrInitialDir
	title *uint16
	flags uint32
	_     [2]uint16  // nFileOffset, nFileExtension
	_     [5]uintptr // lpstrDefExt, lCustData, lpfnHook, lpTemplateName, pvReserved
	_     [2]uint32  // dwReserved, FlagsEx
}

const (
	askToOverwrite    = 0x0002 // OFN_OVERWRITEPROMPT
	hideReadOnlyBox   = 0x0004 // OFN_HIDEREADONLY
	keepWorkingFolder = 0x0008 // OFN_NOCHANGEDIR
	mustExist         = 0x1000 // OFN_FILEMUSTEXIST
)

// ChooseFile asks for a file that exists.
func ChooseFile(title string) (string, error) {
	return chooseFile(getOpenFileName, mustExist, title, "")
}

// ChooseDestination asks where to save a file, and suggests a name.
func ChooseDestination(title, name string) (string, error) {
	return chooseFile(getSaveFileName, askToOverwrite, title, name)
}

func chooseFile(show *windows.LazyProc, flags uint32, title, name string) (string, error) {
	end, err := startCOM()
	if err != nil {
		return "", fmt.Errorf("the file dialog can't be shown (%w)", err)
	}
	defer end()

	path := make([]uint16, windows.MAX_LONG_PATH)
	copy(path[:len(path)-1], utf16.Encode([]rune(name)))
	request := openFileName{
		size:  uint32(unsafe.Sizeof(openFileName{})),
		owner: frontwindow.Find(),
		file:  &path[0],
		room:  uint32(len(path)),
		title: windows.StringToUTF16Ptr(title),
		flags: flags | keepWorkingFolder | hideReadOnlyBox,
	}
	if ok, _, _ := show.Call(uintptr(unsafe.Pointer(&request))); uint32(ok) != 0 {
		return windows.UTF16ToString(path), nil
	}
	if code, _, _ := dialogError.Call(); uint32(code) != 0 {
		return "", fmt.Errorf("the file dialog failed with error %#x", uint32(code))
	}
	return "", nil
}
