package plan

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/secrets"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// What was not looked into is not shipped unasked.

// unsearched returns the obstacle for a file that could not be searched whole,
// unless the user has allowed it.
func (s *sealing) unsearched(in source.Input, found secrets.Finding) (Obstacle, bool) {
	o := Obstacle{Kind: Unsearched, Other: found.Member}
	switch {
	case found.Kind == secrets.OverBudget:
		o.Err = fmt.Errorf("an archive that takes the release past its limit of %d GB unpacked", archive.MaxUnpacked/int64(1e9))
	case found.Kind == secrets.Unsearched:
		o.Err = errors.New(found.What)
	default:
		return Obstacle{}, false
	}
	return o, !s.allows(in) && s.repositoryOf(in) == "" // which has one obstacle for all its files
}

// checkRepositories is for a zip's. A folder's are left out.
func (s *sealing) checkRepositories() {
	for _, repository := range s.release.Repositories {
		if !s.allows(repository) {
			s.stop(Obstacle{Kind: Unsearched, Path: repository.Path, Place: placeOf(repository), Err: errors.New(secrets.History)})
		}
	}
}

// repositoryOf returns the place of the zip's repository that a file lies in, or "".
func (s *sealing) repositoryOf(in source.Input) string {
	place := topmost(placeOf(in), source.IsVersionControl)
	isThere := func(repository source.Input) bool { return placeOf(repository) == place }
	if place == "" || !slices.ContainsFunc(s.release.Repositories, isThere) {
		return ""
	}
	return place
}

// allows reports whether Allow has a file or a folder above it, by its path or by
// its place in the release.
func (s *sealing) allows(in source.Input) bool {
	return slices.ContainsFunc(s.Allow, func(allowed string) bool {
		place := placeOf(in)
		return isWithin(absolute(in.Path), absolute(allowed)) ||
			isWithin(place, allowed) ||
			isWithin(strings.TrimPrefix(place, s.prefix), allowed)
	})
}

// isWithin reports whether a path is another, or lies below it.
func isWithin(name, folder string) bool {
	key := func(name string) string { return sums.Key(path.Clean(filepath.ToSlash(name))) + "/" }
	return strings.HasPrefix(key(name), key(folder))
}

// absolute returns "" as it is, so that an unset variable allows nothing.
func absolute(name string) string {
	whole, err := filepath.Abs(name)
	if err != nil || name == "" {
		return name
	}
	return whole
}
