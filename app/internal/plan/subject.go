package plan

import (
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
)

// Subject is the judged files that a request is about. They must have been judged
// with Inspector.Names or Inspector.Detail.
type Subject struct {
	// Release is for Seal, from judge.ReleaseSearch.
	Release *judge.Release

	// Files is for every other action. Trees may give the folders and zips that
	// they were found in, which spares reading a zip again.
	Files []*judge.File
	Trees []*source.Tree

	// Releases are those around Files that have been judged already. A plan needs to
	// know whether a seal holds, and has any other release judged only then.
	Releases []*judge.Release
}

// Judge finds and judges what a request takes from some paths, for a caller that
// has not judged them already. A seal takes the first path alone.
func Judge(ctx context.Context, paths []string, r Request) Subject {
	inspector := &judge.Inspector{Names: true, NoTraits: r.Action != Seal}
	if r.Timestamp != nil {
		inspector.Roots = r.Roots
	}
	if r.Action == Seal {
		tree := r.findRelease(ctx, paths[0])
		inspector.NoWebFonts = !slices.ContainsFunc(tree.Inputs, hasWebFontName)
		return Subject{Release: inspector.Release(ctx, tree, nil)}
	}

	// A time stamp goes on labels and seals too, and a seal's copy must be whole.
	stamping := r.Action == Timestamp
	search := source.Search{AnyFile: r.Action == Label, Labelled: stamping, Verifying: stamping, Except: r.Out}
	found := search.Find(ctx, paths)
	subject := Subject{Trees: found.Trees}
	inspector.Inspect(ctx, found.Inputs, func(f *judge.File) {
		subject.Files = append(subject.Files, f)
	})
	for _, tree := range found.Trees {
		if stamping && len(tree.Seals) > 0 && ctx.Err() == nil {
			subject.Releases = append(subject.Releases, judge.ReleaseOf(tree, subject.Files))
		}
	}
	subject.Files = slices.DeleteFunc(subject.Files, (*judge.File).Gone)
	return subject
}

// findRelease finds what a seal takes from a path.
func (r Request) findRelease(ctx context.Context, path string) *source.Tree {
	search := judge.ReleaseSearch
	search.Except = r.Out
	search.CodePage = r.CodePage
	return search.FindTree(ctx, path)
}

func hasWebFontName(in source.Input) bool {
	has := func(extension string) bool { return source.HasExtension(in.Name, extension) }
	return has(".woff") || has(".woff2") || has(".eot")
}
