package compared

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/internal/text"
)

// escaper keeps a font's text from becoming markup, a link, an emoji or a mention. Entities
// mean the same in every dialect of Markdown, where a backslash works before some marks only.
var escaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "#", `\#`, "!", `\!`, "{", `\{`, "}", `\}`,
	"&", "&amp;", "<", "&lt;", ">", "&gt;", "|", "&#124;", "~", "&#126;", "$", "&#36;", "@", "&#64;",
	": ", ": ", ":", "&#58;", "www.", "www&#46;",
)

// Markdown returns the summary as release notes, or with all every changed font. It holds no
// path of the user's machine.
func Markdown(r *compare.Result, all bool) string {
	var notes strings.Builder
	fmt.Fprintf(&notes, "## %s\n\n%s\n", escaper.Replace(text.Visible(heading(r))), escaper.Replace(Summary(r)))
	for _, warning := range Warnings(r) {
		fmt.Fprintf(&notes, "\n> **Note:** %s\n", escaper.Replace(warning))
	}
	for _, section := range sectionsFor(r, all) {
		if section.Title != "" {
			fmt.Fprintf(&notes, "\n### %s\n", escaper.Replace(section.Title))
		}
		notes.WriteString("\n")
		for _, fact := range section.Facts {
			if fact.Name != tablesLabel {
				fmt.Fprintf(&notes, "- **%s:** %s\n", escaper.Replace(fact.Name), escaper.Replace(fact.Value))
			}
		}
	}
	return notes.String()
}

// heading names the new release by its shortest family name and that family's highest version.
func heading(r *compare.Result) string {
	if len(r.Pairs) == 0 {
		return "Changes"
	}
	shortest := slices.MinFunc(r.Pairs, func(a, b compare.Pair) int { return len(a.New.Family) - len(b.New.Family) }).New
	family, latest := shortest.Family, shortest.Number
	for _, p := range r.Pairs {
		if strings.HasPrefix(p.New.Family, family) && p.New.Number.Compare(latest) > 0 {
			latest = p.New.Number
		}
	}
	return strings.TrimSuffix(strings.TrimSpace("Changes in "+strings.TrimSpace(family+" "+latest.Number())), " in")
}
