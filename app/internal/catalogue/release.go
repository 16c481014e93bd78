// Package catalogue remembers what was shipped, and knows any copy of it.
//
// A catalogue is a folder with one record for each release. Lookups go through an
// index that is made from the records; package lookup has its form. Everything here
// reads an fs.FS or plain bytes, and runs in a browser too. Package store keeps a
// catalogue on a disk.
package catalogue

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/sfnt"
)

// Release is the record of one release. It holds no font. Its text comes from fonts,
// files and other people, and is not yet safe to show.
type Release struct {
	Name      string `json:"name"`
	Added     string `json:"added"` // the day, as in 2026-12-31
	Public    bool   `json:"public"`
	Withdrawn string `json:"withdrawn,omitempty"` // the reason

	Zip   string `json:"zip,omitempty"` // the SHA-256 of the zip that it came in
	Files []File `json:"files"`

	// prints are encoded fingerprints, each kept once however many formats share it.
	prints [][]byte
}

// File is one of a release's files.
type File struct {
	Path   string `json:"path"` // from the top of the release, with slashes
	SHA256 string `json:"sha256"`
	Fonts  []Font `json:"fonts,omitempty"`
}

// Font is one font of a file.
type Font struct {
	Family      string           `json:"family"`
	Style       string           `json:"style"`
	Version     font.Version     `json:"version"`
	Build       font.Build       `json:"build"`
	Embedding   string           `json:"embedding"`
	UnitsPerEm  int              `json:"unitsPerEm"`
	LineSpacing font.LineSpacing `json:"lineSpacing"`

	// Source is a hash of the tables that the fingerprints were taken from. It only saves
	// drawing a copy that has the same, and may be empty.
	Source string `json:"source,omitempty"`

	// Instances has the default first, which is all that a static font has. It is
	// empty for a font whose outlines could not be read.
	Instances []Instance `json:"instances,omitempty"`
}

// Instance is one place on a font's axes.
type Instance struct {
	Style string `json:"style"`
	Print int    `json:"print"` // its place among the record's prints
}

// Name is the family and the style.
func (f Font) Name() string { return fullName(f.Family, f.Style) }

// StyleKey is the same for all the files of the font's style.
func (f Font) StyleKey() font.Style { return font.StyleOf(sfnt.Info{Family: f.Name()}) }

// fullName allows for the named instances that repeat their family's name.
func fullName(family, style string) string {
	if strings.HasPrefix(style, family+" ") {
		return style
	}
	return strings.TrimSpace(family + " " + style)
}

// FamilyKey is the same for a family's name in any case and spacing.
func FamilyKey(family string) string { return string(font.StyleOf(sfnt.Info{Family: family})) }

// Fonts returns the fonts of all the files.
func (r *Release) Fonts() (all []Font) {
	for _, file := range r.Files {
		all = append(all, file.Fonts...)
	}
	return all
}

// HasFilesOf reports whether two releases hold the same files, wherever those lie. A
// folder and a zip of it do.
func (r *Release) HasFilesOf(other *Release) bool {
	hashes := func(r *Release) (all []string) {
		for _, file := range r.Files {
			all = append(all, file.SHA256)
		}
		slices.Sort(all)
		return all
	}
	return slices.Equal(hashes(r), hashes(other))
}

// Family is all the releases that have some font of a family.
type Family struct {
	Name     string    // as the latest release spells it
	Editions []Edition // oldest first
}

// Edition is a family as one release has it.
type Edition struct {
	*Release
	Version font.Version // the highest among the family's fonts there
	Fonts   []Font       // those of the family alone
}

// IsCompanionOf reports whether two editions are packages of one version, as Acme-1.0-Desktop
// and Acme-1.0-Web are. Neither is then newer than the other.
func (e Edition) IsCompanionOf(other Edition) bool {
	numbers := func(name string) []string {
		return strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsDigit(r) })
	}
	if e.Version.Compare(other.Version) != 0 || !slices.Equal(numbers(e.Name), numbers(other.Name)) {
		return false
	}
	return !slices.ContainsFunc(e.Fonts, other.replaces)
}

// replaces reports whether the edition has another build in a font's place.
func (e Edition) replaces(old Font) (found bool) {
	for _, f := range e.Fonts {
		if f.Build == old.Build {
			return false
		}
		found = found || f.Build.Kind == old.Build.Kind && f.StyleKey() == old.StyleKey()
	}
	return found
}

func highestVersion(fonts []Font) font.Version {
	return slices.MaxFunc(fonts, func(a, b Font) int { return a.Version.Compare(b.Version) }).Version
}

// oldestFirst orders releases by the highest version of any of their fonts, and then by their names.
func oldestFirst(releases []*Release) []*Release {
	versions := map[*Release]font.Version{}
	for _, release := range releases {
		versions[release] = highestVersion(release.Fonts())
	}
	return slices.SortedFunc(slices.Values(releases), func(a, b *Release) int {
		return cmp.Or(versions[a].Compare(versions[b]), compareNaturally(a.Name, b.Name))
	})
}

// NewerThan returns the name of the latest release that is an update of the edition at some
// place in Editions, and is not withdrawn. It is empty if there is none.
func (f Family) NewerThan(rank int) string {
	for _, later := range slices.Backward(f.Editions[rank+1:]) {
		if later.Withdrawn == "" && !f.Editions[rank].IsCompanionOf(later) {
			return later.Name
		}
	}
	return ""
}

// Families sorts releases by the families in them, in the order of their names.
func Families(releases []*Release) []Family {
	editions := map[string][]Edition{}
	for _, release := range oldestFirst(releases) {
		fonts := map[string][]Font{}
		for _, f := range release.Fonts() {
			key := FamilyKey(f.Family)
			fonts[key] = append(fonts[key], f)
		}
		for key, own := range fonts {
			editions[key] = append(editions[key], Edition{release, highestVersion(own), own})
		}
	}
	var families []Family
	for _, own := range editions {
		slices.SortStableFunc(own, func(a, b Edition) int { return a.Version.Compare(b.Version) })
		families = append(families, Family{Name: own[len(own)-1].Fonts[0].Family, Editions: own})
	}
	slices.SortFunc(families, func(a, b Family) int { return compareNaturally(a.Name, b.Name) })
	return families
}

// compareNaturally takes each run of digits for a number, so that 1.10 follows 1.9.
func compareNaturally(a, b string) int {
	return cmp.Or(cmp.Compare(naturalKey(a), naturalKey(b)), cmp.Compare(a, b))
}

// naturalKey writes each number's length before it.
func naturalKey(name string) string {
	const digits = "0123456789"
	var key strings.Builder
	for name != "" {
		start := strings.IndexAny(name, digits)
		if start < 0 {
			return key.String() + strings.ToLower(name)
		}
		rest := strings.TrimLeft(name[start:], digits)
		number := strings.TrimLeft(name[start:len(name)-len(rest)], "0")
		key.WriteString(strings.ToLower(name[:start]))
		key.WriteRune('0' + rune(len(number)))
		key.WriteString(number)
		name = rest
	}
	return key.String()
}
