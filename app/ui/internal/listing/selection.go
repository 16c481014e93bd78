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
func (l *List) pick(key string) {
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

// CurrentRow returns the row whose details are on show. For a file that was picked
// among a style's formats, that is the row that it would have. It is empty for an
// empty view.
func (l *List) CurrentRow() Row {
	if len(l.rows) == 0 {
		return Row{}
	}
	row := l.rows[l.Position()]
	if f := l.files[l.current]; row.Kind == StyleRow && slices.Contains(row.Files, f) {
		return fileRow(row.Release, f.Relative, f)
	}
	return row
}

// Current returns the file whose details are on show, or nil.
func (l *List) Current() *judge.File { return l.CurrentRow().File() }

// SelectFile makes one of a style's files the whole selection.
func (l *List) SelectFile(f *judge.File) {
	l.pick(f.RealPath)
	l.selected[f.RealPath] = true
}

// Select makes one row the whole selection.
func (l *List) Select(row int) {
	l.pick(l.rows[row].key)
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

// Reveal selects a release or a file, whatever hid it, and reports whether it is
// in the list.
func (l *List) Reveal(path string) bool {
	l.Show(View{Order: l.view.Order})
	if r := l.ReleaseAt(path); r != nil && !slices.ContainsFunc(l.filesOf[nil], hasPath(path)) {
		l.Select(l.rowAt[headingKey(r, "")])
		return true
	}
	at := slices.IndexFunc(l.all, hasPath(path))
	if at < 0 {
		return false
	}
	f := l.all[at]
	hides := func(r Row) bool {
		return !r.Open && r.Kind != FileRow && r.Kind != StyleRow && slices.Contains(r.Files, f)
	}
	for slices.ContainsFunc(l.rows, hides) {
		l.Fold(slices.IndexFunc(l.rows, hides), true)
	}
	l.SelectFile(f)
	return true
}

func hasPath(path string) func(*judge.File) bool {
	return func(f *judge.File) bool { return f.Path == path }
}

// Toggle adds a row's files to the selection, or takes them out. The current row
// counts as selected if it is a file's, or a heading of the same kind.
func (l *List) Toggle(row int) {
	l.beginToggling(l.rows[row].Kind)
	l.toggle(l.rows[row].key, l.rows[row].Files)
}

// ToggleFiles is Toggle for some of a style's files.
func (l *List) ToggleFiles(files []*judge.File) {
	l.beginToggling(FileRow)
	l.toggle(files[0].RealPath, files)
}

func (l *List) beginToggling(kind Kind) {
	if len(l.selected) > 0 {
		return
	}
	current := l.CurrentRow()
	l.pick(current.key)
	if current.Kind == FileRow || current.Kind == kind {
		l.add(current.Files)
	}
}

func (l *List) toggle(key string, files []*judge.File) {
	adding := !l.AllPicked(files)
	before := l.selected
	l.pick(key)
	l.selected = before
	for _, f := range files {
		if adding {
			l.selected[f.RealPath] = true
		} else {
			delete(l.selected, f.RealPath)
		}
	}
}

// Extend selects from the last row that was picked to this one. A closed heading
// on the way counts with all its files, and so do the releases at a range's two ends.
func (l *List) Extend(row int) {
	from := l.rowAt[l.anchor]
	l.pick(l.rows[from].key)
	l.current = l.rows[row].key
	wholeReleases := from != row && l.rows[from].Kind == ReleaseRow && l.rows[row].Kind == ReleaseRow
	for _, r := range l.rows[min(from, row) : max(from, row)+1] {
		if !r.Open || wholeReleases {
			l.add(r.Files)
		}
	}
}

// SelectAll selects every shown file.
func (l *List) SelectAll() {
	if len(l.rows) > 0 {
		l.pick(l.rows[l.Position()].key)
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
	if len(l.selected) == 0 || !l.Several() && l.selected[l.current] {
		return row == l.Position()
	}
	return len(r.Files) > 0 && (!r.Open || r.Kind == ReleaseRow) && l.AllPicked(r.Files)
}

// AllPicked reports whether each of some files is selected.
func (l *List) AllPicked(files []*judge.File) bool {
	return !slices.ContainsFunc(files, func(f *judge.File) bool { return !l.selected[f.RealPath] })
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
