package listing

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
)

// Release is a folder or a zip that was opened as a whole.
type Release struct {
	*judge.Release
	RealPath string // the same for every path to it
	ListOnly bool   // the user's seal left the fonts as they were
	Library  Library

	version string
	others  []source.State // of the files that were not judged, as they were then
}

// NewRelease reads the disk, so it is not for the UI thread.
func NewRelease(judged *judge.Release) *Release {
	r := &Release{Release: judged, RealPath: judged.RealPath()}
	r.ListOnly = r.sealedListOnly()
	r.Library = r.library()
	r.version = r.highestVersion()
	r.others = r.othersNow()
	return r
}

func (r *Release) othersNow() (states []source.State) {
	if r.Zip {
		return nil
	}
	for _, in := range r.Others {
		states = append(states, in.StateNow())
	}
	return states
}

// Stale also notices an edit to a file that has no verdict, such as the licence of an
// unsealed release, since that changes the plan. It may run on any goroutine.
func (r *Release) Stale() bool { return r.Release.Stale() || !slices.Equal(r.othersNow(), r.others) }

// Title is the folder's or the zip's own name.
func (r *Release) Title() string { return filepath.Base(r.Path) }

// inside returns a path's place in the release, with slashes.
func (r *Release) inside(path string) (place string, ok bool) {
	return strings.CutPrefix(filepath.ToSlash(path), strings.TrimSuffix(filepath.ToSlash(r.Path), "/")+"/")
}

// Holds reports whether a path lies in the release.
func (r *Release) Holds(path string) bool {
	_, ok := r.inside(path)
	return ok
}

// HasRow reports whether a file of a release is listed. A licence that is as the
// seal says is not, so that sealing adds no rows.
func HasRow(f *judge.File) bool {
	asSealed := f.Plain && f.ByList && !f.Differs && f.Err == nil
	return !asSealed && !f.IsList()
}

func (r *Release) rowFiles() []*judge.File { return keep(r.Files, HasRow) }

// PutRelease adds a release with its files. It takes the place of any that it
// overlaps, so that no file belongs to two.
func (l *List) PutRelease(r *Release) {
	files, still := r.rowFiles(), map[string]bool{}
	for _, f := range files {
		still[f.RealPath] = true
	}
	r = l.stillRevoked(r)
	drop := func(in *Release) {
		maps.DeleteFunc(l.files, func(key string, f *judge.File) bool { return in.Holds(f.Path) && !still[key] })
	}
	l.releases = slices.DeleteFunc(l.releases, func(old *Release) bool {
		overlaps := old.Path == r.Path || old.Holds(r.Path) || r.Holds(old.Path)
		if overlaps {
			drop(old)
		}
		return overlaps
	})
	drop(r)
	l.releases = append(l.releases, r)
	slices.SortFunc(l.releases, func(a, b *Release) int { return strings.Compare(a.Path, b.Path) })
	slices.Reverse(files) // of several paths to one file, the first has the row
	l.Put(files...)
}

// stillRevoked is to a release's verdict what Put is to a file's.
func (l *List) stillRevoked(r *Release) *Release {
	if r.Seal == nil {
		return r
	}
	known := *r.Release
	if at := slices.IndexFunc(l.releases, func(old *Release) bool { return old.Path == r.Path }); at >= 0 {
		known.Seal = remembered(l.releases[at].Seal, r.Seal)
	}
	for _, f := range r.Files {
		if old := remembered(l.files[f.RealPath], f); old != f {
			known.Failing = append(keep(known.Failing, func(other *judge.File) bool { return other != f }), old)
		}
	}
	revoked := *r
	revoked.Release = &known
	return &revoked
}

// CloseRelease takes a release off the list, with its files.
func (l *List) CloseRelease(r *Release) {
	l.releases = slices.DeleteFunc(l.releases, func(other *Release) bool { return other.Path == r.Path })
	l.Close(keep(l.All(), func(f *judge.File) bool { return r.Holds(f.Path) })...)
}

// Releases returns those that are open.
func (l *List) Releases() []*Release { return slices.Clone(l.releases) }

// ReleaseAt returns the open release with a path, or nil.
func (l *List) ReleaseAt(path string) *Release {
	if at := slices.IndexFunc(l.releases, func(r *Release) bool { return r.Path == path }); at >= 0 {
		return l.releases[at]
	}
	return nil
}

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
