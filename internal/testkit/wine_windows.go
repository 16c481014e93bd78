//go:build wine

package testkit

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// Wine 8 lacks the call with which os.RemoveAll deletes a file, and so no test
// could clear its folder. This switch, which Go keeps for its own tests, picks the
// older call. scripts/wine-test sets the tag and lets the linker reach it.
//
//go:linkname deleteTheOldWay internal/syscall/windows.TestDeleteatFallback
var deleteTheOldWay bool

func init() {
	deleteTheOldWay = true
	importRootsOnce()
}

// importRootsOnce keeps parallel tests from hanging. Wine copies the host's roots
// whenever a process opens the root store, and meanwhile makes other processes wait
// on a semaphore. If that process ends early, they wait for ever. While the semaphore
// exists Wine copies nothing, so after one copy this holds it, with room for all.
func importRootsOnce() {
	const room = 1 << 20
	Check(windows.CertCloseStore(Must(windows.CertOpenSystemStore(0, windows.StringToUTF16Ptr("ROOT"))), 0))
	name := windows.StringToUTF16Ptr("crypt32_root_semaphore")
	create := windows.NewLazySystemDLL("kernel32.dll").NewProc("CreateSemaphoreW")
	_, _, _ = create.Call(0, room, room, uintptr(unsafe.Pointer(name)))
}
