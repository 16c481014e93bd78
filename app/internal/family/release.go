package family

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
)

// Release is a folder or a zip that was opened as a whole.
type Release struct {
	Path  string
	Files []*judge.File
}

// Name is the folder's or the zip's own.
func (r *Release) Name() string { return filepath.Base(r.Path) }

// inside returns a path's place in the release, with slashes.
func (r *Release) inside(path string) (place string, ok bool) {
	return strings.CutPrefix(filepath.ToSlash(path), strings.TrimSuffix(filepath.ToSlash(r.Path), "/")+"/")
}

// Holds reports whether a path is the release's, or lies in it.
func (r *Release) Holds(path string) bool {
	_, ok := r.inside(path)
	return ok || path == r.Path
}

// PutRelease adds a release with its files. It takes the place of any that it
// overlaps, so that no file belongs to two.
func (l *List) PutRelease(r *Release) {
	still := map[string]bool{}
	for _, f := range r.Files {
		still[f.RealPath] = true
	}
	l.releases = slices.DeleteFunc(l.releases, func(old *Release) bool {
		overlaps := old.Holds(r.Path) || r.Holds(old.Path)
		if overlaps {
			maps.DeleteFunc(l.files, func(key string, f *judge.File) bool { return old.Holds(f.Path) && !still[key] })
		}
		return overlaps
	})
	l.releases = append(l.releases, r)
	slices.SortFunc(l.releases, func(a, b *Release) int { return strings.Compare(a.Path, b.Path) })
	files := slices.Clone(r.Files)
	slices.Reverse(files) // of several paths to one file, the first has the row
	l.Put(files...)
}

// CloseRelease takes a release off the list, with its files.
func (l *List) CloseRelease(r *Release) {
	l.releases = slices.DeleteFunc(l.releases, func(other *Release) bool { return other.Path == r.Path })
	l.Close(keep(l.All(), func(f *judge.File) bool { return r.Holds(f.Path) })...)
}

// Releases returns those that are open.
func (l *List) Releases() []*Release { return slices.Clone(l.releases) }

// ReleaseOf returns the open release that holds a path, or nil.
func (l *List) ReleaseOf(path string) *Release {
	if at := slices.IndexFunc(l.releases, func(r *Release) bool { return r.Holds(path) }); at >= 0 {
		return l.releases[at]
	}
	return nil
}

// Loose returns the files that belong to no release.
func (l *List) Loose(files []*judge.File) []*judge.File {
	return keep(files, func(f *judge.File) bool { return l.ReleaseOf(f.Path) == nil })
}
