package plan

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/secrets"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/archive"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// What was not looked into is not shipped unasked.

var errPastBudget = fmt.Errorf("an archive that takes the release past its limit of %d GB unpacked",
	archive.MaxUnpacked/1_000_000_000)

// unsearched returns the obstacle for a file that could not be searched whole,
// unless the user has allowed it.
func (s *sealing) unsearched(in source.Input, found secrets.Finding) (Obstacle, bool) {
	o := Obstacle{Kind: Unsearched, Other: found.Member}
	switch found.Kind {
	case secrets.OverBudget:
		o.Err = errPastBudget
	case secrets.Unsearched:
		o.Err = errors.New(found.What)
	default:
		return Obstacle{}, false
	}
	return o, !s.allows(in) && s.repositoryOf(in) == "" // which has one obstacle for all its files
}

// checkRepositories is for a zip's. A folder's are left out.
func (s *sealing) checkRepositories() {
	s.repositories = map[string]bool{}
	for _, repository := range s.release.Repositories {
		s.repositories[repository.Place()] = true
	}
	shipped := map[string]bool{} // a package may take none of a repository's files
	for _, f := range s.files {
		shipped[s.repositoryOf(f.Input)] = true
	}
	for _, repository := range s.release.Repositories {
		if shipped[repository.Place()] && !s.allows(repository) {
			what := errors.New(secrets.History)
			s.stop(Obstacle{Kind: Unsearched, Path: repository.Path, Place: repository.Place(), Err: what})
		}
	}
}

// repositoryOf returns the place of the zip's repository that a file lies in, or "".
func (s *sealing) repositoryOf(in source.Input) string {
	if place := topmost(in.Place(), source.IsVersionControl); s.repositories[place] {
		return place
	}
	return ""
}

// allowance has what Allow names, each as it was given and as an absolute path.
type allowance map[string]bool

func allowanceOf(paths []string) allowance {
	allowed := allowance{}
	for _, name := range paths {
		if name != "" { // an unset variable allows nothing
			allowed[keyOfPath(name)] = true
			allowed[keyOfPath(absolute(name))] = true
		}
	}
	return allowed
}

// has reports whether a path is allowed, or a folder above it.
func (a allowance) has(name string) bool {
	key := keyOfPath(name)
	for !a[key] && strings.Contains(key, "/") {
		key = key[:strings.LastIndexByte(key, '/')]
	}
	return a[key]
}

// allows goes by a file's path, and by its place in the release.
func (s *sealing) allows(in source.Input) bool {
	place := in.Place()
	return s.allowed.has(absolute(in.Path)) ||
		s.allowed.has(place) ||
		s.allowed.has(strings.TrimPrefix(place, s.prefix))
}

func keyOfPath(name string) string { return sums.Key(path.Clean(filepath.ToSlash(name))) }

func absolute(name string) string {
	whole, err := filepath.Abs(name)
	if err != nil {
		return name
	}
	return whole
}
