package source

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// cover is a release's list, held against the files that a walk meets. Names are
// only compared with it, never opened, so it can't lead outside the release.
type cover struct {
	list    string            // its name in the FS
	listed  map[string]string // the list's spelling of each name, by sums.Key of its path from the walk's top
	claimed map[string]bool
}

// readCover reads a list. toTop turns a listed name into a path from the walk's
// top, or "" for one that is not below that.
func readCover(files fs.FS, list string, toTop func(string) string) (*cover, error) {
	c := &cover{list, map[string]string{}, map[string]bool{}}
	data, err := Read(files, list, sums.MaxSize)
	if err != nil {
		return c, err
	}
	entries, err := sums.Parse(data)
	for _, e := range entries {
		if relative := toTop(sums.Key(e.Name)); relative != "" {
			c.listed[relative] = e.Name
		}
	}
	return c, err
}

// names reports whether the list, which may be nil, has a file.
func (c *cover) names(relative string) bool { return c != nil && c.listed[sums.Key(relative)] != "" }

// claim returns a file's name in the list, or "". Of two files whose names differ
// only in accent form, one is listed and the other is not.
func (c *cover) claim(relative string) string {
	if !c.names(relative) || c.claimed[sums.Key(relative)] {
		return ""
	}
	c.claimed[sums.Key(relative)] = true
	return c.listed[sums.Key(relative)]
}

func (w *walk) hasSeal(folder string) bool {
	_, err := fs.Stat(w.Files, w.join(folder, sums.Name+LabelExtension))
	return err == nil
}

// sealFolder also finds the seal of a zip that was unpacked into a new folder,
// and of one that has gained a file beside its top folder.
func (w *walk) sealFolder() string {
	entries, _ := w.list(w.top)
	if w.hasSeal(w.top) || !w.Zip && len(entries) != 1 {
		return w.top
	}
	var candidates []string
	for _, e := range entries {
		if folder := w.join(w.top, e.Name()); e.IsDir() && (w.Zip && len(entries) == 1 || w.hasSeal(folder)) {
			candidates = append(candidates, folder)
		}
	}
	if len(candidates) == 1 {
		return candidates[0]
	}
	return w.top
}

// coverOf returns the list of a folder that is a release, unless it lies in one.
func (w *walk) coverOf(at place, entries []fs.DirEntry) *cover {
	if at.cover != nil || !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == sums.Name+LabelExtension }) {
		return nil
	}
	list := w.below(at, sums.Name)
	w.watch(list.name)
	c, err := readCover(w.Files, list.name, func(name string) string { return path.Join(sums.Key(at.relative), name) })
	if list.name == w.Seal {
		w.SealErr = err
	}
	if err != nil && w.Verifying && !errors.Is(err, fs.ErrNotExist) {
		w.pass(list, Passed{What: "a list of files that can't be used: " + err.Error(), StandsIn: true})
	}
	return c
}

// missing adds the listed files that the walk did not meet.
func (w *walk) missing(c *cover) {
	if !w.Verifying {
		return
	}
	for _, relative := range slices.Sorted(maps.Keys(c.listed)) {
		if !c.claimed[relative] && !isLitterPath(relative) {
			in := w.input(place{name: w.join(w.top, relative), relative: relative, cover: c})
			in.Listed, in.Plain = c.listed[relative], !HasFontName(relative)
			in.Err = Fault{fmt.Errorf("%w, though the release was sealed with it", ErrMissing)}
			w.Inputs = append(w.Inputs, in)
		}
	}
}

// isLitterPath finds litter in a list that another program wrote.
func isLitterPath(relative string) bool {
	parts := strings.Split(relative, "/")
	return isLitter(parts[len(parts)-1], false) || slices.ContainsFunc(parts[:len(parts)-1], func(folder string) bool { return isLitter(folder, true) })
}
