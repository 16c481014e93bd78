package source

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/sfnt"
)

// walk is one search of one tree. It follows no link to a folder.
type walk struct {
	Search
	*Tree
	ctx     context.Context
	top     string
	skipped func(folder string) bool // may be nil
}

// place is a file or a folder on the way.
type place struct {
	name     string // in the FS
	relative string // from the top, with slashes
	hidden   bool   // it is, or lies in, something where fonts are not looked for
	cover    *cover // the list above it, or nil
}

func (w *walk) join(folder, name string) string { return join(w.Files, folder, name) }

func (w *walk) below(folder place, name string) place {
	return place{w.join(folder.name, name), path.Join(folder.relative, name), folder.hidden || strings.HasPrefix(name, "."), folder.cover}
}

func (w *walk) input(at place) Input {
	in := Input{FS: w.Files, Name: at.name, Path: at.name, Relative: filepath.FromSlash(at.relative), Root: w.Path, InZip: w.Zip, InFolder: true}
	if w.Zip {
		in.Path = w.Path + "/" + at.relative
	}
	if at.cover != nil {
		in.List = at.cover.list
	}
	return in
}

func (w *walk) pass(at place, as Passed) {
	in := w.input(at)
	as.Path, as.Relative = in.Path, in.Relative
	w.Passed = append(w.Passed, as)
}

func (w *walk) watch(name string) {
	if !w.Zip {
		w.watched[name] = versionOf(fs.Stat(w.Files, name))
	}
}

func (w *walk) list(name string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(w.Files, name)
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return isLitter(e.Name(), e.IsDir()) }), err
}

func (w *walk) folder(at place) {
	w.watch(at.name)
	entries, err := w.list(at.name)
	if err != nil && at.relative == "" {
		w.Err = err
	} else if err != nil {
		in := w.input(at)
		in.Err = err
		w.Inputs = append(w.Inputs, in)
	}
	labels, orphans := pairLabels(entries)
	if own := w.coverOf(at, entries); own != nil {
		at.cover = own
		defer w.missing(own)
	}
	for _, e := range entries {
		if w.ctx.Err() != nil {
			return
		}
		if here := w.below(at, e.Name()); e.IsDir() {
			w.subfolder(here, e)
		} else if name, ok := labels[e.Name()]; ok {
			w.file(here, e, w.join(at.name, name))
		} else {
			w.file(here, e, "")
		}
	}
	for _, name := range orphans {
		gone := w.below(at, name[:len(name)-len(LabelExtension)])
		// A list has the last word on the files and labels that it names.
		if in := w.input(gone); w.Verifying && !at.cover.names(gone.relative) && !at.cover.names(path.Join(at.relative, name)) {
			in.Label, in.Err = w.join(at.name, name), Fault{fmt.Errorf("%w, though its label is there", ErrMissing)}
			w.Inputs = append(w.Inputs, in)
		}
	}
}

func (w *walk) subfolder(at place, e fs.DirEntry) {
	if w.skipped != nil && w.skipped(at.name) {
		return
	}
	isSource := kindOf(e.Name()) == fontSource
	switch {
	case w.Whole || w.Verifying && (w.Sealed || at.cover != nil):
		at.hidden = at.hidden || isSource
		w.folder(at)
	case isSource:
		w.pass(at, passedKinds[fontSource])
	case !at.hidden:
		w.folder(at)
	case !isHousekeeping(e.Name()):
		w.pass(at, Passed{What: "a hidden folder"})
	}
}

// file sorts a file into the tree. label is its label's name, if it has one.
func (w *walk) file(at place, e fs.DirEntry, label string) {
	in, k := w.input(at), kindOf(e.Name())
	if label != in.LabelName() {
		in.Label = label
	}
	in.Listed = at.cover.claim(at.relative)
	var passed Passed
	if !e.Type().IsRegular() {
		if in.Odd = oddity(e.Type()); in.Listed != "" && w.Verifying {
			// What it leads to could be anywhere, and is not part of the release.
			in.Err = Fault{fmt.Errorf("the file has been replaced by %s", in.Odd)}
			w.Inputs = append(w.Inputs, in)
			return
		}
		passed = w.oddFile(at, e, k)
	}
	isFont := passed.What == "" && !at.hidden && (k == font || k == unknown && !w.AnyFile && w.startsLikeFont(at.name))
	vouched := label != "" && (w.Labelled || w.Verifying) || in.Listed != "" && w.Verifying
	if isFont || passed.What == "" && (vouched || w.AnyFile && !at.hidden && !HasExtension(at.name, LabelExtension)) {
		in.Plain = !isFont && (k != unknown || !w.AnyFile)
		w.Inputs = append(w.Inputs, in)
		return
	}
	if w.Others = append(w.Others, in); passed.What == "" {
		passed = passedKinds[k]
	}
	if passed.What != "" && (!w.Whole || passed.StandsIn) {
		w.pass(at, passed)
	}
}

// oddity names what something is that is neither a file nor a folder.
func oddity(mode fs.FileMode) string {
	if mode&fs.ModeSymlink != 0 {
		return "a link"
	}
	return "something that is not a file"
}

// oddFile says why a link or a pipe is passed over. A link to a file is not, and
// nor is anything on disk with a font's name, which reports its own error.
func (w *walk) oddFile(at place, e fs.DirEntry, k kind) Passed {
	switch info, err := fs.Stat(w.Files, at.name); {
	case err == nil && info.IsDir():
		return Passed{What: "a linked folder", StandsIn: true}
	case err == nil && info.Mode().IsRegular(), k == font && !w.Zip:
		return Passed{}
	case err != nil:
		return Passed{What: "a link that leads nowhere", StandsIn: true}
	}
	return Passed{What: oddity(e.Type()), StandsIn: e.Type()&fs.ModeSymlink != 0}
}

// startsLikeFont says yes to a file that can't be read, which may well be one.
func (w *walk) startsLikeFont(name string) bool {
	if path.Base(filepath.ToSlash(name)) == sums.Name {
		return false
	}
	start, err := ReadStart(w.Files, name, sfnt.SniffLength)
	return err != nil || sfnt.Sniff(start)
}
