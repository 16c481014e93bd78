package plan

import (
	"context"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/safefile"
	"github.com/fontseal/fontseal/app/internal/source"
)

// LeavesOutEarlierCopy is about the sealed copies that lie in the release itself.
const LeavesOutEarlierCopy NoteKind = "leaves-out-earlier-copy"

// outputs are the places in a release's own folder that hold its sealed copies.
type outputs struct {
	own     string // where this run writes; empty if that is outside the release
	earlier []string
}

// outputsIn takes a seal's Out, which may still have {version} in it.
func outputsIn(ctx context.Context, release *judge.Release, out string) (found outputs) {
	if out == "" || release.Zip {
		return found
	}
	own, err := filepath.Rel(safefile.Resolve(release.Name), safefile.Resolve(out))
	if err != nil || own == "." || !filepath.IsLocal(own) {
		return found
	}
	found.own = filepath.ToSlash(own)

	depth := strings.Count(found.own, "/") + 1
	tried := map[string]bool{found.own: true}
	for _, in := range slices.Concat(release.Inputs, release.Others) {
		names := strings.Split(in.Place(), "/")
		place := path.Join(names[:min(len(names), depth)]...)
		if tried[place] {
			continue
		}
		tried[place] = true
		copied := safefile.Join(release.Name, place)
		if isNamedLikeACopy(place, found.own) && judge.ReleaseSearch.FindTree(ctx, copied).Sealed {
			found.earlier = append(found.earlier, place)
		}
	}
	return found
}

var versionInName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\d|` + regexp.QuoteMeta(versionField) + `)+(\.\d+)*`)
})

// isNamedLikeACopy reports whether a place could be that of another version, as
// dist/Acme-1.0 is for dist/Acme-1.1, or of another package in a folder of zips.
func isNamedLikeACopy(place, own string) bool {
	if versionInName().ReplaceAllString(place, "0") == versionInName().ReplaceAllString(own, "0") {
		return true
	}
	areZips := source.HasExtension(place, ".zip") && source.HasExtension(own, ".zip")
	return areZips && path.Dir(place) == path.Dir(own) && path.Dir(own) != "."
}

// hold reports whether a place is one of the outputs or its label, or lies in one.
func (o outputs) hold(place string) bool {
	holds := func(output string) bool {
		return place == output || place == output+source.LabelExtension || strings.HasPrefix(place, output+"/")
	}
	return o.own != "" && holds(o.own) || slices.ContainsFunc(o.earlier, holds)
}
