package workspace

import (
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// ReadIn judges a zip again with its names in a code page, and hands it over unless
// the user cancels.
func (w *Workspace) ReadIn(zip *listing.Release, page *archive.CodePage, then func(*listing.Release)) {
	search := judge.ReleaseSearch
	search.CodePage = page
	w.start("Checking", func(j *judging) func() {
		j.judgeRelease(j.Context(), search.FindTree(j.Context(), zip.Path))
		cancelled := j.Context().Err() != nil
		return func() {
			if !cancelled {
				then(w.ReleaseAt(zip.Path))
			}
		}
	})
}
