// Package source finds the files that a path holds, and offers each through an
// fs.FS.
package source

import (
	"cmp"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/dsig/label"
)

// Input is a file to work on.
type Input struct {
	FS       fs.FS  // where it is
	Name     string // its name there
	Path     string // its name for the user
	Relative string // its place under a folder of copies
	Label    string // its label's path, where that is not Path + ".label"
	InFolder bool   // it was found, not named
	Err      error  // why the path gave no file

	// Shown is the SHA-256 that the user was shown. If it is set, a file with
	// another is not changed.
	Shown string
}

// LabelExtension follows a file's name to make its label's.
const LabelExtension = ".label"

// LabelPath returns where the input's label is, or would be.
func (in Input) LabelPath() string {
	if in.Label != "" {
		return in.Label
	}
	return in.Path + LabelExtension
}

func (in Input) labelName() string { return cmp.Or(in.Label, in.Name+LabelExtension) }

// Labels reads the input's label. A missing one gives fs.ErrNotExist.
func (in Input) Labels() ([]*label.Label, error) {
	data, err := Read(in.FS, in.labelName(), label.MaxSize)
	if err != nil {
		return nil, err
	}
	return label.Parse(data)
}

// RealPath returns a name that is the same for every path to one file.
func (in Input) RealPath() string {
	if links, ok := in.FS.(interface{ resolve(name string) string }); ok {
		return links.resolve(in.Name)
	}
	return in.Path
}

// State is enough of a file and its label to tell that either has changed.
type State struct {
	Size, LabelSize int64
	Labelled        bool

	modified, labelModified int64
}

// StateNow returns the state that an input's file has at present.
func (in Input) StateNow() State {
	info, _ := fs.Stat(in.FS, in.Name)
	return in.StateOf(info)
}

// StateOf is StateNow for a file that is open. info is nil for one that is gone.
func (in Input) StateOf(info fs.FileInfo) (s State) {
	if info != nil {
		s.Size, s.modified = info.Size(), info.ModTime().UnixNano()
	}
	if info, err := fs.Stat(in.FS, in.labelName()); err == nil {
		s.Labelled, s.LabelSize, s.labelModified = true, info.Size(), info.ModTime().UnixNano()
	}
	return s
}

var fontExtensions = []string{".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2"}

// HasExtension reports whether a name ends in one of these, in any letter case.
func HasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}
