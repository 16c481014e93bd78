// Package family is the window's list of files: which are open, shown, selected
// and in need of signing. It has no widgets, and is not safe for concurrent use.
package family

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/dsig"
)

// Order is a way to sort the list. Its value is its name in the window.
type Order string

// The orders.
const (
	ByName    Order = "By name"
	ByVerdict Order = "Worst first"
	BySize    Order = "Largest first"
)

// Orders lists them, the default first.
var Orders = []Order{ByName, ByVerdict, BySize}

// View says which files are shown, and how. The zero value shows all, by name.
type View struct {
	Query   string // part of a file's or a font's name
	Verdict string // a badge's word, or empty for any
	Order   Order
}

// List holds each file once, however many paths lead to it.
type List struct {
	files    map[string]*judge.File // by RealPath, as are the rest
	selected map[string]bool
	current  string
	anchor   string // where a range of selection starts
	view     View
	shown    []*judge.File
}

// Put adds files, or replaces what was known of them. A file that was found
// revoked stays so until it changes: a later look, offline, knows less.
func (l *List) Put(files ...*judge.File) {
	if l.files == nil {
		l.files = map[string]*judge.File{}
	}
	for _, f := range files {
		if old := l.files[f.RealPath]; old == nil || old.Status() != dsig.Revoked || old.SHA256 != f.SHA256 || f.Label != nil && old.State != f.State {
			l.files[f.RealPath] = f
		} else {
			known := *old
			known.State = f.State
			l.files[f.RealPath] = &known
		}
	}
	l.arrange()
}

// Renew is Put for the file that old describes, unless that was closed or renewed
// in the meantime.
func (l *List) Renew(old, fresh []*judge.File) {
	var kept []*judge.File
	for i, f := range fresh {
		if l.files[old[i].RealPath] != old[i] {
			continue
		}
		if kept = append(kept, f); f.RealPath != old[i].RealPath { // a link leads elsewhere by now
			delete(l.files, old[i].RealPath)
		}
	}
	l.Put(kept...)
}

// Close takes files off the list.
func (l *List) Close(files ...*judge.File) {
	at := l.Position()
	for _, f := range files {
		delete(l.files, f.RealPath)
	}
	if l.arrange(); len(l.shown) > 0 {
		l.Select(min(max(at, 0), len(l.shown)-1))
	}
}

// View returns how the list is shown.
func (l *List) View() View { return l.view }

// Show changes how the list is shown.
func (l *List) Show(view View) {
	l.view = view
	l.arrange()
}

// All returns every file by name, whatever the view.
func (l *List) All() []*judge.File {
	all := make([]*judge.File, 0, len(l.files))
	for _, f := range l.files {
		all = append(all, f)
	}
	slices.SortFunc(all, byName)
	return all
}

// Len is the number of open files.
func (l *List) Len() int { return len(l.files) }

// Shown returns the files that the view lets through, in its order.
func (l *List) Shown() []*judge.File { return l.shown }

func byName(a, b *judge.File) int {
	if order := strings.Compare(strings.ToLower(a.Relative), strings.ToLower(b.Relative)); order != 0 {
		return order
	}
	return strings.Compare(a.RealPath, b.RealPath)
}

func (v View) admits(f *judge.File) bool {
	query := strings.ToLower(strings.TrimSpace(v.Query))
	matches := func(name string) bool { return strings.Contains(strings.ToLower(name), query) }
	named := matches(f.Relative) || slices.ContainsFunc(f.Members, func(m judge.Member) bool { return matches(m.Name) })
	return named && (v.Verdict == "" || v.Verdict == report.FileBadge(f).Word)
}

// arrange also drops from the selection what is no longer shown, so that no
// action reaches a file the user can't see.
func (l *List) arrange() {
	l.shown = slices.DeleteFunc(l.All(), func(f *judge.File) bool { return !l.view.admits(f) })
	badges := report.Badges()
	switch l.view.Order {
	case ByVerdict:
		slices.SortStableFunc(l.shown, func(a, b *judge.File) int {
			return slices.Index(badges, report.FileBadge(b)) - slices.Index(badges, report.FileBadge(a))
		})
	case BySize:
		slices.SortStableFunc(l.shown, func(a, b *judge.File) int { return cmp.Compare(b.State.Size, a.State.Size) })
	}
	still := map[string]bool{}
	for _, f := range l.Selected() {
		still[f.RealPath] = true
	}
	if l.selected = still; l.Position() < 0 {
		l.current = ""
	}
}

// Current returns the file whose details are on show: the one last selected, or
// the first. It is nil for an empty view.
func (l *List) Current() *judge.File {
	if len(l.shown) == 0 {
		return nil
	}
	return l.shown[max(l.Position(), 0)]
}

// Position is the row of the file last selected, or -1.
func (l *List) Position() int { return l.rowOf(l.current) }

func (l *List) rowOf(key string) int {
	return slices.IndexFunc(l.shown, func(f *judge.File) bool { return f.RealPath == key })
}

// Select makes one row the whole selection.
func (l *List) Select(row int) {
	l.current = l.shown[row].RealPath
	l.anchor, l.selected = l.current, map[string]bool{l.current: true}
}

// Toggle adds a row to the selection, or takes it out.
func (l *List) Toggle(row int) {
	if len(l.selected) == 0 {
		l.Select(0)
	}
	l.current = l.shown[row].RealPath
	if l.anchor = l.current; l.selected[l.current] {
		delete(l.selected, l.current)
	} else {
		l.selected[l.current] = true
	}
}

// Extend selects from the last row that was picked to this one.
func (l *List) Extend(row int) {
	from := max(l.rowOf(l.anchor), 0)
	l.current, l.selected = l.shown[row].RealPath, map[string]bool{}
	for _, f := range l.shown[min(from, row) : max(from, row)+1] {
		l.selected[f.RealPath] = true
	}
}

// SelectAll selects every shown file.
func (l *List) SelectAll() {
	for _, f := range l.shown {
		l.selected[f.RealPath] = true
	}
}

// IsSelected reports whether a file is one of Chosen.
func (l *List) IsSelected(f *judge.File) bool {
	return l.selected[f.RealPath] || len(l.selected) == 0 && f == l.Current()
}

// Selected returns the files that the user has picked.
func (l *List) Selected() []*judge.File {
	return slices.DeleteFunc(slices.Clone(l.shown), func(f *judge.File) bool { return !l.selected[f.RealPath] })
}

// Chosen returns what a menu's action applies to: the selection, or the current
// file if there is none.
func (l *List) Chosen() []*judge.File {
	if selected := l.Selected(); len(selected) > 0 || len(l.shown) == 0 {
		return selected
	}
	return []*judge.File{l.Current()}
}

// Batch returns what the main button applies to: a selection of several, or else
// everything shown.
func (l *List) Batch() []*judge.File {
	if selected := l.Selected(); len(selected) > 1 {
		return selected
	}
	return l.shown
}
