package plan

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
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

// OutFor returns the Out for one release from a pattern such as
// "dist/{name}-{version}.zip". only is the request's Only.
func OutFor(pattern string, release *judge.Release, only ...string) (string, error) {
	version := highestVersion(release, only)
	if version == "" && strings.Contains(pattern, versionField) && cannotSeal(release) == nil {
		return "", errors.New("none of its fonts states a version, so there is nothing to put for " + versionField)
	}
	return strings.NewReplacer(nameField, NameOf(release), versionField, version).Replace(pattern), nil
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

// NameOf returns a release's name: its folder's, or its zip's without the extension.
func NameOf(release *judge.Release) string {
	name := filepath.Base(release.Relative)
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	if release.Zip && source.HasExtension(name, ".zip") && strings.Trim(stem, ".") != "" {
		return stem
	}
	return name
}

// highestVersion returns the highest version among the fonts that only takes, or "". It
// is digits and dots, and so is safe in a file's name.
func highestVersion(release *judge.Release, only []string) string {
	var highest font.Version
	prefix := prefixOf(release)
	for _, f := range release.Files {
		if !takes(only, prefix, placeOf(f.Input)) {
			continue
		}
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
	name := NameOf(release)
	version := highestVersion(release, nil)
	if strings.Contains(name, version) {
		return name + ".zip"
	}
	return name + "-" + version + ".zip"
}
