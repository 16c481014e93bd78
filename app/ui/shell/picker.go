package shell

import (
	"fmt"
	"runtime"
)

// PickKind is what a file dialog asks for.
type PickKind int

// The kinds.
const (
	PickFile PickKind = iota
	PickFolder
	PickDestination
)

// Pick asks for a path. Name suggests one for a destination.
type Pick struct {
	Kind        PickKind
	Title, Name string
}

// Picker blocks until the user has chosen. It returns "" if they cancel.
type Picker func(Pick) (string, error)

// NativePicker shows the system's dialogs, all from one thread, as GTK needs.
func NativePicker() Picker {
	calls := make(chan func())
	go func() {
		runtime.LockOSThread()
		for call := range calls {
			call()
		}
	}()
	return func(p Pick) (path string, err error) {
		done := make(chan struct{})
		calls <- func() {
			defer close(done)
			path, err = showNative(p)
		}
		<-done
		return path, err
	}
}

// showNative sets no filter: files are told by their content, not their names.
func showNative(p Pick) (path string, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the dialog library panics if GTK did not start
			err = fmt.Errorf("the file dialog can't be shown (%v); drop the file on the window instead", failure)
		}
	}()
	return showSystemDialog(p)
}
