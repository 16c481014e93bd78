package check

import (
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"
)

// Item is a file or a folder that a customer chose.
type Item struct {
	Name  string
	Files []File // a file's is itself alone, and an empty folder has none
}

// File is one whose bytes are read only when they are asked for.
type File struct {
	Path string // with slashes, starting with its item's name
	Size int64
	Data io.ReaderAt
}

func (item Item) isFile() bool { return len(item.Files) == 1 && item.Files[0].Path == item.Name }

func (f File) open() *io.SectionReader { return io.NewSectionReader(f.Data, 0, f.Size) }

// folder is some items, side by side, as an fs.FS. It holds its entries by path.
type folder map[string]*entry

// An entry is a file or a folder, and is its own fs.FileInfo.
type entry struct {
	name     string
	file     File // it has no Data for a folder
	children []fs.DirEntry
}

func folderOf(items []Item) folder {
	all := folder{".": {name: "."}}
	for _, item := range items {
		if len(item.Files) == 0 {
			all.entry(item.Name)
		}
		for _, file := range item.Files {
			all.entry(file.Path).file = file
		}
	}
	return all
}

// entry returns the entry for a path, and makes it and its folders if need be.
func (all folder) entry(name string) *entry {
	if all[name] == nil {
		above := all.entry(path.Dir(name))
		all[name] = &entry{name: path.Base(name)}
		above.children = append(above.children, fs.FileInfoToDirEntry(all[name]))
	}
	return all[name]
}

func (all folder) Open(name string) (fs.File, error) {
	e := all[name]
	if e == nil {
		return nil, fs.ErrNotExist
	}
	return openEntry{e.file.open(), e}, nil
}

func (all folder) ReadDir(name string) ([]fs.DirEntry, error) {
	e := all[name]
	if e == nil || !e.IsDir() {
		return nil, fs.ErrNotExist
	}
	byName := func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) }
	return slices.SortedFunc(slices.Values(e.children), byName), nil
}

func (e *entry) Name() string       { return e.name }
func (e *entry) Size() int64        { return e.file.Size }
func (e *entry) IsDir() bool        { return e.file.Data == nil }
func (e *entry) ModTime() time.Time { return time.Time{} }
func (e *entry) Sys() any           { return nil }

func (e *entry) Mode() fs.FileMode {
	if e.IsDir() {
		return fs.ModeDir | 0o555
	}
	return 0o444
}

type openEntry struct {
	*io.SectionReader
	entry *entry
}

func (f openEntry) Stat() (fs.FileInfo, error) { return f.entry, nil }
func (openEntry) Close() error                 { return nil }
