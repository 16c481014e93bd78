package listing

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
)

// Listed names so many things, and counts the rest.
func Listed(names []string, most int) string {
	if len(names) > most {
		names = append(names[:most:most], fmt.Sprintf("%d more", len(names)-most))
	}
	return strings.Join(names, ", ")
}

// Contents says what is in a release: its fonts, and its other files' names.
func (r *Release) Contents() (facts []report.Fact) {
	const most = 6
	fonts := r.Fonts()
	add := func(name string, values []string) {
		if len(values) > 0 {
			facts = append(facts, report.Fact{Name: name, Value: Listed(values, most)})
		}
	}
	var families, formats []string
	for _, t := range Typefaces(fonts) {
		families = append(families, fmt.Sprintf("%s (%s)", t.Name, t.Count()))
	}
	counts := map[string]int{}
	for _, f := range fonts {
		counts[formatName(f)]++
	}
	for _, format := range slices.Sorted(maps.Keys(counts)) {
		formats = append(formats, fmt.Sprintf("%d %s", counts[format], format))
	}
	if len(families) > 1 {
		add("Families", families)
	} else {
		add("Family", families)
	}
	add("Version", versions(fonts))
	add("Fonts", formats)
	add("Other files", r.otherFiles())
	return facts
}

func (r *Release) otherFiles() (names []string) {
	for _, f := range r.Files {
		if f.Foreign() && !f.Gone() {
			names = append(names, filepath.Base(f.Path))
		}
	}
	for _, in := range r.Others {
		if in.Name != r.SealInput().LabelName() {
			names = append(names, filepath.Base(in.Path))
		}
	}
	slices.Sort(names)
	return names
}

// versions returns those that the fonts have, the oldest first.
func versions(fonts []*judge.File) (all []string) {
	for _, f := range fonts {
		for _, m := range f.Members {
			if m.Traits != nil && m.Traits.Version.Number() != "" {
				all = append(all, m.Traits.Version.Number())
			}
		}
	}
	slices.Sort(all)
	slices.SortStableFunc(all, font.CompareNumbers)
	return slices.CompactFunc(all, func(a, b string) bool { return font.CompareNumbers(a, b) == 0 })
}

// formatName goes by the extension, as a foundry's own folders do.
func formatName(f *judge.File) string {
	return cmp.Or(strings.ToUpper(strings.TrimPrefix(filepath.Ext(f.Path), ".")), "without an extension")
}
