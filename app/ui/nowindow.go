package ui

import (
	"fmt"
	"os"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
	"github.com/sqweek/dialog"
)

const (
	useCommandLine = `The command line needs none: run "fontseal-cli help". ` +
		`It comes with FontSeal, and "make cli" builds it.`

	noDisplay = "FontSeal can't open its window: there is no display with OpenGL.\n" + useCommandLine

	noOpenGL = "FontSeal can't open its window, because this display has no OpenGL. " +
		"Remote desktops and virtual machines often lack it.\n\n" + useCommandLine

	// messageTime is how long the message waits to be read, so that a run which
	// nobody is watching still ends.
	messageTime = 30 * time.Second
)

// isOnScreen reports whether the system made a window that has been shown. Fyne only
// logs a failure, and runs on.
func isOnScreen(w fyne.Window) bool {
	made := true
	if native, ok := w.(driver.NativeWindow); ok {
		native.RunNative(func(context any) {
			switch context {
			case driver.X11WindowContext{}, driver.WindowsWindowContext{},
				driver.MacWindowContext{}, driver.WaylandWindowContext{}:
				made = false
			}
		})
	}
	return made
}

// sayNoOpenGL uses the system's own message box, which needs no OpenGL. Whoever opened
// FontSeal by its icon has no terminal to read.
func sayNoOpenGL() {
	fmt.Fprintln(os.Stderr, noOpenGL)
	defer func() { _ = recover() }() // the package panics if GTK did not start
	time.AfterFunc(messageTime, func() { os.Exit(1) })
	dialog.Message("%s", noOpenGL).Title(appName).Error()
}
