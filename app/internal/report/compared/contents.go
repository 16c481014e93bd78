package compared

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// goneContents names the styles and the other files that went, so many of each.
func goneContents(r *compare.Result, most int) []report.Fact {
	remaining := slices.Clone(r.Added)
	for _, p := range r.Pairs {
		remaining = append(remaining, p.New)
	}
	var all facts
	all.addStyles("Gone", r.Removed, remaining, most)
	all.add("Files gone", text.Some(r.Files.Removed, most))
	return all
}

// otherContents is goneContents for what came, changed or was not looked into.
func otherContents(r *compare.Result, most int) []report.Fact {
	earlier := slices.Clone(r.Removed)
	for _, p := range r.Pairs {
		earlier = append(earlier, p.Old)
	}
	var all facts
	all.addStyles("New", r.Added, earlier, most)
	all.add("New files", text.Some(r.Files.Added, most))
	all.add("Files changed", text.Some(r.Files.Changed, most))
	if len(r.Unsearched) > 0 {
		all.add("Not searched", text.Some(r.Unsearched, most)+": the fonts in an inner archive are not looked at")
	}
	return all
}

// addStyles gives a line to the whole styles that the other release lacks, and one to the
// further files of the styles that it has.
func (all *facts) addStyles(what string, fonts, otherRelease []compare.Font, most int) {
	const maxFilesOfAStyle = 3
	elsewhere := map[font.Style]bool{}
	for _, f := range otherRelease {
		elsewhere[font.StyleOf(f.Info)] = true
	}
	var styles grouped
	var files []string
	for _, f := range fonts {
		if elsewhere[font.StyleOf(f.Info)] {
			files = append(files, f.Place)
		} else {
			styles.add(fontName(f), f.Place)
		}
	}
	var described []string
	for _, g := range styles {
		if most == everything {
			g.key += " (" + text.Some(g.members, most) + ")"
		} else if len(styles) == 1 {
			g.key += " (" + text.Some(g.members, maxFilesOfAStyle) + ")"
		}
		described = append(described, g.key)
	}
	if len(styles) > 0 {
		all.add(what, text.Count(len(styles), "style")+": "+text.Some(described, most))
	}
	if len(files) > 0 {
		files = slices.Compact(files)
		all.add(what, text.Count(len(files), "file")+" of styles that both have: "+text.Some(files, most))
	}
}

func fontName(f compare.Font) string { return cmp.Or(f.Name, "A font without a name") }

// Title names a pair among several.
func Title(p compare.Pair) string {
	return text.Visible(fmt.Sprintf("%s (%s)", fontName(p.New), p.New.Place))
}
