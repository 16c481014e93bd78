//go:build !js

package source

import (
	"context"
	"io/fs"
	"iter"
	"os"

	"github.com/fontseal/fontseal/app/internal/safefile"
)

// disk is this computer's files. Unlike os.DirFS it takes any path as a name,
// even one that is not UTF-8, and opens no pipe or device.
type disk struct{}

// OnDisk returns the input for a path that the user named.
func OnDisk(path string) Input {
	return named(disk{}, path)
}

func (disk) Open(name string) (fs.File, error) {
	file, info, err := safefile.Open(name)
	if err != nil {
		return nil, err
	}
	return diskFile{file, info}, nil
}

func (disk) Stat(name string) (fs.FileInfo, error) {
	info, err := os.Stat(name)
	return info, safefile.Explain(err)
}

func (disk) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := os.ReadDir(name)
	return entries, safefile.Explain(err)
}

func (disk) resolve(name string) string { return safefile.Resolve(name) }

func (disk) join(folder, name string) string { return safefile.Join(folder, name) }

func (disk) prepare(w *walk) {
	if except, ok := safefile.IDOf(w.Except); ok {
		w.skipped = func(folder string) bool {
			id, ok := safefile.IDOf(folder)
			return ok && id == except
		}
	}
}

type diskFile struct {
	file *os.File
	info fs.FileInfo
}

func (f diskFile) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f diskFile) Close() error               { return f.file.Close() }
func (f diskFile) fill(data []byte) error     { return safefile.Fill(f.file, data) }

func (f diskFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.file.ReadAt(p, offset)
	return n, safefile.Explain(err)
}

func (f diskFile) Read(p []byte) (int, error) {
	n, err := f.file.Read(p)
	return n, safefile.Explain(err)
}

// Find is FindIn for paths on this computer.
func (s Search) Find(ctx context.Context, paths []string) Found { return s.FindIn(ctx, disk{}, paths) }

// FindTree is TreeIn for a path on this computer.
func (s Search) FindTree(ctx context.Context, path string) *Tree { return s.TreeIn(ctx, disk{}, path) }

// FindTrees is FindTree for several paths, one at a time. A list that several of
// them lie under is read once.
func (s Search) FindTrees(ctx context.Context, paths []string) iter.Seq[*Tree] {
	return func(yield func(*Tree) bool) {
		above := newListsAbove(disk{})
		for _, path := range paths {
			if !yield(s.tree(ctx, OnDisk(path), above)) {
				return
			}
		}
	}
}
