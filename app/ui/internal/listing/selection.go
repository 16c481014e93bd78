package listing

import (
	"maps"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
)

// selection is what the user picked. A filter hides it but does not change it, so
// that typing in Find leaves the main button as it is.
type selection struct {
	current string // a row's key
	anchor  string // where a range of selection starts

	// By RealPath: the selected files that the view shows, and those that it hides.
	selected, hidden map[string]bool

	batch []*judge.File // all of both, once Batch has been asked for several
}

// pick starts a new selection, with no file in it yet.
func (l *List) pick(row int) {
	key := l.rows[row].key
	l.selection = selection{current: key, anchor: key, selected: map[string]bool{}}
}

// splitSelection follows a change in what is open or shown.
func (l *List) splitSelection() {
	picked := map[string]bool{}
	maps.Copy(picked, l.selected)
	maps.Copy(picked, l.hidden)
	maps.DeleteFunc(picked, func(key string, _ bool) bool { return l.files[key] == nil })
	l.selected = map[string]bool{}
	for _, f := range l.shown {
		if picked[f.RealPath] {
			l.selected[f.RealPath] = true
			delete(picked, f.RealPath)
		}
	}
	l.hidden = picked
}

// subject returns the release of the row last picked, or nil for the loose files.
// Until one is picked, it goes by the first row of the unfiltered list.
func (l *List) subject() *Release {
	if f := l.files[l.current]; f != nil {
		return l.ReleaseOf(f.Path)
	}
	for _, r := range l.releases {
		if strings.HasPrefix(l.current, headingKey(r, "")) {
			return r
		}
	}
	if len(l.filesOf[nil]) == 0 && len(l.releases) > 0 {
		return l.releases[0]
	}
	return nil
}

// Position is the row last selected. Where that is hidden, it is its release's
// row, or else the first.
func (l *List) Position() int {
	if at, shown := l.rowAt[l.current]; shown {
		return at
	}
	if r := l.subject(); r != nil {
		return l.rowAt[headingKey(r, "")]
	}
	return 0
}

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
	l.pick(row)
	if l.rows[row].Kind == FileRow {
		l.selected[l.current] = true
	}
}

// Point makes a row the current one, as a right click does. A selection of several
// that holds the row is kept.
func (l *List) Point(row int) {
	if l.Several() && l.IsSelected(row) {
		l.current = l.rows[row].key
		return
	}
	l.Select(row)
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
	before := l.selected
	l.pick(row)
	l.selected = before
	for _, f := range l.rows[row].Files {
		if adding {
			l.selected[f.RealPath] = true
		} else {
			delete(l.selected, f.RealPath)
		}
	}
}

// Extend selects from the last row that was picked to this one. A closed folder
// on the way counts with all its files.
func (l *List) Extend(row int) {
	from := l.rowAt[l.anchor]
	l.pick(from)
	l.current = l.rows[row].key
	for _, r := range l.rows[min(from, row) : max(from, row)+1] {
		if r.Kind == FileRow || r.Kind == FolderRow && !r.Open {
			l.add(r.Files)
		}
	}
}

// SelectAll selects every shown file.
func (l *List) SelectAll() {
	if len(l.rows) > 0 {
		l.pick(l.Position())
		l.add(l.shown)
	}
}

func (l *List) add(files []*judge.File) {
	for _, f := range files {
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

// Several reports whether more than one file is selected, shown or not.
func (l *List) Several() bool { return len(l.selected)+len(l.hidden) > 1 }

// Chosen returns what a menu's action applies to: what is shown of the selection,
// or else the current row's files.
func (l *List) Chosen() []*judge.File {
	if len(l.selected) > 1 {
		return keep(l.shown, func(f *judge.File) bool { return l.selected[f.RealPath] })
	}
	for key := range l.selected { // one file, which needs no search
		return []*judge.File{l.files[key]}
	}
	return l.CurrentRow().Files
}

// Batch returns what Sign All applies to, whatever the view: a selection of
// several, or else the current release's files, or the loose ones. It returns the
// same slice until that changes, so the caller must not alter it.
func (l *List) Batch() []*judge.File {
	if !l.Several() {
		return l.filesOf[l.subject()]
	}
	if l.batch == nil {
		l.batch = keep(l.all, func(f *judge.File) bool { return l.selected[f.RealPath] || l.hidden[f.RealPath] })
	}
	return l.batch
}

// Whole returns the current release, unless several files are selected.
func (l *List) Whole() *Release {
	if l.Several() {
		return nil
	}
	return l.subject()
}
