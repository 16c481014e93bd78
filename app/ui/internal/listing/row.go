package listing

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// Kind is what a row stands for.
type Kind int

// The kinds.
const (
	FileRow Kind = iota
	FolderRow
	ReleaseRow
	FamilyRow
	StyleRow
)

// Row is a line of the list. All but a file's are headings, which open and close.
type Row struct {
	Kind    Kind
	Name    string
	Version string        // a release's, unless its name has that already
	Files   []*judge.File // the file, or those shown beneath the heading
	Release *Release      // nil for a loose file
	Depth   int           // how many headings it is beneath
	Open    bool          // the rows beneath it are shown

	key     string
	heading report.Badge // a heading's caption, kept because it depends on many files
}

func fileRow(r *Release, name string, f *judge.File) Row {
	return Row{Name: name, Files: []*judge.File{f}, Release: r, key: f.RealPath}
}

func releaseRow(r *Release, files []*judge.File) Row {
	row := Row{Kind: ReleaseRow, Name: r.Title(), Files: files, Release: r, key: headingKey(r, "")}
	row.heading = report.WithSigner(r.Badge(), r.Seal)
	if !strings.Contains(row.Name, r.version) {
		row.Version = r.version
	}
	return row
}

// folderRow takes the folder's place in the release, with its slash.
func folderRow(r *Release, folder string, files []*judge.File) Row {
	name := strings.TrimSuffix(folder, "/")
	return Row{Kind: FolderRow, Name: name, Files: files, Release: r, key: headingKey(r, folder), heading: folderCaption(files)}
}

// familyRow takes the rows of the styles that are shown. It counts the family's
// styles unless there is trouble.
func familyRow(r *Release, face Typeface, styles []Row) Row {
	row := Row{Kind: FamilyRow, Name: face.Name, Release: r, key: headingKey(r, "\x00"+face.Name)}
	for _, style := range styles {
		row.Files = append(row.Files, style.Files...)
	}
	row.heading = folderCaption(row.Files)
	switch {
	case row.heading.Tone > report.Good:
	case face.static() == 0:
		row.heading.Word = "variable"
	default:
		row.heading.Word = text.Count(face.static(), "style")
	}
	return row
}

// styleRow has words only for trouble, since its formats stand in their place.
func styleRow(r *Release, s Style, files []*judge.File) Row {
	row := Row{Kind: StyleRow, Name: s.Name, Files: byFormat(files), Release: r}
	row.key = headingKey(r, fmt.Sprint("\x00\x00", s.key))
	row.heading.Tone = folderCaption(files).Tone
	if row.heading.Tone > report.Good {
		row.heading = report.FileBadge(row.File())
	}
	return row
}

// headingKey is like no file's, since no path holds a NUL.
func headingKey(r *Release, name string) string { return r.Path + "\x00" + name }

// File returns the file whose details stand for the row, or nil where those are a
// release's. Of a style's files, it is the one in most trouble, or else the first.
func (r Row) File() *judge.File {
	if r.Kind != FileRow && r.Kind != StyleRow || len(r.Files) == 0 {
		return nil
	}
	trouble := func(f *judge.File) report.Tone { return max(report.FileBadge(f).Tone, report.Good) }
	return slices.MaxFunc(r.Files, func(a, b *judge.File) int { return cmp.Compare(trouble(a), trouble(b)) })
}

// Caption is what goes with the row's name: a file's or a release's verdict
// with its signer, or a summary of a heading's files.
func (r Row) Caption() report.Badge {
	if r.Kind == FileRow {
		return fileCaption(r.Files[0])
	}
	return r.heading
}

func fileCaption(f *judge.File) report.Badge { return report.WithSigner(report.FileBadge(f), f) }

// folderCaption gives the worst news among the files, unless that is neutral. It
// names their signer if they all have the same.
func folderCaption(files []*judge.File) report.Badge {
	counts := map[report.Badge]int{}
	for _, f := range files {
		counts[report.FileBadge(f)]++
	}
	for _, badge := range slices.Backward(report.Badges()) {
		someTrouble := badge.Tone > report.Good && counts[badge] > 0
		allGood := badge.Tone == report.Good && counts[badge] == len(files)
		if !someTrouble && !allGood {
			continue
		}
		caption := fileCaption(files[0])
		if slices.ContainsFunc(files, func(f *judge.File) bool { return fileCaption(f) != caption }) {
			caption = badge
		}
		caption.Word += fmt.Sprintf(": %d of %d", counts[badge], len(files))
		return caption
	}
	return report.Badge{Word: text.Count(len(files), "file")}
}

// Signed returns the file whose signatures speak for the row. It is nil for a
// folder, a family, and a release with no seal.
func (r Row) Signed() *judge.File {
	if r.Kind == ReleaseRow {
		return r.Release.Seal
	}
	return r.File()
}

// PathOnDisk is what a file manager can show of the row. For anything in a zip,
// that is the zip.
func (r Row) PathOnDisk() string {
	switch {
	case r.Kind == ReleaseRow || r.Kind == FamilyRow || r.Release != nil && r.Release.Zip:
		return r.Release.Path
	case r.Kind == FolderRow:
		return filepath.Dir(r.Files[0].Path)
	}
	return r.File().Path
}
