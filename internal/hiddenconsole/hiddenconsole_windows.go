// Package hiddenconsole keeps a console from appearing on Windows when a library
// starts a program.
package hiddenconsole

import (
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	kernel32         = windows.NewLazySystemDLL("kernel32.dll")
	attachConsole    = kernel32.NewProc("AttachConsole")
	consoleProcesses = kernel32.NewProc("GetConsoleProcessList")

	attaching sync.Mutex
)

// Attach gives a program that has no console one without a window, which the
// programs that it starts then share. Azure's and AWS's libraries start cmd.exe
// with no way to hide it. If this fails, the worst that happens is that it shows.
func Attach() {
	attaching.Lock()
	defer attaching.Unlock()
	system, err := windows.GetSystemDirectory()
	if err != nil || hasConsole() {
		return
	}
	// AllocConsole would show its window, so borrow the console of a hidden child.
	child := exec.Command(filepath.Join(system, "cmd.exe"), "/d")
	child.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
	input, inputErr := child.StdinPipe()
	output, outputErr := child.StdoutPipe()
	if inputErr != nil || outputErr != nil || child.Start() != nil {
		return
	}
	_, _ = output.Read(make([]byte, 1)) // it has its console by the time it prints
	_, _, _ = attachConsole.Call(uintptr(child.Process.Pid))
	_ = input.Close()
	_ = child.Process.Kill()
	_ = child.Wait()
}

func hasConsole() bool {
	var first uint32
	count, _, _ := consoleProcesses.Call(uintptr(unsafe.Pointer(&first)), 1)
	return uint32(count) > 0
}
