package safefile

import (
	"os"

	"golang.org/x/sys/windows"
)

// IDOf returns the identity of what is at a path, if anything is.
func IDOf(path string) (ID, bool) {
	file, err := os.Open(path)
	if err != nil {
		return ID{}, false
	}
	defer func() { _ = file.Close() }()
	var info windows.ByHandleFileInformation
	err = windows.GetFileInformationByHandle(windows.Handle(file.Fd()), &info)
	return ID{uint64(info.VolumeSerialNumber), uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)}, err == nil
}

// mayWrite leaves it to the read-only attribute, which shows in a file's mode.
func mayWrite(string) bool { return true }
