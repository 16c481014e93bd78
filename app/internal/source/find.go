package source

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"

	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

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
	above := newListsAbove(files)
	for _, name := range names {
		inputs, tree := s.find(ctx, named(files, name), above)
		if ctx.Err() != nil {
			return Found{}
		}
		if tree != nil {
			inputs = tree.All()
			found.Trees = append(found.Trees, tree)
		}
		found.Inputs = append(found.Inputs, inputs...)
	}
	if s.Label != "" {
		for i := range found.Inputs {
			found.Inputs[i].Label = s.Label
			found.Inputs[i].List = ""
			found.Inputs[i].Listed = ""
		}
	}
	return found
}

// find returns a tree for a folder or a zip, and inputs for any other path.
func (s Search) find(ctx context.Context, in Input, above *listsAbove) ([]Input, *Tree) {
	info, err := fs.Stat(in.FS, in.Name)
	switch {
	case err != nil:
		if entries := s.partOfZip(ctx, in, above.zips); entries != nil {
			return entries, nil
		}
		in.Err = err
	case info.IsDir() && KindOf(filepath.Clean(in.Name)) == FontSource:
		in.Err = fmt.Errorf("%w but a UFO or Glyphs source; export an OpenType font (.otf or .ttf) from it", sfnt.ErrNotFont)
	case info.IsDir():
		in.Relative = filepath.Base(in.RealPath())
		tree := &Tree{Input: in, Files: in.FS, watched: map[string]Version{}}
		s.fill(ctx, tree, in.Name, above.ofFolder(in))
		return nil, tree
	case !s.AnyFile && in.IsZip() && (!s.Labelled || !in.StateNow().Label.Exists):
		return nil, s.InZip(ctx, in)
	case s.Label == "":
		in = above.place(subjectOf(in), s.Verifying)
	}
	return []Input{in}, nil
}

// subjectOf returns the input for a named file, which is that file unless it is a
// label. A label stands for the file whose name it extends, or else for the one
// beside it that it names. What has a label itself, or has the name of a font or
// an archive, stands for nothing else, whatever was put into it.
func subjectOf(in Input) Input {
	isLabel := HasExtension(in.Name, LabelExtension)
	kind := KindOf(in.Name)
	if !isLabel && (kind != Unknown && kind != PlainText || in.StateNow().Label.Exists) {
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
