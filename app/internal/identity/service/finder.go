package service

import (
	"os"
	"runtime"
)

// FinderHint ends a message that asks for variables to be set. It is "" unless
// the program was started from the Finder or the Dock, and so by process 1.
func FinderHint() string {
	if runtime.GOOS != "darwin" || os.Getppid() != 1 {
		return ""
	}
	return "; your shell's variables don't reach an app started from the Finder, so to use them start FontSeal.app/Contents/MacOS/fontseal in Terminal"
}
