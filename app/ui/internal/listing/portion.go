package listing

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
)

// Portion is what is selected of one release.
type Portion struct {
	Release *Release
	Files   []*judge.File // nil for all of it
}

// IsPart reports whether some of the release's files are left out.
func (p Portion) IsPart() bool { return p.Files != nil }

// Portions returns what a seal applies to: each release's share of a selection of
// several, or else all of the current release.
func (l *List) Portions() (portions []Portion) {
	if !l.Several() {
		if r := l.CurrentRow().Release; r != nil {
			return []Portion{{Release: r}}
		}
		return nil
	}
	selected := l.byRelease(l.Batch())
	for _, r := range l.releases {
		switch files := selected[r]; len(files) {
		case 0:
		case len(l.filesOf[r]):
			portions = append(portions, Portion{Release: r})
		default:
			portions = append(portions, Portion{r, files})
		}
	}
	return portions
}

// Wholes returns the selected releases, if there are several and the selection is
// just all of those.
func (l *List) Wholes() (releases []*Release) {
	if !l.Several() {
		return nil
	}
	portions := l.Portions()
	if len(portions) < 2 || slices.ContainsFunc(portions, Portion.IsPart) || len(l.Loose(l.Batch())) > 0 {
		return nil
	}
	for _, p := range portions {
		releases = append(releases, p.Release)
	}
	return releases
}

// SelectReleases makes those at some paths the whole selection.
func (l *List) SelectReleases(paths []string) {
	chosen := slices.DeleteFunc(l.Releases(), func(r *Release) bool { return !slices.Contains(paths, r.Path) })
	if len(chosen) == 0 {
		return
	}
	l.pick(headingKey(chosen[0], ""))
	for _, r := range chosen {
		l.add(l.filesOf[r])
	}
}

// Places returns those of the portion's files in their release, and with
// withDocuments those of the release's Documents too. It is nil for a whole release.
func (p Portion) Places(withDocuments bool) []string {
	if !p.IsPart() {
		return nil
	}
	all := places(keep(p.Files, func(f *judge.File) bool { return !f.Gone() }))
	if withDocuments {
		all = append(all, p.Release.Documents()...)
	}
	return all
}

// Documents returns the places of the release's files that are neither fonts nor
// part of a seal, such as its licence. What may hold the fonts that were not selected
// is no document.
func (r *Release) Documents() (all []string) {
	inputs := slices.Clone(r.Others)
	for _, f := range keep(r.Files, func(f *judge.File) bool { return f.Foreign() && !f.Gone() }) {
		inputs = append(inputs, f.Input)
	}
	asSVG := map[string]bool{} // what a web kit calls each font's SVG version
	for _, f := range r.Fonts() {
		asSVG[strings.TrimSuffix(f.Relative, filepath.Ext(f.Relative))+".svg"] = true
	}
	for _, in := range inputs {
		place := in.Place()
		holdsFonts := asSVG[in.Relative] || slices.ContainsFunc(strings.Split(place, "/"), mayHoldFonts)
		ofSeal := in.Name == r.Tree.Seal || source.HasExtension(in.Name, source.LabelExtension)
		if !ofSeal && !holdsFonts && in.Omit == 0 {
			all = append(all, place)
		}
	}
	slices.Sort(all)
	return all
}

func mayHoldFonts(name string) bool {
	kind := source.KindOf(name)
	return kind == source.Archive || kind == source.FontSource || kind == source.OldFont
}
