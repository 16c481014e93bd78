package source

import (
	"cmp"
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

	spent       budget
	unentered   []Input // folders that were passed over
	backslashed []Input // a zip's litter whose stored path has a backslash
}

// place is a file or a folder on the way.
type place struct {
	name     string // in the FS
	relative string // from the top, with slashes
	cover    *cover // the list above it, or nil
	hidden   bool
	inSource bool
	omit     Omission
	passed   bool // a folder above it is among Tree.Passed, which speaks for it
}

// fill walks a tree from its top folder. above is the list of a release that the
// whole tree lies in.
func (s Search) fill(ctx context.Context, t *Tree, top string, above *cover) {
	w := &walk{Search: s, Tree: t, ctx: ctx, top: top}
	if own, ok := t.Files.(interface{ prepare(*walk) }); ok {
		own.prepare(w)
	}
	w.folder(entry{place: place{name: top, cover: above}})
	if above != nil {
		w.addMissing(above)
	}
	w.settleBackslashed()
	w.placeSeal()
	w.stopAt(ctx.Err())
}

// stopAt ends the walk if there is an error.
func (w *walk) stopAt(err error) { w.Err = cmp.Or(w.Err, err) }

func (w *walk) stopped() bool { return w.Err != nil || w.ctx.Err() != nil }

func (w *walk) join(folder, name string) string { return join(w.Files, folder, name) }

func (w *walk) below(folder place, name string) place {
	at := folder
	at.relative = name
	if folder.relative != "" {
		at.relative = folder.relative + "/" + name
	}
	at.name = at.relative
	if !w.Zip {
		at.name = w.join(folder.name, name)
	}
	at.hidden = folder.hidden || strings.HasPrefix(name, ".")
	return at
}

func (w *walk) input(at place) Input {
	in := Input{
		FS: w.Files, Name: at.name, Path: at.name, Relative: filepath.FromSlash(at.relative),
		Root: w.Path, InZip: w.Zip, InFolder: true, Hidden: at.hidden, InSource: at.inSource, Omit: at.omit,
	}
	if w.Zip {
		in.Path = w.Path + "/" + at.relative
	}
	if at.cover != nil {
		in.List = at.cover.name
	}
	return in
}

func (w *walk) pass(at place, as Passed) {
	if at.passed && !as.StandsIn {
		return
	}
	in := w.input(at)
	as.Path = in.Path
	as.Relative = in.Relative
	w.Passed = append(w.Passed, as)
}

func (w *walk) leaveOut(in Input, why Omission) {
	w.LeftOut = append(w.LeftOut, LeftOut{in.Path, in.Relative, why})
}

func (w *walk) watch(name string) {
	if !w.Zip {
		w.watched[name] = versionOf(fs.Stat(w.Files, name))
	}
}

// entry is a file or a folder that belongs to the tree.
type entry struct {
	fs.DirEntry // nil for the top
	place
}

// readDir asks a zip's folder itself, since a look-up by path costs a step for each
// folder above it.
func (w *walk) readDir(folder entry) ([]fs.DirEntry, error) {
	if w.Zip && folder.DirEntry != nil {
		info, _ := folder.Info()
		if own, ok := info.(interface{ Entries() []fs.DirEntry }); ok {
			return own.Entries(), nil
		}
	}
	return fs.ReadDir(w.Files, folder.name)
}

func (w *walk) folder(e entry) {
	at := e.place
	w.watch(at.name)
	listing, err := w.readDir(e)
	if err != nil && at.relative == "" {
		w.stopAt(err)
	} else if err != nil {
		in := w.input(at)
		in.Err = err
		w.Inputs = append(w.Inputs, in)
	}
	if own := w.coverOf(at, listing); own != nil {
		at.cover = own
		defer w.addMissing(own)
	}
	entries := w.belonging(at, listing)
	labels, orphans := pairLabels(entries)
	for _, child := range entries {
		if w.stopped() {
			return
		}
		if child.IsDir() {
			w.subfolder(child)
		} else if name, ok := labels[child.Name()]; ok {
			w.file(child, w.join(at.name, name))
		} else {
			w.file(child, "")
		}
	}
	for _, name := range orphans {
		w.orphan(at, name)
	}
}

// belonging drops the entries of a folder that belong to no release. What a list
// names is kept, whatever its name, so that every earlier seal stands.
func (w *walk) belonging(folder place, listing []fs.DirEntry) []entry {
	kept := make([]entry, 0, len(listing))
	for _, e := range listing {
		if w.stopped() {
			break
		}
		at := w.below(folder, e.Name())
		switch {
		case folder.omit != 0:
		case w.Zip && e.IsDir() && isRepository(w.Files, at.name, e):
			w.Repositories = append(w.Repositories, w.input(at))
		case !w.Zip && isRepository(w.Files, at.name, e):
			at.omit = VersionControl
			w.leaveOut(w.input(at), at.omit)
		case isLitter(w.Files, at.name, at.relative, e):
			at.omit = Litter
			if !at.cover.names(at.relative) {
				w.leaveLitter(at)
			}
		}
		if at.omit == 0 || at.cover.names(at.relative) || e.IsDir() && at.cover.namesInside(at.relative) {
			kept = append(kept, entry{e, at})
		}
	}
	return kept
}

func (w *walk) leaveLitter(at place) {
	at.omit = 0
	if StoredWithBackslash(w.Files, at.name) {
		w.backslashed = append(w.backslashed, w.input(at))
	} else {
		w.leaveOut(w.input(at), Litter)
	}
}

