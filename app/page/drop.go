//go:build js

package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"
	"path"
	"slices"
	"strings"
	"syscall/js"
	"time"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// A drop is the files that a customer gave the browser, as an fs.FS. Their bytes
// are read only when they are asked for.
type drop struct {
	names   []string // of the files and folders at the top
	entries map[string]*entry
}

// An entry is a file or a folder, and is its own fs.FileInfo.
type entry struct {
	name     string
	file     js.Value // undefined for a folder
	size     int64
	children []fs.DirEntry
}

func elements(array js.Value) iter.Seq[js.Value] {
	return func(yield func(js.Value) bool) {
		for i := range array.Length() {
			if !yield(array.Index(i)) {
				return
			}
		}
	}
}

func newDrop(items js.Value) *drop {
	d := &drop{entries: map[string]*entry{".": {name: "."}}}
	for item := range elements(items) {
		d.names = append(d.names, item.Get("name").String())
		d.entry(item.Get("name").String()) // it may be an empty folder
		for pair := range elements(item.Get("files")) {
			e := d.entry(pair.Index(0).String())
			e.file = pair.Index(1)
			e.size = int64(e.file.Get("size").Float())
		}
	}
	return d
}

// entry returns the entry for a path, and makes it and its folders if need be.
func (d *drop) entry(name string) *entry {
	if d.entries[name] == nil {
		folder := d.entry(path.Dir(name))
		d.entries[name] = &entry{name: path.Base(name)}
		folder.children = append(folder.children, fs.FileInfoToDirEntry(d.entries[name]))
	}
	return d.entries[name]
}

// find searches the drop as "verify" does its arguments. What comes together with
// a seal is the contents of a release, and is held to that seal as a whole.
func (d *drop) find(ctx context.Context) source.Found {
	search := judge.ReleaseSearch
	search.Labelled = true
	if slices.Contains(d.names, sums.Name+source.LabelExtension) {
		return search.FindIn(ctx, d, []string{"."})
	}
	return search.FindIn(ctx, d, d.names)
}

func (d *drop) Open(name string) (fs.File, error) {
	e := d.entries[name]
	if e == nil {
		return nil, fs.ErrNotExist
	}
	return openEntry{io.NewSectionReader(e, 0, e.size), e}, nil
}

func (d *drop) ReadDir(name string) ([]fs.DirEntry, error) {
	e := d.entries[name]
	if e == nil || !e.IsDir() {
		return nil, fs.ErrNotExist
	}
	return slices.SortedFunc(slices.Values(e.children), func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) }), nil
}

func (e *entry) Name() string       { return e.name }
func (e *entry) Size() int64        { return e.size }
func (e *entry) IsDir() bool        { return e.file.IsUndefined() }
func (e *entry) ModTime() time.Time { return time.Time{} }
func (e *entry) Sys() any           { return nil }

func (e *entry) Mode() fs.FileMode {
	if e.IsDir() {
		return fs.ModeDir | 0o555
	}
	return 0o444
}

var errUnreadable = errors.New("the browser could not read it; it may have been moved or changed")

// ReadAt is called only for bytes within the file's size.
func (e *entry) ReadAt(p []byte, offset int64) (int, error) {
	data := job.Call("read", e.file, offset, offset+int64(len(p)))
	if data.IsNull() || js.CopyBytesToGo(p, data) < len(p) {
		return 0, errUnreadable
	}
	return len(p), nil
}

type openEntry struct {
	*io.SectionReader
	entry *entry
}

func (f openEntry) Stat() (fs.FileInfo, error) { return f.entry, nil }
func (openEntry) Close() error                 { return nil }
