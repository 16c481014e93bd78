package source

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/fontseal/fontseal/app/internal/source/archive"
)

// Search says what to take from a folder or a zip. The zero Search takes fonts.
type Search struct {
	AnyFile   bool // every file but labels and hidden ones; a zip is then one file
	Labelled  bool // also files with a label; a labelled zip is then one file
	Verifying bool // also what a label or a release's list vouches for, even if it is gone
	Whole     bool // look into hidden folders and sources too, so that no file is missed

	Label  string // the path of a label that speaks for every file; no named file then stands for another
	Except string // a folder to pass over, such as the one for the copies

	// CodePage is that of a zip's names which are not in Unicode. If it is nil, they
	// are read in the one that fits the zip's list, or else spelt out byte by byte.
	CodePage *archive.CodePage
}

// Tree is what a search found in one folder or zip.
type Tree struct {
	Input       // the folder or the zip itself; Err says why it can't be searched
	Zip   bool  // it is a zip
	Files fs.FS // holds the files below

	Inputs  []Input   // what the search takes
	Others  []Input   // the other files, which the search does not take
	Passed  []Passed  // of those, and of the folders not searched for fonts, what could hold some
	LeftOut []LeftOut // what belongs to no release, and is in neither Inputs nor Others

	// PageNamed says that the search was told the zip's code page.
	PageNamed bool

	// Repositories are a zip's .git, .hg and .svn folders, whose files are as any
	// others. A folder's are among LeftOut.
	Repositories []Input

	// Seals are the seals at any depth, but for those inside another's folder.
	Seals []Seal

	// Sealed says that one seal covers the whole tree, however many folders wrap it.
	// Seal is the name in Files that its list has, or else that a new one would
	// have: at the top, or inside a zip's single top folder.
	Sealed bool
	Seal   string

	sealInput Input
	watched   map[string]Version // the folders and the seal, or the zip, by name in FS
}

// ErrNoFonts is the Err of the one input that an empty tree gives.
var ErrNoFonts = errors.New("there are no fonts in this folder")

var errOldFonts = errors.New("its fonts are in an old format, such as dfont or Type 1, which has no place for a " +
	"signature; a seal can vouch for them")

// HasOldFonts reports whether the tree has fonts in a format that nothing of ours reads.
func (t *Tree) HasOldFonts() bool {
	isOld := func(in Input) bool { return KindOf(in.Name) == OldFont && in.Err == nil }
	return slices.ContainsFunc(t.Inputs, isOld) || slices.ContainsFunc(t.Others, isOld)
}

// InZip searches a zip that is a file in some FS.
func (s Search) InZip(ctx context.Context, zip Input) *Tree {
	files := &zipFS{zip: zip, named: s.CodePage}
	t := &Tree{Input: zip, Zip: true, Files: files, watched: map[string]Version{zip.Name: files.version()}}
	t.PageNamed = s.CodePage != nil
	t.Err = files.with(func(*archive.Zip) error {
		s.fill(ctx, t, ".", nil)
		return t.Err
	})
	return t
}

// All returns the tree's inputs, or one that says why there are none.
func (t *Tree) All() []Input {
	whole := t.Input
	switch {
	case t.Err != nil:
	case len(t.Inputs) > 0:
		return t.Inputs
	case t.HasOldFonts() && t.Zip:
		whole.Err = Fault{errOldFonts}
	case t.HasOldFonts():
		whole.Err = errOldFonts
	case t.Zip:
		whole.Err = Fault{errors.New("there are no fonts in this zip")}
	default:
		whole.Err = ErrNoFonts
	}
	return []Input{whole}
}

// Check reads what nobody has read of a zip, whose data could be damaged or hide
// an entry. It is quickest after the inputs have been judged.
func (t *Tree) Check() error {
	if zip, ok := t.Files.(*zipFS); ok && t.Err == nil {
		return zip.with((*archive.Zip).Check)
	}
	return nil
}

// PassedRepositories returns the places of the repositories that were left out, with
// slashes. Nobody has looked at what is in them.
func (t *Tree) PassedRepositories() (places []string) {
	for _, left := range t.LeftOut {
		if left.Why == VersionControl {
			places = append(places, filepath.ToSlash(left.Relative))
		}
	}
	return places
}

// SealInput returns the input for the release's list, whether or not that exists.
func (t *Tree) SealInput() Input { return t.sealInput }

// Rewrite writes a zip's tree again, with new content for some names in Files,
// and without some others.
func (t *Tree) Rewrite(w io.Writer, changed map[string]archive.Entry, dropped []string) error {
	return t.Files.(*zipFS).with(func(z *archive.Zip) error { return z.Rewrite(w, changed, dropped...) })
}

// Outdated reports whether a new search might find other files, or another seal.
// It opens none.
func (t *Tree) Outdated() bool {
	for name, then := range t.watched {
		if versionOf(fs.Stat(t.FS, name)) != then {
			return true
		}
	}
	return false
}

// Found is the result of a search of several paths.
type Found struct {
	Inputs []Input // in the order given
	Trees  []*Tree // for those paths that are folders or zips
}

// Tree returns the first tree, or nil.
func (f Found) Tree() *Tree {
	if len(f.Trees) == 0 {
		return nil
	}
	return f.Trees[0]
}

// Passed returns what was passed over in all the trees.
func (f Found) Passed() (all []Passed) {
	for _, t := range f.Trees {
		all = append(all, t.Passed...)
	}
	return all
}
