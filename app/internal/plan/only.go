package plan

import (
	"errors"
	"fmt"
	"iter"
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

// PatternFor returns the pattern for Request.Only that takes one of a release's places.
func PatternFor(release *judge.Release, place string) string {
	return strings.TrimPrefix(place, prefixOf(release))
}

// choice is Request.Only, read for one release.
type choice struct {
	prefix string // the folder that wraps a zip's release, inside which patterns start

	// A pattern that is exactly the name of a file or a folder takes that alone, since a
	// variable font is called Acme[wght].ttf. Any other is a glob, and ignores letter case.
	names map[string]bool
	globs []string
}

func newChoice(only []string, prefix string, files []*judge.File) choice {
	c := choice{prefix: prefix, names: map[string]bool{}}
	if len(only) == 0 {
		return c
	}
	present := map[string]bool{}
	for _, f := range files {
		for name := range c.upFrom(f.Place()) {
			present[name] = true
		}
	}
	for _, pattern := range only {
		if name := tidy(pattern); present[name] {
			c.names[name] = true
		} else {
			c.globs = append(c.globs, source.Fold(name))
		}
	}
	return c
}

// tidy makes "Web" of "./Web", "/Web" and "Web/".
func tidy(pattern string) string { return sums.Key(strings.TrimPrefix(path.Clean(pattern), "/")) }

// upFrom yields a place as a pattern would name it, and then each folder above it.
func (c choice) upFrom(place string) iter.Seq[string] {
	return func(yield func(string) bool) {
		name := sums.Key(strings.TrimPrefix(place, c.prefix))
		for name != "." && name != "/" && yield(name) {
			name = path.Dir(name)
		}
	}
}

// takes reports whether a pattern matches a place or a folder above it. With no
// patterns, everything is taken.
func (c choice) takes(place string) bool {
	if len(c.names)+len(c.globs) == 0 {
		return true
	}
	for name := range c.upFrom(place) {
		folded := source.Fold(name)
		matches := func(glob string) bool { return doublestar.MatchUnvalidated(glob, folded) }
		if c.names[name] || slices.ContainsFunc(c.globs, matches) {
			return true
		}
	}
	return false
}

// prefixOf returns the place of the folder that has, or will have, a release's list.
// It is empty, or ends in a slash.
func prefixOf(release *judge.Release) string {
	return strings.TrimSuffix(release.SealInput().Place(), sums.Name)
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
	chosen := newChoice(s.Only, s.prefix, all)
	s.files = nil
	for _, f := range all {
		if chosen.takes(f.Place()) {
			s.files = append(s.files, f)
		} else {
			s.omitUnchosen(f.Input)
		}
	}
	s.narrowRelease(chosen)

	before := len(s.plan.General)
	for _, pattern := range s.Only {
		if !chosen.names[tidy(pattern)] && !s.matchesAny(pattern, s.files) {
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
func (s *sealing) narrowRelease(chosen choice) {
	unchosen := func(place string) bool { return !chosen.takes(filepath.ToSlash(place)) }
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
		label.Relative = LabelEntry(in.Place(), in)
		s.omit(label, NotChosen)
	}
}

func (s *sealing) matchesAny(pattern string, files []*judge.File) bool {
	one := newChoice([]string{pattern}, s.prefix, files)
	return slices.ContainsFunc(files, func(f *judge.File) bool { return one.takes(f.Place()) })
}

func (s *sealing) whyNoMatch(pattern string, files []*judge.File) error {
	atAnyDepth := "**/" + tidy(pattern)
	first, inside, hasFolder := strings.Cut(tidy(pattern), "/")
	switch {
	case !doublestar.ValidatePattern(pattern):
		return fmt.Errorf("“%s” is no pattern, and no file in the release has that name", pattern)
	case s.matchesAny(atAnyDepth, files) && tidy(pattern) != ".":
		return fmt.Errorf("“%s” matches nothing at the top; “%s” looks in its folders too", pattern, atAnyDepth)
	case hasFolder && first == nameOf(s.release):
		return fmt.Errorf("“%s” matches nothing; a pattern starts inside the release, as “%s” does", pattern, inside)
	}
	return fmt.Errorf("“%s” matches no file or folder in the release", pattern)
}
