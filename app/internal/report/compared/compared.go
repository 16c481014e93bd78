// Package compared puts a comparison into words and JSON, for the command line and
// the window. It stands apart from package report so that the check page does not
// carry it. Every string that leaves it is safe to show.
package compared

import (
	"fmt"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/internal/text"
)

// OnePair reports whether one font was compared with one other, so that all there is
// to say is said of that pair.
func OnePair(r *compare.Result) bool {
	return !r.Releases && len(r.Pairs) == 1 && len(r.Added)+len(r.Removed) == 0
}

// Summary gives the answer in a sentence or two.
func Summary(r *compare.Result) string {
	switch {
	case r.Same() && r.Releases:
		return "The releases are the same, apart from signatures, packing and folders."
	case r.Same():
		return "The fonts are the same, apart from signatures and packing."
	case OnePair(r) && !r.Pairs[0].Same():
		return Sentence(r.Pairs[0])
	}
	var clauses []string
	count := func(n int, noun, one, several string) {
		if n > 0 {
			clauses = append(clauses, text.Counted(n, noun, one, several))
		}
	}
	changed := len(r.Changed())
	count(changed, "font", "has changed", "have changed")
	count(len(r.Added), "font", "is new", "are new")
	count(len(r.Removed), "font", "is gone", "are gone")
	count(len(r.Files.Added)+len(r.Files.Removed)+len(r.Files.Changed), "other file", "differs", "differ")
	count(len(r.Troubles), "file", "could not be compared", "could not be compared")
	summary := text.Sentence(text.List(clauses))
	if same := len(r.Pairs) - changed; same == 1 {
		summary += " 1 font is the same."
	} else if same > 1 {
		summary += fmt.Sprintf(" %d fonts are the same.", same)
	}
	return summary
}

// Lines is the comparison for a terminal: its summary, or with all every changed font.
// Troubles are not among them.
func Lines(r *compare.Result, all bool) []string {
	lines := []string{Summary(r)}
	for _, warning := range Warnings(r) {
		lines = append(lines, "  warning: "+warning)
	}
	for _, section := range sectionsFor(r, all) {
		if section.Title != "" {
			lines = append(lines, "", section.Title)
		}
		for _, fact := range section.Facts {
			lines = append(lines, fmt.Sprintf("  %-18s %s", fact.Name, fact.Value))
		}
	}
	return lines
}
