package plan

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
)

// The fields of a pattern for a seal's destination.
const (
	nameField    = "{name}"
	versionField = "{version}"
)

// maxVersion is how long a version in a file's name may be.
const maxVersion = 24

// OutFor returns the Out for one release from a request whose Out is a pattern such as
// "dist/{name}-{version}.zip".
func OutFor(ctx context.Context, release *judge.Release, r Request) (string, error) {
	withVersion := func(version string) string {
		return strings.NewReplacer(nameField, nameOf(release), versionField, version).Replace(r.Out)
	}
	if !strings.Contains(r.Out, versionField) {
		return withVersion(""), nil
	}
	outputs := outputsIn(ctx, release, withVersion(versionField))
	chosen := newChoice(r.Only, prefixOf(release), release.Files)
	isLeftOut := func(f *judge.File) bool { return outputs.hold(f.Place()) || !chosen.takes(f.Place()) }
	taken := slices.DeleteFunc(slices.Clone(release.Files), isLeftOut)
	version := highestVersion(taken)
	hasFonts := slices.ContainsFunc(taken, func(f *judge.File) bool { return roleOf(f) == FontFile })
	// Without fonts, the plan has a better reason to give.
	if version == "" && cannotSeal(release) == nil && (hasFonts || r.ListOnly || len(r.Only) == 0) {
		return "", errors.New("none of its fonts states a version, so there is nothing to put for " + versionField)
	}
	return withVersion(version), nil
}

var anyField = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{[a-zA-Z]+\}`) })

// CheckOutPattern refuses a misspelt field, which would end up in a file's name.
func CheckOutPattern(pattern string) error {
	for _, field := range anyField().FindAllString(pattern, -1) {
		if field != nameField && field != versionField {
			return fmt.Errorf("%s means nothing in a destination, where %s and %s do", field, nameField, versionField)
		}
	}
	return nil
}

// nameOf returns a release's name: its folder's, or its zip's without the extension.
func nameOf(release *judge.Release) string {
	name := filepath.Base(release.Relative)
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	if release.Zip && source.HasExtension(name, ".zip") && strings.Trim(stem, ".") != "" {
		return stem
	}
	return name
}

// highestVersion returns the highest version among some files' fonts, or "". It
// is digits and dots, and so is safe in a file's name.
func highestVersion(files []*judge.File) string {
	var highest font.Version
	for _, f := range files {
		for _, member := range f.Members {
			if member.Traits != nil && (highest.Number() == "" || member.Traits.Version.Compare(highest) > 0) {
				highest = member.Traits.Version
			}
		}
	}
	number := highest.Number()
	return strings.TrimRight(number[:min(len(number), maxVersion)], ".")
}

// ZipNameFor suggests a name for a release's zip, which has the version in it.
func ZipNameFor(release *judge.Release) string {
	name := nameOf(release)
	version := highestVersion(release.Files)
	if strings.Contains(name, version) {
		return name + ".zip"
	}
	return name + "-" + version + ".zip"
}
