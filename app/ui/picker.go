package ui

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/sqweek/dialog"
)

type pickKind int

const (
	pickFile pickKind = iota
	pickFolder
	pickDestination
)

// pick asks for a path. Name suggests one for a destination.
type pick struct {
	kind        pickKind
	title, name string
}

// picker blocks until the user has chosen. It returns "" if they cancel.
type picker func(pick) (string, error)

// nativePicker shows the system's dialogs, all from one thread, as GTK needs.
func nativePicker() picker {
	calls := make(chan func())
	go func() {
		runtime.LockOSThread()
		for call := range calls {
			call()
		}
	}()
	return func(p pick) (path string, err error) {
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
func showNative(p pick) (path string, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the package panics if GTK did not start
			err = fmt.Errorf("the file dialog can't be shown (%v); drop the file on the window instead", failure)
		}
	}()
	switch p.kind {
	case pickFolder:
		path, err = chooseFolder(p.title)
	case pickDestination:
		path, err = dialog.File().Title(p.title).SetStartFile(p.name).Save()
	default:
		path, err = dialog.File().Title(p.title).Load()
	}
	if errors.Is(err, dialog.ErrCancelled) {
		return "", nil
	}
	return path, err
}
