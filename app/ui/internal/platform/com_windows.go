package platform

import (
	"errors"
	"runtime"

	"golang.org/x/sys/windows"
)

// startCOM readies the goroutine's thread for the shell's dialogs, until end is called.
func startCOM() (end func(), err error) {
	const alreadyStarted = windows.Errno(windows.S_FALSE)
	runtime.LockOSThread()
	err = windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE)
	if err != nil && !errors.Is(err, alreadyStarted) {
		runtime.UnlockOSThread()
		return nil, err
	}
	return func() {
		windows.CoUninitialize()
		runtime.UnlockOSThread()
	}, nil
}
