package source

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// Seal is a SHA256SUMS.label that a search met, with the list beside it. Whether
// the label is sound, and is for that list, is for package judge to say.
type Seal struct {
	List   Input  // it may be missing
	Folder string // from the tree's top, with slashes; empty or ending in one
	Err    error  // why the list's lines can't be read
}

// coverOf returns the list of a folder that is a release, unless it lies in one.
func (w *walk) coverOf(at place, entries []fs.DirEntry) *cover {
	isLabel := func(e fs.DirEntry) bool { return e.Name() == sums.Name+LabelExtension }
	if at.cover != nil || !slices.ContainsFunc(entries, isLabel) {
		return nil
	}
	listAt := w.below(at, sums.Name)
	w.watch(listAt.name)
	l, err := w.readList(listAt.name)
	seal := Seal{List: w.listInput(at), Folder: strings.TrimSuffix(listAt.relative, sums.Name), Err: err}
	w.Seals = append(w.Seals, seal)
	if err != nil && w.Verifying && !errors.Is(err, fs.ErrNotExist) {
		w.pass(listAt, Passed{Why: UnusableList, What: "a list of files that can't be used: " + err.Error(), StandsIn: true})
	}
	return &cover{list: l, folder: seal.Folder, claimed: map[string]bool{}}
}

// readList returns a list with no names if there is an error.
func (w *walk) readList(name string) (*list, error) {
	if w.Zip {
		w.stopAt(w.spent.addList(versionOf(fs.Stat(w.Files, name)).Size))
	}
	if w.Err != nil {
		return &list{name: name}, w.Err
	}
	data, err := Read(w.Files, name, sums.MaxSize)
	if err == nil && w.Zip {
		err = w.spent.addLines(data)
		w.stopAt(err)
	}
	if err != nil {
		return &list{name: name}, err
	}
	return parseList(name, data)
}

// listInput returns the input for the list that a folder has, or would have.
func (w *walk) listInput(folder place) Input {
	folder.cover = nil
	in := w.input(w.below(folder, sums.Name))
	in.Plain = true
	return in
}

// addMissing adds the listed files that the walk did not meet.
func (w *walk) addMissing(c *cover) {
	if !w.Verifying || w.stopped() {
		return
	}
	keys := c.unclaimed()
	w.stopAt(w.spent.addMissing(keys, len(c.name)))
	if w.stopped() {
		return
	}
	missing := Fault{fmt.Errorf("%w, though the release was sealed with it", ErrMissing)}
	w.Inputs = slices.Grow(w.Inputs, len(keys))
	for _, key := range keys {
		relative := c.folder + key[len(c.top):]
		in := w.input(place{name: w.join(w.top, relative), relative: relative, cover: c})
		in.Listed = c.spelled[key]
		in.Plain = !HasFontName(relative)
		in.Err = missing
		w.Inputs = append(w.Inputs, in)
	}
}

// placeSeal says, after the walk, where the tree's own seal is or would go.
func (w *walk) placeSeal() {
	w.Sealed = len(w.Seals) == 1 && w.allInside(w.Seals[0].Folder)
	top := place{name: w.top}
	folder := w.firstFolder()
	switch {
	case w.Sealed:
		w.sealInput = w.Seals[0].List
	case w.Zip && folder != "" && w.allInside(folder+"/"):
		w.sealInput = w.listInput(w.below(top, folder))
	default:
		w.sealInput = w.listInput(top)
	}
	w.Seal = w.sealInput.Name
}

// firstFolder returns the top folder of some file, or "".
func (w *walk) firstFolder() string {
	for _, inputs := range [][]Input{w.Inputs, w.Others} {
		if len(inputs) == 0 {
			continue
		}
		if folder, _, ok := strings.Cut(inputs[0].Place(), "/"); ok {
			return folder
		}
	}
	return ""
}

// allInside reports whether nothing that was found lies outside a folder, whose
// path is empty or ends in a slash. A folder that was not entered counts as found.
func (w *walk) allInside(folder string) bool {
	folder = filepath.FromSlash(folder)
	outside := func(in Input) bool { return !strings.HasPrefix(in.Relative, folder) }
	return !slices.ContainsFunc(w.Inputs, outside) && !slices.ContainsFunc(w.Others, outside) && !slices.ContainsFunc(w.unentered, outside)
}

// Parts returns the tree of each seal's folder, in the order of Seals. The
// files keep their paths from the top of the whole tree.
func (t *Tree) Parts() []*Tree {
	parts := make([]*Tree, len(t.Seals))
	byList := map[string]*Tree{}
	for i, seal := range t.Seals {
		folder := t.Input
		folder.Path = seal.List.Path[:max(0, len(seal.List.Path)-len("/"+sums.Name))]
		folder.Relative = filepath.FromSlash(strings.TrimSuffix(seal.Folder, "/"))
		parts[i] = &Tree{Input: folder, Zip: t.Zip, Files: t.Files, Seals: t.Seals[i : i+1], Sealed: true, Seal: seal.List.Name, sealInput: seal.List}
		byList[seal.List.Name] = parts[i]
	}
	for _, in := range t.Inputs {
		if part := byList[in.List]; part != nil {
			part.Inputs = append(part.Inputs, in)
		}
	}
	for _, in := range t.Others {
		if part := byList[in.List]; part != nil {
			part.Others = append(part.Others, in)
		}
	}
	return parts
}

// Uncovered returns the files that lie in no sealed folder, if there is any such folder.
func (t *Tree) Uncovered() []Input {
	if len(t.Seals) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Concat(t.Inputs, t.Others), func(in Input) bool { return in.List != "" })
}

// Unlisted returns the files that were added to the tree's sealed folders, and that
// the search did not take. A zip with a seal is one download, so all that lies
// outside its sealed folders counts too.
func (t *Tree) Unlisted() []Input {
	added := slices.DeleteFunc(slices.Clone(t.Others), func(in Input) bool { return !in.Added() })
	if t.Zip {
		added = append(added, t.Uncovered()...)
	}
	return added
}
