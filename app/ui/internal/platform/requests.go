// Package platform does for the window what its toolkit leaves undone on macOS and
// Windows. It needs neither Fyne nor a C compiler.
package platform

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/internal/wildcard"
)

// Requests are the paths that the system asks the window to open: its arguments
// and, on macOS, Open With and drops on the Dock. It belongs to the main thread.
type Requests struct {
	named, early []string
	open         func(paths []string)
}

// Listen must be called before the toolkit starts. If it can't listen, it says so
// and the window works without.
func Listen(args []string) *Requests {
	r := newRequests(args)
	if err := onOpen(r.receive); err != nil {
		fmt.Fprintln(os.Stderr, "fontseal: files opened from the Finder will not arrive:", err)
	}
	return r
}

func newRequests(args []string) *Requests {
	r := new(Requests)
	for _, path := range wildcard.Expand(args) {
		if strings.HasPrefix(path, "-psn_") { // a process number, which the Finder may add
			continue
		}
		// In a macOS bundle, GLFW changes the working folder.
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		r.named = append(r.named, path)
	}
	return r
}

func (r *Requests) receive(paths []string) {
	if r.open == nil {
		r.early = append(r.early, paths...)
	} else if len(paths) > 0 {
		r.open(paths)
	}
}

// Start returns the paths that the program was launched with, and hands later
// ones to open.
func (r *Requests) Start(open func(paths []string)) []string {
	r.open = open
	if len(r.named) > 0 { // macOS repeats the arguments as a request
		return r.named
	}
	return r.early
}
