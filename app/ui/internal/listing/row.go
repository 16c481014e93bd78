package listing

import (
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
)

// Row is a line of the list.
type Row struct {
	Kind     Kind
	Name     string
	Files    []*judge.File // the file, or those shown beneath the heading
	Release  *Release      // nil for a loose file
	InFolder bool          // a file beneath a folder's row
	Open     bool          // a folder whose files have rows

	key     string
	heading report.Badge // a heading's caption, kept because it depends on many files
}

func fileRow(name string, f *judge.File) Row {
	return Row{Name: name, Files: []*judge.File{f}, key: f.RealPath}
}

func releaseRow(r *Release, files []*judge.File) Row {
	caption := report.WithSigner(r.Badge(), r.Seal)
	return Row{Kind: ReleaseRow, Name: r.Title(), Files: files, Release: r, key: headingKey(r, ""), heading: caption}
}

// folderRow takes the folder's place in the release, with its slash.
func folderRow(r *Release, folder string, files []*judge.File) Row {
	name := strings.TrimSuffix(folder, "/")
	return Row{Kind: FolderRow, Name: name, Files: files, Release: r, key: headingKey(r, folder), heading: folderCaption(files)}
}

// headingKey is like no file's, since no path holds a NUL.
func headingKey(r *Release, folder string) string { return r.Path + "\x00" + folder }

// Caption is what stands beneath the row's name: a file's or a release's verdict
// with its signer, or a summary of a folder.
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
// folder, and for a release with no seal.
func (r Row) Signed() *judge.File {
	switch {
	case r.Kind == ReleaseRow:
		return r.Release.Seal
	case r.Kind == FileRow && len(r.Files) > 0:
		return r.Files[0]
	}
	return nil
}

// PathOnDisk is what a file manager can show of the row. For anything in a zip,
// that is the zip.
func (r Row) PathOnDisk() string {
	switch {
	case r.Kind == ReleaseRow || r.Release != nil && r.Release.Zip:
		return r.Release.Path
	case r.Kind == FolderRow:
		return filepath.Dir(r.Files[0].Path)
	}
	return r.Files[0].Path
}
