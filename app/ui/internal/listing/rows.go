package listing

import (
	"cmp"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
)

// A release with more rows than fit on the screen starts with its folders
// closed, so that its shape shows at a glance.
const rowsOnScreen = 12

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

func (v View) filters() bool { return strings.TrimSpace(v.Query) != "" || v.Verdict != "" }

func (v View) admits(f *judge.File) bool {
	query := strings.ToLower(strings.TrimSpace(v.Query))
	matches := func(name string) bool { return strings.Contains(strings.ToLower(name), query) }
	named := matches(f.Relative) || slices.ContainsFunc(f.Members, func(m judge.Member) bool { return matches(m.Name) })
	return named && (v.Verdict == "" || v.Verdict == report.FileBadge(f).Word)
}

// View returns how the list is shown.
func (l *List) View() View { return l.view }

// Show changes how the list is shown.
func (l *List) Show(view View) {
	l.view = view
	l.arrange()
}

// Rows returns the loose files, then each release with its folders.
func (l *List) Rows() []Row { return l.rows }

// Shown returns the files that the view lets through, those in closed folders too.
func (l *List) Shown() []*judge.File { return l.shown }

// Fold opens or closes the folder of a row, which is the folder's own or a file's.
func (l *List) Fold(row int, open bool) {
	for l.rows[row].InFolder {
		row--
	}
	if l.rows[row].Kind == FolderRow {
		if !open {
			l.Select(row)
		}
		l.fold(l.rows[row].key, open)
	}
}

func (l *List) fold(key string, open bool) {
	if l.folds == nil {
		l.folds = map[string]bool{}
	}
	l.folds[key] = open
	l.arrange()
}

func (l *List) sorted() []*judge.File {
	files := keep(l.all, l.view.admits)
	switch l.view.Order {
	case ByVerdict:
		badges := report.Badges()
		slices.SortStableFunc(files, func(a, b *judge.File) int {
			return slices.Index(badges, report.FileBadge(b)) - slices.Index(badges, report.FileBadge(a))
		})
	case BySize:
		slices.SortStableFunc(files, func(a, b *judge.File) int { return cmp.Compare(b.State.Size, a.State.Size) })
	}
	return files
}

// arrange makes the rows anew, after any change to the files or the view.
func (l *List) arrange() {
	groups := l.byRelease(l.sorted())
	l.rows = nil
	l.shown = slices.Clone(groups[nil])
	for _, f := range groups[nil] {
		l.rows = append(l.rows, fileRow(f.Relative, f))
	}
	for _, r := range l.releases {
		// The release that the main button acts on stays in view, whatever the filter.
		if files := groups[r]; len(files) > 0 || !l.view.filters() || r == l.subject() {
			l.rows = append(l.rows, releaseRow(r, files))
			l.arrangeRelease(r, files)
		}
	}
	l.rowAt = make(map[string]int, len(l.rows))
	for at, row := range l.rows {
		l.rowAt[row.key] = at
	}
	l.splitSelection()
}

// arrangeRelease groups by folder, unless the order runs across folders.
func (l *List) arrangeRelease(r *Release, files []*judge.File) {
	top := r.topFolder()
	folders := map[string][]*judge.File{}
	place := func(f *judge.File) string {
		inside, _ := r.inside(f.Path)
		return strings.TrimPrefix(inside, top)
	}
	for _, f := range files {
		var folder string
		if cmp.Or(l.view.Order, ByName) == ByName {
			folder, _ = path.Split(place(f))
		}
		folders[folder] = append(folders[folder], f)
	}
	fits := len(folders) == 1 || len(folders)+len(files) <= rowsOnScreen
	names := slices.SortedFunc(maps.Keys(folders), func(a, b string) int {
		return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
	})
	for _, folder := range names {
		l.shown = append(l.shown, folders[folder]...)
		if folder != "" {
			heading := folderRow(r, folder, folders[folder])
			heading.Open = fits || l.view.filters()
			if open, chosen := l.folds[heading.key]; chosen {
				heading.Open = open
			}
			l.rows = append(l.rows, heading)
			if !heading.Open {
				continue
			}
		}
		for _, f := range folders[folder] {
			row := fileRow(strings.TrimPrefix(place(f), folder), f)
			row.Release = r
			row.InFolder = folder != ""
			l.rows = append(l.rows, row)
		}
	}
}

// topFolder is the folder, with its slash, that holds all of a release's fonts,
// as most zips have one. It would only make every row longer.
func (r *Release) topFolder() (top string) {
	for i, f := range r.rowFiles() {
		inside, _ := r.inside(f.Path)
		if i == 0 {
			top, _ = path.Split(inside)
		}
		for !strings.HasPrefix(inside, top) {
			top, _ = path.Split(strings.TrimSuffix(top, "/"))
		}
	}
	return top
}

// Shortened returns a place in the release as the rows have it.
func (r *Release) Shortened(place string) string { return strings.TrimPrefix(place, r.topFolder()) }

// PathAt returns the path of the file at a place, or "" if it has no row.
func (r *Release) PathAt(place string) string {
	for _, f := range r.rowFiles() {
		if filepath.ToSlash(f.Relative) == place {
			return f.Path
		}
	}
	return ""
}
