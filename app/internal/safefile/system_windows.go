package safefile

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE

func isDiskFull(err error) bool {
	return errors.Is(err, windows.ERROR_DISK_FULL) || errors.Is(err, windows.ERROR_HANDLE_DISK_FULL)
}

func isReadOnlyDisk(err error) bool { return errors.Is(err, windows.ERROR_WRITE_PROTECT) }

// isNoName reports whether no file can have the name, as with a wildcard that
// matched nothing.
func isNoName(err error) bool { return errors.Is(err, windows.ERROR_INVALID_NAME) }

func numberedID(path string) (ID, error) {
	file, err := os.Open(path)
	if err != nil {
		return ID{}, err
	}
	defer func() { _ = file.Close() }()
	var info windows.ByHandleFileInformation
	err = windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info)
	return ID{device: uint64(info.VolumeSerialNumber), number: uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)}, err
}

// mayWrite leaves it to the read-only attribute, which shows in a file's mode.
func mayWrite(string) bool { return true }

// On a folder, these two rights are FILE_ADD_FILE and FILE_ADD_SUBDIRECTORY. The top
// of C: grants most users the second alone.
func mayAddFile(folder string) error   { return refusalOf(folder, windows.FILE_WRITE_DATA) }
func mayAddFolder(folder string) error { return refusalOf(folder, windows.FILE_APPEND_DATA) }

// refusalOf returns an error only where a right is plainly refused.
func refusalOf(folder string, right uint32) error {
	err := askFor(folder, right)
	if errors.Is(err, windows.ERROR_ACCESS_DENIED) || isReadOnlyDisk(err) {
		return err
	}
	return nil
}

// askFor opens a file or a folder with a right, and closes it unchanged.
func askFor(path string, right uint32) error {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	handle, err := windows.CreateFile(name, right, shareAll, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
	if err != nil {
		return err
	}
	return windows.CloseHandle(handle)
}
