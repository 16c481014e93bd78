package hiddenconsole

import (
	"os"
	"os/exec"
	"syscall"
	"testing"

	"golang.org/x/sys/windows"
)

// The test runs itself without a console, as the window is run, and that copy runs
// itself as a library would run cmd.exe.
func TestAProgramThatALibraryStartsShowsNoConsole(t *testing.T) {
	const variable = "FONTSEAL_TEST_ROLE"
	run := func(role string, flags uint32) {
		command := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		command.Env = append(os.Environ(), variable+"="+role)
		command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: flags}
		if out, err := command.CombinedOutput(); err != nil {
			t.Fatalf("as the %s: %v\n%s", role, err, out)
		}
	}
	switch os.Getenv(variable) {
	case "window":
		if hasConsole() {
			t.Fatal("there is a console from the start")
		}
		Attach()
		if !hasConsole() {
			t.Fatal("there is no console to share")
		}
		run("helper", 0)
	case "helper":
		window, _, _ := kernel32.NewProc("GetConsoleWindow").Call()
		if windows.IsWindowVisible(windows.HWND(window)) {
			t.Error("a console is on show")
		}
	default:
		run("window", windows.DETACHED_PROCESS)
	}
}