// settleBackslashed decides on a zip's entries such as `Fonts\Thumbs.db`. Some
// Windows programs write every path so. In any other zip that is one name to unzip
// and Python, and not a name that systems add.
func (w *walk) settleBackslashed() {
	if len(w.backslashed) == 0 {
		return
	}
	if !w.hasWindowsPaths() {
		w.Others = append(w.Others, w.backslashed...)
		return
	}
	for _, in := range w.backslashed {
		w.leaveOut(in, Litter)
	}
}

// hasWindowsPaths reports whether the zip has files in folders, and stores them
// all with backslashes.
func (w *walk) hasWindowsPaths() bool {
	inFolders := slices.DeleteFunc(slices.Concat(w.Inputs, w.Others), func(in Input) bool {
		return in.Err != nil || !strings.Contains(in.Name, "/")
	})
	slashed := func(in Input) bool { return !StoredWithBackslash(w.Files, in.Name) }
	return len(inFolders) > 0 && !slices.ContainsFunc(inFolders, slashed)
}

// orphan adds the file that a label was for, and that is gone.
func (w *walk) orphan(folder place, label string) {
	labelAt := w.below(folder, label)
	gone := w.below(folder, label[:len(label)-len(LabelExtension)])
	// A list has the last word on the files and labels that it names.
	if !w.Verifying || folder.cover.names(gone.relative) || folder.cover.names(labelAt.relative) {
		return
	}
	in := w.input(gone)
	in.Label = labelAt.name
	in.Err = Fault{fmt.Errorf("%w, though its label is there", ErrMissing)}
	w.Inputs = append(w.Inputs, in)
}

func (w *walk) subfolder(e entry) {
	if w.skipped != nil && w.skipped(e.name) {
		return
	}
	isSource := KindOf(e.Name()) == FontSource
	e.inSource = e.inSource || isSource
	isBackups := w.isBackups(e)
	e.hidden = e.hidden || isBackups
	sealed := w.Verifying && e.cover != nil
	if sealed || !e.hidden && !e.inSource {
		w.folder(e)
		return
	}
	switch {
	case isSource:
		w.pass(e.place, passedKinds[FontSource])
		e.passed = true
	case isBackups:
		w.pass(e.place, passedBackups)
		e.passed = true
	case !isHousekeeping(e.Name()):
		w.pass(e.place, passedHiddenFolder)
		e.passed = true
	}
	if w.Whole || w.Verifying && w.Zip {
		w.folder(e)
	} else {
		w.unentered = append(w.unentered, w.input(e.place))
	}
}

// isBackups reports whether a folder holds the originals that FontSeal keeps for Undo.
// A pipeline may well have its profile in the folder that it signs.
func (w *walk) isBackups(folder entry) bool {
	if w.Zip || folder.Name() != "backups" {
		return false
	}
	_, err := fs.Stat(w.Files, w.join(folder.name, "lock"))
	return err == nil
}

// file sorts a file into the tree. label is its label's name, if it has one.
func (w *walk) file(e entry, label string) {
	in := w.input(e.place)
	if label != in.LabelName() {
		in.Label = label
	}
	in.Listed = e.cover.claim(e.relative)
	kind := KindOf(e.Name())
	var passed Passed
	if !e.Type().IsRegular() {
		in.Odd = oddity(e.Type())
		if in.Listed != "" && w.Verifying {
			// What it leads to could be anywhere, and is not part of the release.
			in.Err = Fault{fmt.Errorf("the file has been replaced by %s", in.Odd)}
			w.Inputs = append(w.Inputs, in)
			return
		}
		passed = w.oddFile(e, kind)
	}
	if passed.Why == 0 && w.take(in, kind, label != "") {
		return
	}
	w.Others = append(w.Others, in)
	passed = cmp.Or(passed, passedKinds[kind])
	if passed.Why == HiddenFont && strings.HasPrefix(e.Name(), "._") && !w.startsLikeFont(e.name) {
		return // it has only borrowed the name of the font beside it
	}
	if passed.Why != 0 {
		w.pass(e.place, passed)
	}
}

// take adds a file to the tree's inputs if the search wants it.
func (w *walk) take(in Input, kind Kind, labelled bool) bool {
	inSight := !in.Hidden && !in.InSource && in.Omit == 0
	isFont := inSight && (kind == Font || kind == Unknown && !w.AnyFile && w.startsLikeFont(in.Name))
	vouched := labelled && (w.Labelled || w.Verifying) || in.Listed != "" && w.Verifying
	anyFile := w.AnyFile && inSight && !HasExtension(in.Name, LabelExtension)
	if !isFont && !vouched && !anyFile {
		return false
	}
	in.Plain = !isFont && (kind != Unknown || !w.AnyFile)
	w.Inputs = append(w.Inputs, in)
	return true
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
func (w *walk) oddFile(e entry, kind Kind) Passed {
	info, err := fs.Stat(w.Files, e.name)
	switch {
	case err == nil && info.IsDir():
		return passedLinkedFolder
	case err == nil && info.Mode().IsRegular(), kind == Font && !w.Zip:
		return Passed{}
	case err != nil:
		return passedBrokenLink
	}
	return Passed{Why: NotAFile, What: oddity(e.Type()), StandsIn: e.Type()&fs.ModeSymlink != 0}
}

// startsLikeFont says yes to a file that can't be read, which may well be one.
func (w *walk) startsLikeFont(name string) bool {
	if path.Base(filepath.ToSlash(name)) == sums.Name {
		return false
	}
	start, err := ReadStart(w.Files, name, sfnt.SniffLength)
	return err != nil || sfnt.Sniff(start)
}
