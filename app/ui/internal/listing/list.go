// Package listing is the window's list: which files and releases are open, shown,
// selected and in need of signing. It has no widgets, and is not safe for
// concurrent use.
package listing

import (
	"maps"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
)

// List holds each file once, however many paths lead to it.
type List struct {
	files    map[string]*judge.File // by RealPath
	releases []*Release

	// What regroup and arrange work out, so that a key press need not look at every file.
	all     []*judge.File              // by name
	filesOf map[*Release][]*judge.File // the same, with the loose files under nil
	shown   []*judge.File
	rows    []Row
	rowAt   map[string]int // by a row's key, and by that of a file in a closed style
	formats [FormatCount]bool

	matches Matches

	view  View
	folds map[fold]bool // whether the user opened or closed a heading

	selection
}

// Put adds files, or replaces what was known of them.
func (l *List) Put(files ...*judge.File) {
	if l.files == nil {
		l.files = map[string]*judge.File{}
	}
	for _, f := range files {
		l.files[f.RealPath] = remembered(l.files[f.RealPath], f)
	}
	l.regroup()
}

// remembered keeps a file that was found revoked so until it changes: a later
// look, offline, knows less. old may be nil.
func remembered(old, f *judge.File) *judge.File {
	if old == nil || old.Status() != dsig.Revoked || old.SHA256 != f.SHA256 || f.Label != nil && old.State != f.State {
		return f
	}
	known := *old
	known.Input, known.State = f.Input, f.State
	return &known
}

// Renew is Put for the file that old describes, unless that was closed or renewed
// in the meantime.
func (l *List) Renew(old, fresh []*judge.File) {
	var kept []*judge.File
	for i, f := range fresh {
		if l.files[old[i].RealPath] != old[i] {
			continue
		}
		kept = append(kept, f)
		if f.RealPath != old[i].RealPath { // a link leads elsewhere by now
			delete(l.files, old[i].RealPath)
		}
	}
	l.Put(kept...)
}

// Close takes files off the list. Those of a release leave only with it, since
// it is judged and sealed whole.
func (l *List) Close(files ...*judge.File) {
	at := l.Position()
	for _, f := range l.Loose(files) {
		delete(l.files, f.RealPath)
	}
	l.regroup()
	if len(l.rows) > 0 {
		l.Select(min(at, len(l.rows)-1))
	}
}

// Clear takes everything off the list.
func (l *List) Clear() { *l = List{view: l.view} }

// Empty reports whether nothing is open.
func (l *List) Empty() bool { return len(l.files)+len(l.releases) == 0 }

// All returns every file by name, whatever the view.
func (l *List) All() []*judge.File { return slices.Clone(l.all) }

// regroup follows a change in what is open.
func (l *List) regroup() {
	l.all = slices.SortedFunc(maps.Values(l.files), func(a, b *judge.File) int {
		if order := strings.Compare(strings.ToLower(a.Relative), strings.ToLower(b.Relative)); order != 0 {
			return order
		}
		return strings.Compare(a.RealPath, b.RealPath)
	})
	l.filesOf = l.byRelease(l.all)
	l.batch = nil
	l.arrange()
}

// byRelease keeps the files' order, and has the loose ones under nil.
func (l *List) byRelease(files []*judge.File) map[*Release][]*judge.File {
	groups := map[*Release][]*judge.File{}
	for _, f := range files {
		r := l.ReleaseOf(f.Path)
		groups[r] = append(groups[r], f)
	}
	return groups
}
