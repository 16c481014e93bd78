// Package source finds the files that a path holds, be it a file, a folder or a
// zip, and offers each through an fs.FS. Every command and the window find their
// files with [Search.Find], and the check page with [Search.FindIn].
package source

import (
	"cmp"
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig/label"
)

// LabelExtension follows a file's name to make its label's.
const LabelExtension = ".label"

// Input is a file to work on.
type Input struct {
	FS       fs.FS  // where it is
	Name     string // its name there
	Path     string // its name for the user, such as "Acme.zip/OTF/Bold.otf"
	Relative string // its place under Root, and under a folder of copies
	Label    string // its label's name in FS, where that is not Name + ".label"
	Err      error  // why the path gave no file

	Root     string // the Path of the folder or zip that it was found in, if any
	InZip    bool
	Odd      string // what it is, if not an ordinary file, such as "a link"
	InFolder bool   // it is one of many, so an action that does not suit it passes it over
	Hidden   bool   // its name, or that of a folder between it and Root, starts with a dot
	InSource bool   // it lies in a font's source, such as a .ufo folder

	// Omit is set on a file that belongs to no release, and was taken only because
	// a list names it. A new seal leaves it out.
	Omit Omission

	List   string // the name in FS of the labelled SHA256SUMS above it, if any
	Listed string // its name in that list, if it is there
	Plain  bool   // it is taken for its label or its place in the list, not as a font
}

// Place returns Relative with slashes, as lists, zips and reports spell it.
func (in Input) Place() string { return filepath.ToSlash(in.Relative) }

// Fault is an Input.Err that speaks against what was found, where any other says
// only that a path could not be read.
type Fault struct{ error }

func (f Fault) Unwrap() error { return f.error }

// NewFault marks an error as a Fault.
func NewFault(err error) error { return Fault{err} }

// ErrMissing is wrapped by the Fault of a file that a label or a list vouches
// for, and that is gone.
var ErrMissing = errors.New("the file is missing")

// LabelName returns the name in FS that the input's label has, or would have.
func (in Input) LabelName() string { return cmp.Or(in.Label, in.Name+LabelExtension) }

// LabelPath returns the same for the user.
func (in Input) LabelPath() string { return in.PathOf(in.LabelName()) }

// PathOf returns the user's name for another file in the input's FS.
func (in Input) PathOf(name string) string {
	if before := len(in.Path) - len(in.Name); before > 0 && in.Path[before:] == in.Name {
		return in.Path[:before] + name
	}
	return name
}

// LabelBytes reads the input's label. A missing one gives fs.ErrNotExist.
func (in Input) LabelBytes() ([]byte, error) { return Read(in.FS, in.LabelName(), label.MaxSize) }

// Labels is LabelBytes, parsed.
func (in Input) Labels() ([]*label.Label, error) {
	data, err := in.LabelBytes()
	if err != nil {
		return nil, err
	}
	return label.Parse(data)
}

// ListInput returns the input for the list above the file.
func (in Input) ListInput() Input {
	return Input{FS: in.FS, Name: in.List, Path: in.PathOf(in.List), Relative: sums.Name, Root: in.Root, InZip: in.InZip, List: in.List, Plain: true}
}

// IsList reports whether the input is a release's own list.
func (in Input) IsList() bool { return in.List != "" && in.Name == in.List }

// Added reports whether the file lies in a sealed release, and is neither in its
// list nor the seal itself.
func (in Input) Added() bool {
	isSeal := in.Name == in.List || in.Name == in.List+LabelExtension
	return in.List != "" && in.Listed == "" && !isSeal && in.Err == nil
}

// RealPath returns a name that is the same for every path to one file.
func (in Input) RealPath() string {
	if links, ok := in.FS.(interface{ resolve(name string) string }); ok {
		return links.resolve(in.Name)
	}
	return in.Path
}

// Version is enough of a file to tell that it has changed.
type Version struct {
	Exists bool
	Size   int64

	modified int64
}

func versionOf(info fs.FileInfo, err error) Version {
	if err != nil {
		return Version{}
	}
	return Version{true, info.Size(), info.ModTime().UnixNano()}
}

// State is the Version of a file and of all that its verdict rests on.
type State struct {
	Version
	Label Version

	list, listLabel, zip Version
}

// StateNow returns the state that an input's file has at present.
func (in Input) StateNow() State { return in.stateWith(versionOf(fs.Stat(in.FS, in.Name))) }

// StateOf is StateNow for a file that has been opened.
func (in Input) StateOf(info fs.FileInfo) State { return in.stateWith(versionOf(info, nil)) }

func (in Input) stateWith(file Version) State {
	s := State{Version: file, Label: versionOf(fs.Stat(in.FS, in.LabelName()))}
	if zip, ok := in.FS.(interface{ version() Version }); ok {
		s.zip = zip.version() // an entry keeps its date when it is signed
	} else if in.Listed != "" {
		s.list = versionOf(fs.Stat(in.FS, in.List))
		s.listLabel = versionOf(fs.Stat(in.FS, in.List+LabelExtension))
	}
	return s
}
