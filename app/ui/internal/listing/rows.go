package listing

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
)

// A release with more rows than fit on the screen starts with its folders
// closed, so that its shape shows at a glance.
const rowsOnScreen = 14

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

// Kind is what a row stands for.
type Kind int

// The kinds.
const (
	FileRow Kind = iota
	FolderRow
	ReleaseRow
)

// Row is a line of the list.
type Row struct {
	Kind     Kind
	Name     string
	Files    []*judge.File // the file, or those shown beneath the heading
	Release  *Release      // nil for a loose file
	InFolder bool          // a file beneath a folder's row
	Open     bool          // a folder whose files have rows

	key string
}

// Badge is a file's or a release's own. A folder counts its files, and gives the
// worst news among them unless that is neutral.
func (r Row) Badge() report.Badge {
	if r.Kind == FileRow {
		return report.FileBadge(r.Files[0])
	}
	if r.Kind == ReleaseRow {
		return r.Release.Badge()
	}
	counts := map[report.Badge]int{}
	for _, f := range r.Files {
		counts[report.FileBadge(f)]++
	}
	for _, badge := range slices.Backward(report.Badges()) {
		if counts[badge] > 0 && badge.Tone > report.Good || counts[badge] == len(r.Files) && badge.Tone == report.Good {
			return report.Badge{Word: fmt.Sprintf("%s: %d of %d", badge.Word, counts[badge], len(r.Files)), Tone: badge.Tone}
		}
	}
	return report.Badge{Word: strconv.Itoa(len(r.Files))}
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
	files, badges := keep(l.All(), l.view.admits), report.Badges()
	switch l.view.Order {
	case ByVerdict:
		slices.SortStableFunc(files, func(a, b *judge.File) int {
			return slices.Index(badges, report.FileBadge(b)) - slices.Index(badges, report.FileBadge(a))
		})
	case BySize:
		slices.SortStableFunc(files, func(a, b *judge.File) int { return cmp.Compare(b.State.Size, a.State.Size) })
	}
	return files
}

// arrange also drops from the selection what is no longer shown, so that no
// action reaches a file the user can't see.
func (l *List) arrange() {
	groups := map[*Release][]*judge.File{}
	for _, f := range l.sorted() {
		r := l.ReleaseOf(f.Path)
		groups[r] = append(groups[r], f)
	}
	l.rows, l.shown = nil, groups[nil]
	for _, f := range groups[nil] {
		l.rows = append(l.rows, Row{Name: f.Relative, Files: []*judge.File{f}, key: f.RealPath})
	}
	for _, r := range l.releases {
		if files := groups[r]; len(files) > 0 || !l.view.filters() {
			l.rows = append(l.rows, Row{Kind: ReleaseRow, Name: r.Title(), Files: files, Release: r, key: headingKey(r, "")})
			l.arrangeRelease(r, files)
		}
	}
	still := map[string]bool{}
	for _, f := range l.picked() {
		still[f.RealPath] = true
	}
	if l.selected = still; l.rowOf(l.current) < 0 {
		l.current = ""
	}
}

// headingKey is like no file's, since no path holds a NUL.
func headingKey(r *Release, folder string) string { return r.Path + "\x00" + folder }

// arrangeRelease groups by folder, unless the order runs across folders.
func (l *List) arrangeRelease(r *Release, files []*judge.File) {
	top, folders := r.topFolder(), map[string][]*judge.File{}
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
	for _, folder := range slices.SortedFunc(maps.Keys(folders), func(a, b string) int {
		return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
	}) {
		l.shown = append(l.shown, folders[folder]...)
		if key := headingKey(r, folder); folder != "" {
			open, chosen := l.folds[key]
			if !chosen {
				open = fits || l.view.filters()
			}
			l.rows = append(l.rows, Row{Kind: FolderRow, Name: strings.TrimSuffix(folder, "/"), Files: folders[folder], Release: r, Open: open, key: key})
			if !open {
				continue
			}
		}
		for _, f := range folders[folder] {
			l.rows = append(l.rows, Row{Name: strings.TrimPrefix(place(f), folder), Files: []*judge.File{f}, Release: r, InFolder: folder != "", key: f.RealPath})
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
