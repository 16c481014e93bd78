package plan

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// This file makes a package of some of a release's files.

// Literal returns the pattern for Request.Only that matches one place and no other.
func Literal(place string) string {
	var pattern strings.Builder
	for _, b := range []byte(place) {
		if strings.IndexByte(`\*?[]{}`, b) >= 0 {
			pattern.WriteByte('\\')
		}
		pattern.WriteByte(b)
	}
	return pattern.String()
}

// matches reports whether a pattern takes a place, or a folder above it. A pattern
// is also taken as it is spelt, since a variable font has a name like Acme[wght].ttf.
func matches(pattern, place string) bool {
	pattern = sums.Key(path.Clean(pattern))
	for place = sums.Key(place); place != "." && place != "/"; place = path.Dir(place) {
		matched, _ := doublestar.Match(pattern, place) // a malformed pattern matches nothing
		if matched || pattern == place {
			return true
		}
	}
	return false
}

// takes reports whether Only takes a place.
func takes(only []string, prefix, place string) bool {
	taking := func(pattern string) bool { return takesOne(pattern, prefix, place) }
	return len(only) == 0 || slices.ContainsFunc(only, taking)
}

// takesOne lets a pattern start inside the folder that wraps a zip's release, which
// is prefix, or with that folder's name.
func takesOne(pattern, prefix, place string) bool {
	namesPrefix := prefix != "" && strings.HasPrefix(pattern, Literal(prefix))
	return matches(pattern, strings.TrimPrefix(place, prefix)) || namesPrefix && matches(pattern, place)
}

// prefixOf returns the place of the folder that has, or will have, a release's list.
// It is empty, or ends in a slash.
func prefixOf(release *judge.Release) string {
	return strings.TrimSuffix(placeOf(release.SealInput()), sums.Name)
}

// keepOnly leaves out the files that Only does not take, each with its label. It
// reports whether they make a package, and stops the plan if not.
func (s *sealing) keepOnly() bool {
	if len(s.Only) == 0 {
		return true
	}
	if s.Out == "" {
		s.stop(Obstacle{Kind: BadRequest, Err: errors.New("some of a release's files can be sealed only as a copy")})
		return false
	}
	all := s.files
	s.files = nil
	for _, f := range all {
		if takes(s.Only, s.prefix, placeOf(f.Input)) {
			s.files = append(s.files, f)
		} else {
			s.omitUnchosen(f.Input)
		}
	}
	s.narrowRelease()

	before := len(s.plan.General)
	for _, pattern := range s.Only {
		if !s.matchesAny(pattern, s.files) {
			s.stop(Obstacle{Kind: NoMatch, Path: s.release.Path, Err: s.whyNoMatch(pattern, all)})
		}
	}
	hasFont := slices.ContainsFunc(s.files, func(f *judge.File) bool { return roleOf(f) == FontFile })
	if len(s.plan.General) == before && !hasFont && !s.ListOnly {
		err := errors.New("there are no fonts among the chosen files")
		s.stop(Obstacle{Kind: NoMatch, Path: s.release.Path, Err: err})
	}
	return len(s.plan.General) == before
}

// narrowRelease keeps what lies outside the package from stopping it, or being noted.
func (s *sealing) narrowRelease() {
	unchosen := func(place string) bool { return !takes(s.Only, s.prefix, filepath.ToSlash(place)) }
	release := *s.release
	tree := *release.Tree
	release.Tree = &tree
	release.Missing = slices.DeleteFunc(slices.Clone(release.Missing), unchosen)
	tree.Passed = slices.DeleteFunc(slices.Clone(tree.Passed), func(p source.Passed) bool {
		return unchosen(p.Relative)
	})
	s.release = &release
	for i := range s.omitted {
		if step := &s.omitted[i]; step.Why == IsHistory && unchosen(step.File.Relative) {
			step.Why = NotChosen
		}
	}
}

func (s *sealing) omitUnchosen(in source.Input) {
	s.omit(in, NotChosen)
	if in.StateNow().Label.Exists {
		label := in
		label.Name = in.LabelName()
		label.Path = in.LabelPath()
		label.Relative = LabelEntry(placeOf(in), in)
		s.omit(label, NotChosen)
	}
}

func (s *sealing) matchesAny(pattern string, files []*judge.File) bool {
	return slices.ContainsFunc(files, func(f *judge.File) bool { return takesOne(pattern, s.prefix, placeOf(f.Input)) })
}

func (s *sealing) whyNoMatch(pattern string, files []*judge.File) error {
	switch {
	case !doublestar.ValidatePattern(pattern):
		return fmt.Errorf("“%s” is no pattern, and no file in the release has that name", pattern)
	case pattern != "" && s.matchesAny("**/"+pattern, files):
		return fmt.Errorf("“%s” matches nothing at the top; “**/%[1]s” looks in its folders too", pattern)
	}
	return fmt.Errorf("“%s” matches no file or folder in the release", pattern)
}
