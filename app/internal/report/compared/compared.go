// Package compared puts a comparison into words and JSON, for the command line and
// the window. It stands apart from package report so that the check page does not
// carry it. Every string that leaves it is safe to show.
package compared

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/compare"
	face "github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/report"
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

// Warnings returns what a foundry should know before it ships the new one.
func Warnings(r *compare.Result) []string {
	var warnings grouped
	for _, p := range r.Changed() {
		if p.KeptVersion() {
			warnings.add(keptVersion(p.New.Number), p.New.Place)
		}
		if p.KeptRevision() {
			warnings.add(fmt.Sprintf("The version changed to %s in the names, but not in the font header", p.New.Number.Named), p.New.Place)
		}
		if p.EmbeddingChanged() {
			warnings.add(fmt.Sprintf("Embedding permissions changed from %s to %s", embedding(p.Old), embedding(p.New)), p.New.Place)
		}
	}
	var sentences []string
	for _, g := range warnings {
		if OnePair(r) {
			sentences = append(sentences, text.Sentence(g.key))
		} else {
			sentences = append(sentences, text.Sentence(g.key+": "+text.Some(g.members, maxNamedInWarning)))
		}
	}
	return sentences
}

func keptVersion(v face.Version) string {
	if v.Number() == "" {
		return "Changed, and has no version to tell it by"
	}
	return "Changed, but still version " + v.Number()
}

func embedding(f compare.Font) string { return cmp.Or(f.Embedding, "not stated") }

// Troubles says of each file that could not be compared why not.
func Troubles(r *compare.Result) (sentences []string) {
	for _, t := range r.Troubles {
		sentences = append(sentences, text.Visible(t.Path)+": "+text.Sentence(t.Reason))
	}
	return sentences
}

// Contents names the styles and the other files that came, went or changed.
func Contents(r *compare.Result) []report.Fact {
	var oldFonts, newFonts []compare.Font
	for _, p := range r.Pairs {
		oldFonts = append(oldFonts, p.Old)
		newFonts = append(newFonts, p.New)
	}
	var all facts
	all.addStyles("New", r.Added, slices.Concat(oldFonts, r.Removed))
	all.addStyles("Gone", r.Removed, slices.Concat(newFonts, r.Added))
	all.add("New files", text.Some(r.Files.Added, maxFiles))
	all.add("Files gone", text.Some(r.Files.Removed, maxFiles))
	all.add("Files changed", text.Some(r.Files.Changed, maxFiles))
	return all
}

// addStyles gives each style a line, and tells a whole style from some of its files.
func (all *facts) addStyles(what string, fonts, otherRelease []compare.Font) {
	elsewhere := map[face.Style]bool{}
	for _, f := range otherRelease {
		elsewhere[face.StyleOf(f.Info)] = true
	}
	var styles, files grouped
	for _, f := range fonts {
		if elsewhere[face.StyleOf(f.Info)] {
			files.add(fmt.Sprintf("%s as %s", fontName(f), f.Format), f.Place)
		} else {
			styles.add(fontName(f), f.Place)
		}
	}
	for _, g := range slices.Concat(styles, files) {
		all.add(what, fmt.Sprintf("%s (%s)", g.key, text.Some(g.members, maxNamedInWarning)))
	}
}

func fontName(f compare.Font) string { return cmp.Or(f.Name, "A font without a name") }

// Title names a pair among several.
func Title(p compare.Pair) string {
	return text.Visible(fmt.Sprintf("%s (%s)", fontName(p.New), p.New.Place))
}

// Lines is the whole comparison, for a terminal. Troubles are not among them.
func Lines(r *compare.Result) []string {
	lines := []string{Summary(r)}
	for _, warning := range Warnings(r) {
		lines = append(lines, "  warning: "+warning)
	}
	lines = append(lines, factLines(Contents(r))...)
	if OnePair(r) {
		return append(lines, factLines(Facts(r.Pairs[0]))...)
	}
	// A style's formats mostly changed alike, and are told together.
	var changes grouped
	for _, p := range r.Changed() {
		body := append([]string{"  " + Sentence(p)}, factLines(Facts(p))...)
		changes.add(strings.Join(body, "\n"), Title(p))
	}
	for _, g := range changes {
		lines = append(lines, "")
		lines = append(lines, g.members...)
		lines = append(lines, strings.Split(g.key, "\n")...)
	}
	return lines
}

func factLines(all []report.Fact) (lines []string) {
	for _, fact := range all {
		lines = append(lines, fmt.Sprintf("  %-18s %s", fact.Name, fact.Value))
	}
	return lines
}
