package source

import (
	"cmp"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// maxReleaseDepth is how many folders above a named path a seal is looked for.
const maxReleaseDepth = 8

// list is the names in a release's SHA256SUMS. They are only compared with what
// is found, never opened, so a list can't lead outside its release.
type list struct {
	name    string            // its own, in the FS
	spelled map[string]string // each name as the list has it, by sums.Key
	keys    []string          // of spelled, sorted
}

// parseList returns a list with no names if there is an error.
func parseList(name string, data []byte) (*list, error) {
	entries, err := sums.Parse(data)
	l := &list{name: name, spelled: make(map[string]string, len(entries))}
	for _, e := range entries {
		l.spelled[sums.Key(e.Name)] = e.Name
	}
	l.keys = slices.Sorted(maps.Keys(l.spelled))
	return l, err
}

// keysUnder returns the keys that start with a prefix.
func (l *list) keysUnder(prefix string) []string {
	first, _ := slices.BinarySearch(l.keys, prefix)
	rest := l.keys[first:]
	count, _ := slices.BinarySearchFunc(rest, prefix, func(key, prefix string) int {
		if strings.HasPrefix(key, prefix) {
			return -1
		}
		return 1
	})
	return rest[:count]
}

// cover is a list, held against the files that one walk meets. A nil cover names
// no file. At most one of the two paths is set; each ends in a slash.
type cover struct {
	*list
	folder  string // from the walk's top down to the list's folder
	top     string // from the list's folder down to the walk's top, as a key
	claimed map[string]bool
}

func (c *cover) key(relative string) string { return c.top + sums.Key(relative[len(c.folder):]) }

// names reports whether the list has a file, by its path from the walk's top.
func (c *cover) names(relative string) bool { return c != nil && c.spelled[c.key(relative)] != "" }

// namesInside reports whether the list has any file in a folder.
func (c *cover) namesInside(relative string) bool {
	return c != nil && len(c.keysUnder(c.key(relative)+"/")) > 0
}

// claim returns a file's name in the list, or "". Of two files whose names differ
// only in accent form, one is listed and the other is not.
func (c *cover) claim(relative string) string {
	if !c.names(relative) {
		return ""
	}
	key := c.key(relative)
	if c.claimed[key] {
		return ""
	}
	c.claimed[key] = true
	return c.spelled[key]
}

// unclaimed returns the keys of the files that the walk should have met, and did not.
func (c *cover) unclaimed() []string {
	return slices.DeleteFunc(slices.Clone(c.keysUnder(c.top)), func(key string) bool { return c.claimed[key] })
}

// listsAbove finds the sealed releases that named paths lie in. It reads each
// list and each zip once, however many of its files are named.
type listsAbove struct {
	files   fs.FS
	lists   map[string]*list  // by name
	folders map[string]*cover // of the named files, by their folders as named
	zips    zipsEntered
}

func newListsAbove(files fs.FS) *listsAbove {
	return &listsAbove{files, map[string]*list{}, map[string]*cover{}, zipsEntered{}}
}

// ofFolder returns the cover for a folder that is part of a release, or nil. A
// folder's own list does not count, since a walk finds that by itself.
func (a *listsAbove) ofFolder(folder Input) *cover {
	if c := a.nearest(folder); c != nil && c.top != "" {
		return c
	}
	return nil
}

// place tells a named file of the list that names it. When verifying, it also
// tells one that the list should name, and does not.
func (a *listsAbove) place(in Input, verifying bool) Input {
	folder, name := filepath.Split(in.Name)
	c, known := a.folders[folder]
	if !known {
		c = a.nearest(named(a.files, join(a.files, cmp.Or(folder, "."), ".")))
		a.folders[folder] = c
	}
	switch {
	case c == nil:
	case c.names(name):
		in.List = c.name
		in.Listed = c.spelled[c.key(name)]
	case verifying && c.top == "" && name == sums.Name:
		in.List = in.Name
	case verifying:
		in.List = c.name
	}
	return in
}

// nearest returns the cover of the first seal at or above a folder. It returns nil
// if there is none, or if that names nothing in the folder.
func (a *listsAbove) nearest(folder Input) *cover {
	at := folder.RealPath()
	var top string
	for range maxReleaseDepth {
		name := join(a.files, at, sums.Name)
		if _, err := fs.Stat(a.files, name+LabelExtension); err == nil {
			l := a.read(name)
			if len(l.keysUnder(top)) == 0 {
				return nil
			}
			return &cover{list: l, top: top, claimed: map[string]bool{}}
		}
		if filepath.Dir(at) == at {
			break
		}
		top = sums.Key(filepath.Base(at)) + "/" + top
		at = filepath.Dir(at)
	}
	return nil
}

// read takes a list that can't be used for one that names nothing.
func (a *listsAbove) read(name string) *list {
	if a.lists[name] == nil {
		data, _ := Read(a.files, name, sums.MaxSize)
		a.lists[name], _ = parseList(name, data)
	}
	return a.lists[name]
}
