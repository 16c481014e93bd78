package source

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// maxReleaseDepth is how many folders above a named path a seal is looked for.
const maxReleaseDepth = 8

func named(files fs.FS, name string) Input {
	return Input{FS: files, Name: name, Path: name, Relative: filepath.Base(name)}
}

func join(files fs.FS, folder, name string) string {
	if own, ok := files.(interface {
		join(folder, name string) string
	}); ok {
		return own.join(folder, name)
	}
	return path.Join(folder, name)
}

// FindIn turns names into inputs, in order: a folder or a zip into the files in
// it, and a label into the file that it is for. When ctx ends, it finds nothing.
func (s Search) FindIn(ctx context.Context, files fs.FS, names []string) (found Found) {
	covers := map[string]*cover{}
	for _, name := range names {
		in := named(files, name)
		var tree *Tree
		switch info, err := fs.Stat(files, name); {
		case err != nil:
			if entries := s.partOfZip(ctx, files, name); entries != nil {
				found.Inputs = append(found.Inputs, entries...)
				continue
			}
			in.Err = err
		case info.IsDir() && kindOf(filepath.Clean(name)) == fontSource:
			in.Err = fmt.Errorf("%w but a UFO or Glyphs source; export an OpenType font (.otf or .ttf) from it", sfnt.ErrNotFont)
		case info.IsDir():
			in.Relative = filepath.Base(in.RealPath())
			tree = &Tree{Input: in, Files: files, watched: map[string]Version{}}
			s.fill(ctx, tree, name, coverAbove(in, false))
		case !s.AnyFile && in.IsZip() && (!s.Labelled || !in.StateNow().Label.Exists):
			tree = s.InZip(ctx, in)
		case s.Label == "":
			in = subjectOf(in)
			folder, name := filepath.Split(in.Name)
			if _, known := covers[folder]; !known {
				covers[folder] = coverAbove(named(files, join(files, cmp.Or(folder, "."), ".")), true)
			}
			if c := covers[folder]; c.names(name) {
				in.List, in.Listed = c.list, c.listed[sums.Key(name)]
			}
		}
		if ctx.Err() != nil {
			return Found{}
		}
		if tree == nil {
			found.Inputs = append(found.Inputs, in)
		} else {
			found.Inputs, found.Trees = append(found.Inputs, tree.All()...), append(found.Trees, tree)
		}
	}
	if s.Label != "" {
		for i := range found.Inputs {
			found.Inputs[i].Label, found.Inputs[i].Listed = s.Label, ""
		}
	}
	return found
}

// partOfZip returns the inputs at or under a name that leads into a zip, such as
// "Acme.zip/OTF", so that the path of an entry can be named like any other. It
// returns nil for other names.
func (s Search) partOfZip(ctx context.Context, files fs.FS, name string) (entries []Input) {
	zip, part := named(files, name), ""
	for !versionOf(fs.Stat(files, zip.Name)).Exists {
		above, last := filepath.Split(zip.Name)
		if len(above) <= len(filepath.VolumeName(above))+1 {
			return nil
		}
		zip, part = named(files, above[:len(above)-1]), path.Join(last, part)
	}
	if s.AnyFile || !zip.IsZip() || ctx.Err() != nil {
		return nil
	}
	tree := s.InZip(ctx, zip)
	if tree.Err != nil {
		return tree.All()
	}
	for _, in := range tree.Inputs {
		if part == "" || strings.HasPrefix(sums.Key(in.Name)+"/", sums.Key(part)+"/") {
			entries = append(entries, in)
		}
	}
	if entries == nil {
		in := named(files, name)
		in.Err = errors.New("the zip has no font at that path")
		return []Input{in}
	}
	return entries
}

// coverAbove returns the list of the sealed release that a folder is part of, or
// nil. A folder's own list counts only with own set: a walk finds that by itself.
func coverAbove(folder Input, own bool) *cover {
	at, prefix := folder.RealPath(), ""
	for range maxReleaseDepth {
		list := join(folder.FS, at, sums.Name)
		if _, err := fs.Stat(folder.FS, list+LabelExtension); err == nil {
			c, _ := readCover(folder.FS, list, func(name string) string {
				if below, ok := strings.CutPrefix(name, prefix); ok {
					return below
				}
				return ""
			})
			if len(c.listed) == 0 || prefix == "" && !own {
				return nil
			}
			return c
		}
		if filepath.Dir(at) == at {
			break
		}
		at, prefix = filepath.Dir(at), path.Join(sums.Key(filepath.Base(at)), prefix)+"/"
	}
	return nil
}

// subjectOf returns the input for a named file, which is that file unless it is a
// label. A label stands for the file whose name it extends, or else for the one
// beside it that it names. What has a label itself, or has the name of a font or
// an archive, stands for nothing else, whatever was put into it.
func subjectOf(in Input) Input {
	isLabel := HasExtension(in.Name, LabelExtension)
	if k := kindOf(in.Name); !isLabel && (k != unknown && k != plainText || in.StateNow().Label.Exists) {
		return in
	}
	var candidates []string
	if isLabel {
		candidates = append(candidates, in.Name[:len(in.Name)-len(LabelExtension)])
	}
	data, _ := Read(in.FS, in.Name, label.MaxSize)
	if labels, err := label.Parse(data); err == nil && bytes.HasPrefix(bytes.TrimSpace(text.Decode(data)), []byte("(")) && filepath.IsLocal(labels[0].FileName()) {
		folder, _ := filepath.Split(in.Name)
		candidates = append(candidates, folder+labels[0].FileName())
	}
	for _, name := range candidates {
		if info, err := fs.Stat(in.FS, name); err == nil && info.Mode().IsRegular() {
			subject := named(in.FS, name)
			subject.Label = in.Name
			return subject
		}
	}
	if isLabel {
		in.Err = fmt.Errorf("the file that this label is for, %s, is not beside it", filepath.Base(candidates[0]))
	}
	return in
}
