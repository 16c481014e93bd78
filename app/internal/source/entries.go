package source

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"path/filepath"

	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// A zipEntered is a zip that some named path leads into.
type zipEntered struct {
	tree  *Tree
	below map[string][]int // which of its inputs lie at or under each path, by sums.Key
}

// zipsEntered has those of one search, by name. It has nil for a file that is no zip.
type zipsEntered map[string]*zipEntered

// partOfZip returns the inputs at or under a name that leads into a zip, such as
// "Acme.zip/OTF", so that the path of an entry can be named like any other. It
// returns nil for other names.
func (s Search) partOfZip(ctx context.Context, in Input, zips zipsEntered) (entries []Input) {
	zip := in
	part := "."
	for !versionOf(fs.Stat(in.FS, zip.Name)).Exists {
		above, last := filepath.Split(zip.Name)
		if len(above) <= len(filepath.VolumeName(above))+1 {
			return nil
		}
		zip = named(in.FS, above[:len(above)-1])
		part = path.Join(last, part)
	}
	entered, known := zips[zip.Name]
	if !known {
		entered = s.enter(ctx, zip)
		zips[zip.Name] = entered
	}
	switch {
	case entered == nil:
		return nil
	case entered.tree.Err != nil:
		return entered.tree.All()
	}
	for _, i := range entered.below[sums.Key(part)] {
		entries = append(entries, entered.tree.Inputs[i])
	}
	if entries == nil {
		in.Err = errors.New("the zip has no font at that path")
		return []Input{in}
	}
	return entries
}

func (s Search) enter(ctx context.Context, zip Input) *zipEntered {
	if s.AnyFile || !zip.IsZip() || ctx.Err() != nil {
		return nil
	}
	entered := &zipEntered{tree: s.InZip(ctx, zip), below: map[string][]int{}}
	for i, in := range entered.tree.Inputs {
		key := sums.Key(in.Name)
		for end := range len(key) + 1 {
			if end == len(key) || key[end] == '/' {
				entered.below[key[:end]] = append(entered.below[key[:end]], i)
			}
		}
		entered.below["."] = append(entered.below["."], i)
	}
	return entered
}
