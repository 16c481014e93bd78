package workspace

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// Open adds absolute paths to the list, each folder or zip as a release, and
// selects the first. Cancel stops both the search and the judging.
func (w *Workspace) Open(paths []string, done func(cancelled bool)) {
	w.Jobs.InTurn(func() {
		var wanted []string
		for _, path := range paths {
			if r := w.ReleaseOf(path); r != nil && source.HasFontName(path) { // it is judged with the rest
				path = r.Path
			}
			if !slices.Contains(wanted, path) {
				wanted = append(wanted, path)
			}
		}
		catalogue := w.Catalogue()
		w.start("Looking for fonts", func(j *judging) func() {
			found := judge.ReleaseSearch.Find(j.Context(), wanted)
			loose := looseInputs(found)
			j.judgeFiles(j.Context(), loose)
			// Loose fonts are looked up now, so that "Not signed" does not show first.
			matches, unread := lookUp(j.Context(), catalogue, listing.Fonts(j.all), nil, len(j.all))
			for _, tree := range found.Trees {
				j.judgeRelease(j.Context(), tree)
			}
			cancelled := j.Context().Err() != nil
			return func() {
				if cancelled { // some of a release's fonts must not pass for the whole
					w.Close(slices.DeleteFunc(j.all, func(f *judge.File) bool { return f.Root == "" })...)
				}
				if !w.Reveal(paths[0]) && len(loose) > 0 { // a label stands for its file
					w.Reveal(loose[0].Path)
				}
				if len(found.Trees) > 1 {
					w.FoldReleases(wanted)
				}
				w.Learn(matches)
				done(cancelled)
				w.Matched(unread)
			}
		})
	})
}

// looseInputs has the files that were named, and each zip that has a label,
// which is a verdict on the zip as a file.
func looseInputs(found source.Found) []source.Input {
	loose := slices.DeleteFunc(slices.Clone(found.Inputs), func(in source.Input) bool {
		return in.Root != "" || slices.ContainsFunc(found.Trees, func(t *source.Tree) bool { return t.Path == in.Path })
	})
	for _, tree := range found.Trees {
		if tree.Zip && tree.StateNow().Label.Exists {
			loose = append(loose, source.OnDisk(tree.Path))
		}
	}
	return loose
}

// OpenAsFile adds a zip to the list as one file, and hands that over unless the
// user cancels.
func (w *Workspace) OpenAsFile(path string, then func(*judge.File)) {
	w.start("Checking", func(j *judging) func() {
		j.judgeFiles(j.Context(), []source.Input{source.OnDisk(path)})
		return func() {
			if len(j.all) > 0 {
				w.Reveal(path)
				then(j.all[0])
			}
		}
	})
}

// Paths returns those of all that is open on disk, which no export may replace.
func (w *Workspace) Paths() (paths []string) {
	for _, f := range w.All() {
		if !f.InZip {
			paths = append(paths, f.Name, f.LabelName())
		}
	}
	for _, r := range w.Releases() {
		paths = append(paths, r.Path)
		if !r.Zip && r.Seal != nil {
			paths = append(paths, r.Seal.Name, r.Seal.LabelName())
		}
	}
	return paths
}
