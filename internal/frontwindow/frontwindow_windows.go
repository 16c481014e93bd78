// Package frontwindow finds the window that should own a dialog which Windows
// shows for us. A dialog without an owner can open behind the window that waits for it.
package frontwindow

import "golang.org/x/sys/windows"

var (
	findWindow    = windows.NewLazySystemDLL("user32.dll").NewProc("FindWindowExW")
	consoleWindow = windows.NewLazySystemDLL("kernel32.dll").NewProc("GetConsoleWindow")
)

// Find returns the foremost of this process's visible windows, or else its
// console's, or else 0.
func Find() windows.HWND {
	for window := next(0); window != 0; window = next(window) {
		var process uint32
		_, _ = windows.GetWindowThreadProcessId(window, &process)
		if process == windows.GetCurrentProcessId() && windows.IsWindowVisible(window) {
			return window
		}
	}
	console, _, _ := consoleWindow.Call()
	return windows.HWND(console)
}

// next returns the top-level window behind another, or the foremost for 0.
func next(window windows.HWND) windows.HWND {
	behind, _, _ := findWindow.Call(0, uintptr(window), 0, 0)
	return windows.HWND(behind)
}
