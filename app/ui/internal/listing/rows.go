package listing

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
)

// A release with more rows than fit on the screen starts with its folders or
// families closed, so that its shape shows at a glance.
const (
	rowsOnScreen      = 12
	shortRowsOnScreen = 24
)

// Order is a way to sort the list. Its value is its name in the window.
type Order string

// The orders.
const (
	ByFamily  Order = "By family"
	ByFolder  Order = "By folder"
	ByVerdict Order = "Worst first"
	BySize    Order = "Largest first"
)

// Orders lists them, the default first.
var Orders = []Order{ByFamily, ByFolder, ByVerdict, BySize}

// View says which files are shown, and how. The zero value shows all, by family.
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
	maps.DeleteFunc(l.folds, func(f fold, _ bool) bool { return f.filtered })
	l.arrange()
}

// Rows returns the loose files, then each release with the rows beneath it.
func (l *List) Rows() []Row { return l.rows }

// Shown returns the files that the view lets through, those under closed headings too.
func (l *List) Shown() []*judge.File { return l.shown }

// Formats tells which ones the list has styles in, whatever the filter. A list
// that has any is made of short rows, of one line each.
func (l *List) Formats() [FormatCount]bool { return l.formats }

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
	l.rowAt = map[string]int{}
	l.formats = [FormatCount]bool{}
	l.shown = slices.Clone(groups[nil])
	for _, f := range groups[nil] {
		l.addRow(fileRow(nil, f.Relative, f), 0)
	}
	for _, r := range l.releases {
		// The release that the main button acts on stays in view, whatever the filter.
		if files := groups[r]; len(files) > 0 || !l.view.filters() || r == l.subject() {
			l.arrangeRelease(r, files)
		}
		for _, f := range keep(l.filesOf[r], l.isListedByStyle) {
			l.formats[formatOf(f)] = true
		}
	}
	l.splitSelection()
}

func (l *List) addRow(row Row, depth int) {
	row.Depth = depth
	l.rowAt[row.key] = len(l.rows)
	l.rows = append(l.rows, row)
}

// addHeading reports whether the rows beneath it are to be added.
func (l *List) addHeading(heading Row, depth int, openByDefault bool) bool {
	heading.Open = l.isOpen(heading, openByDefault)
	l.addRow(heading, depth)
	if !heading.Open {
		l.shown = append(l.shown, heading.Files...)
	}
	return heading.Open
}

func (l *List) addFile(r *Release, name string, f *judge.File, depth int) {
	l.addRow(fileRow(r, name, f), depth)
	l.shown = append(l.shown, f)
}

// isListedByStyle is false for a collection, and for a font whose names can't be read.
func (l *List) isListedByStyle(f *judge.File) bool {
	return cmp.Or(l.view.Order, ByFamily) == ByFamily && len(f.Members) == 1 && f.Members[0].Family != ""
}

func (l *List) arrangeRelease(r *Release, files []*judge.File) {
	if !l.addHeading(releaseRow(r, files), 0, true) {
		return
	}
	top := r.topFolder()
	place := func(f *judge.File) string {
		inside, _ := r.inside(f.Path)
		return strings.TrimPrefix(inside, top)
	}
	l.arrangeFolders(r, slices.DeleteFunc(slices.Clone(files), l.isListedByStyle), place)
	l.arrangeFamilies(r, keep(files, l.isListedByStyle), place)
}

// arrangeFolders groups by folder, unless the order runs across folders.
func (l *List) arrangeFolders(r *Release, files []*judge.File, place func(*judge.File) string) {
	folders := map[string][]*judge.File{}
	for _, f := range files {
		var folder string
		if l.view.Order != ByVerdict && l.view.Order != BySize {
			folder, _ = path.Split(place(f))
		}
		folders[folder] = append(folders[folder], f)
	}
	fits := len(folders) == 1 || len(folders)+len(files) <= rowsOnScreen
	for _, folder := range slices.SortedFunc(maps.Keys(folders), compareNames) {
		depth := 1
		if folder != "" {
			if !l.addHeading(folderRow(r, folder, folders[folder]), depth, fits) {
				continue
			}
			depth++
		}
		for _, f := range folders[folder] {
			l.addFile(r, strings.TrimPrefix(place(f), folder), f, depth)
		}
	}
}

func compareNames(a, b string) int {
	return cmp.Or(strings.Compare(strings.ToLower(a), strings.ToLower(b)), strings.Compare(a, b))
}

// arrangeFamilies works the styles out from all of the release's fonts, so that a
// filter renames and reorders none. A release's only family needs no heading.
func (l *List) arrangeFamilies(r *Release, files []*judge.File, place func(*judge.File) string) {
	admitted := map[*judge.File]bool{}
	for _, f := range files {
		admitted[f] = true
	}
	faces := Typefaces(keep(l.filesOf[r], l.isListedByStyle))
	slices.SortFunc(faces, Typeface.compare)
	count := len(faces)
	for _, face := range faces {
		count += len(face.Styles)
	}
	for _, face := range faces {
		var styles []Row
		for _, s := range face.Styles {
			if own := keep(s.Files, func(f *judge.File) bool { return admitted[f] }); len(own) > 0 {
				styles = append(styles, styleRow(r, s, own))
			}
		}
		switch {
		case len(styles) == 0:
		case len(faces) == 1:
			l.arrangeStyles(styles, 1, place)
		case l.addHeading(familyRow(r, face, styles), 1, count <= shortRowsOnScreen):
			l.arrangeStyles(styles, 2, place)
		}
	}
}

func (l *List) arrangeStyles(styles []Row, depth int, place func(*judge.File) string) {
	for _, style := range styles {
		open := l.addHeading(style, depth, false)
		for _, f := range style.Files {
			if open {
				l.addFile(style.Release, place(f), f, depth+1)
			} else {
				l.rowAt[f.RealPath] = l.rowAt[style.key]
			}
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
		if f.Place() == place {
			return f.Path
		}
	}
	return ""
}
