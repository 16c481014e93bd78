package archive

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"
)

// A tree is a zip's files and folders.
type tree struct {
	root   *node
	nodes  map[place]*node
	byPath map[string]*node // so that finding a node takes no step for each folder above it
	paths  int              // the bytes in all the nodes' paths
}

func newTree(entries int) *tree {
	t := &tree{root: &node{path: "."}, nodes: make(map[place]*node, entries), byPath: make(map[string]*node, entries)}
	t.byPath["."] = t.root
	return t
}

func tooDeep(name string) bool { return strings.Count(name, "/") > MaxDepth }

// A place is where on a disk something would be unpacked.
type place struct {
	folder *node
	name   string // folded
}

// A node is a file or a folder, and is its own fs.FileInfo.
type node struct {
	path     string
	record   *record // nil for a folder that is only implied
	first    *record // the first entry at or below it
	children []*node // by name
}

// plant builds the tree, and refuses names that collide.
func plant(entries []*record) (*tree, error) {
	t := newTree(len(entries))
	for _, r := range entries {
		if err := t.add(r); err != nil {
			return nil, err
		}
	}
	byName := func(a, b *node) int { return strings.Compare(a.Name(), b.Name()) }
	for _, n := range t.byPath {
		slices.SortFunc(n.children, byName)
	}
	return t, nil
}

func (t *tree) add(r *record) error {
	if r.name == "." {
		return nil
	}
	if tooDeep(r.name) {
		return errDepth
	}
	folder, end := t.root, -1
	for part := range strings.SplitSeq(r.name, "/") {
		end += 1 + len(part)
		at := place{folder, fold(part)}
		last := end == len(r.name)
		isFolder := !last || r.mode.IsDir()
		n := t.nodes[at]
		switch {
		case n == nil && len(t.nodes) == MaxEntries:
			return errEntries
		case n == nil && t.paths+end > MaxDirectory:
			return errPaths
		case n == nil:
			t.paths += end
			n = &node{path: r.name[:end], first: r}
			t.nodes[at] = n
			t.byPath[n.path] = n
			folder.children = append(folder.children, n)
		case !n.IsDir() || !isFolder || n.Name() != part:
			return collision{n.path, r.name[:end], n.IsDir() != isFolder}
		}
		if last {
			n.record = r
		}
		folder = n
	}
	return nil
}

// nearest returns the node with a name, or else the last one on the way to it.
func (t *tree) nearest(name string) *node {
	n := t.root
	for part := range strings.SplitSeq(name, "/") {
		child := t.nodes[place{n, fold(part)}]
		if child == nil || child.Name() != part {
			break
		}
		n = child
	}
	return n
}

func (t *tree) find(op, name string) (*node, error) {
	if n := t.byPath[name]; n != nil {
		return n, nil
	}
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: op, Path: name, Err: fs.ErrInvalid}
	}
	return nil, &fs.PathError{Op: op, Path: name, Err: fs.ErrNotExist}
}

func (n *node) Name() string { return path.Base(n.path) }
func (n *node) IsDir() bool  { return n.Mode().IsDir() }
func (n *node) Sys() any     { return nil }

func (n *node) Mode() fs.FileMode {
	if n.record == nil {
		return fs.ModeDir | 0o755
	}
	return n.record.mode
}

func (n *node) Size() int64 {
	if n.record == nil {
		return 0
	}
	return n.record.size
}

func (n *node) ModTime() time.Time {
	if n.record == nil {
		return time.Time{}
	}
	return n.record.modified()
}

// Entries lists a folder without looking its path up again.
func (n *node) Entries() []fs.DirEntry {
	list := make([]fs.DirEntry, len(n.children))
	for i, child := range n.children {
		list[i] = fs.FileInfoToDirEntry(child)
	}
	return list
}

var (
	errIsFolder  = errors.New("it is a folder")
	errNotFolder = errors.New("it is not a folder")
	errNotFile   = errors.New("it is a link or a device, not a file")
)

// Stat describes a file, a folder or a symbolic link, which is never followed.
func (z *Zip) Stat(name string) (fs.FileInfo, error) {
	n, err := z.tree.find("stat", name)
	if err != nil {
		return nil, err
	}
	return n, nil
}

// ReadDir lists a folder, by name.
func (z *Zip) ReadDir(name string) ([]fs.DirEntry, error) {
	n, err := z.tree.find("readdir", name)
	if err != nil {
		return nil, err
	}
	if !n.IsDir() {
		return nil, &fs.PathError{Op: "readdir", Path: name, Err: errNotFolder}
	}
	return n.Entries(), nil
}

// Open opens a file or a folder. A file that is not as the directory says fails
// no later than the read that would return its last byte.
func (z *Zip) Open(name string) (fs.File, error) {
	n, err := z.tree.find("open", name)
	switch {
	case err != nil:
		return nil, err
	case n.IsDir():
		return &openFolder{n, n.Entries()}, nil
	case !n.Mode().IsRegular():
		return nil, &fs.PathError{Op: "open", Path: name, Err: errNotFile}
	}
	file := &openFile{n, z.unpack(n.record)}
	if n.Size() == 0 { // it may never be read
		if _, err := file.Read(nil); !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	return file, nil
}

type openFile struct {
	node *node
	data *unpacker
}

func (f *openFile) Stat() (fs.FileInfo, error) { return f.node, nil }
func (f *openFile) Close() error               { f.data.release(); return nil }

func (f *openFile) Read(p []byte) (int, error) {
	n, err := f.data.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = &fs.PathError{Op: "read", Path: f.node.path, Err: err}
	}
	return n, err
}

type openFolder struct {
	node   *node
	unread []fs.DirEntry
}

func (f *openFolder) Stat() (fs.FileInfo, error) { return f.node, nil }
func (f *openFolder) Close() error               { return nil }

func (f *openFolder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: f.node.path, Err: errIsFolder}
}

func (f *openFolder) ReadDir(most int) ([]fs.DirEntry, error) {
	if most > 0 && len(f.unread) == 0 {
		return nil, io.EOF
	}
	if most <= 0 || most > len(f.unread) {
		most = len(f.unread)
	}
	list := f.unread[:most:most]
	f.unread = f.unread[most:]
	return list, nil
}
