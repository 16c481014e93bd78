package listing

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
)

func (l *List) rowOf(key string) int {
	return slices.IndexFunc(l.rows, func(r Row) bool { return r.key == key })
}

// Position is the row last selected, or else the first.
func (l *List) Position() int { return max(l.rowOf(l.current), 0) }

// CurrentRow returns the row whose details are on show. It is empty for an empty view.
func (l *List) CurrentRow() Row {
	if len(l.rows) == 0 {
		return Row{}
	}
	return l.rows[l.Position()]
}

// Current returns the current row's file, or nil if it is a heading.
func (l *List) Current() *judge.File {
	if row := l.CurrentRow(); row.Kind == FileRow && len(row.Files) > 0 {
		return row.Files[0]
	}
	return nil
}

// Select makes one row the whole selection.
func (l *List) Select(row int) {
	l.current, l.selected = l.rows[row].key, map[string]bool{}
	if l.anchor = l.current; l.rows[row].Kind == FileRow {
		l.selected[l.current] = true
	}
}

// Reveal selects the row of a release or a file, whatever hid it, and reports
// whether there is one.
func (l *List) Reveal(path string) bool {
	l.Show(View{Order: l.view.Order})
	holds := func(r Row) bool {
		return slices.ContainsFunc(r.Files, func(f *judge.File) bool { return f.Path == path })
	}
	if at := slices.IndexFunc(l.rows, func(r Row) bool { return r.Kind == FolderRow && holds(r) }); at >= 0 {
		l.fold(l.rows[at].key, true)
	}
	at := slices.IndexFunc(l.rows, func(r Row) bool {
		return r.Kind == ReleaseRow && r.Release.Path == path || r.Kind == FileRow && holds(r)
	})
	if at >= 0 {
		l.Select(at)
	}
	return at >= 0
}

// Toggle adds a row's files to the selection, or takes them out.
func (l *List) Toggle(row int) {
	if len(l.selected) == 0 {
		l.Select(l.Position())
	}
	adding := !l.allPicked(l.rows[row])
	for _, f := range l.rows[row].Files {
		if delete(l.selected, f.RealPath); adding {
			l.selected[f.RealPath] = true
		}
	}
	l.current, l.anchor = l.rows[row].key, l.rows[row].key
}

// Extend selects from the last row that was picked to this one. A closed folder
// on the way counts with all its files.
func (l *List) Extend(row int) {
	from := max(l.rowOf(l.anchor), 0)
	l.current, l.selected = l.rows[row].key, map[string]bool{}
	for _, r := range l.rows[min(from, row) : max(from, row)+1] {
		if r.Kind == FileRow || r.Kind == FolderRow && !r.Open {
			for _, f := range r.Files {
				l.selected[f.RealPath] = true
			}
		}
	}
}

// SelectAll selects every shown file.
func (l *List) SelectAll() {
	for _, f := range l.shown {
		l.selected[f.RealPath] = true
	}
}

// IsSelected reports whether a row is to be highlighted.
func (l *List) IsSelected(row int) bool {
	r := l.rows[row]
	if len(l.selected) == 0 {
		return row == l.Position()
	}
	return r.Kind != ReleaseRow && !r.Open && l.allPicked(r)
}

func (l *List) allPicked(r Row) bool {
	return !slices.ContainsFunc(r.Files, func(f *judge.File) bool { return !l.selected[f.RealPath] })
}

func (l *List) picked() []*judge.File {
	return keep(l.shown, func(f *judge.File) bool { return l.selected[f.RealPath] })
}

// Chosen returns what a menu's action applies to: the selection, or else the
// current row's files.
func (l *List) Chosen() []*judge.File {
	if picked := l.picked(); len(picked) > 0 {
		return picked
	}
	return l.CurrentRow().Files
}

// Batch returns what Sign All applies to: a selection of several, or else what
// is shown of the current release, or of the loose files.
func (l *List) Batch() []*judge.File {
	if picked := l.picked(); len(picked) > 1 {
		return picked
	}
	current := l.CurrentRow().Release
	return keep(l.shown, func(f *judge.File) bool { return l.ReleaseOf(f.Path) == current })
}

// Whole returns the current release, unless a selection or a filter has narrowed
// the batch to a part of it.
func (l *List) Whole() *Release {
	if len(l.selected) > 1 || l.view.filters() {
		return nil
	}
	return l.CurrentRow().Release
}
