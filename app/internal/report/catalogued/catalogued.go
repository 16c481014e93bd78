// Package catalogued words what a catalogue holds and what is done to it, for the window
// and the command line. Every string that leaves it is safe to show.
package catalogued

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/fontseal/fontseal/app/internal/catalogue"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

const pageIsStale = " Publish your check page again for customers to see this."

// Added says that a release was recorded, or was there already.
func Added(r *catalogue.Release, already bool) string {
	name := text.Visible(r.Name)
	if already {
		return fmt.Sprintf("%s is in the catalogue already, and stays %s.", name, audience(r))
	}
	fonts := text.Count(len(r.Fonts()), "font")
	sentence := fmt.Sprintf("%s is recorded as shipped, with %s. It is %s.", name, fonts, audience(r))
	if r.Public {
		return sentence + pageIsStale
	}
	return sentence
}

// Unread words one of store.Added.Unread.
func Unread(err error) string {
	return text.Visible(err.Error()) + ". The file will be recognised, but copies made from it may not be."
}

// Published says that a release was made public, or private.
func Published(name string, public bool) string {
	if public {
		return text.Visible(name) + " is public." + pageIsStale
	}
	return text.Visible(name) + " is private. It stays on your check page until you publish that again."
}

// Withdrawn says that a release was withdrawn.
func Withdrawn(name string) string { return text.Visible(name) + " is withdrawn." + ifPublic }

// Reinstated says that a withdrawal was taken back.
func Reinstated(name string) string {
	return text.Visible(name) + " is no longer withdrawn." + ifPublic
}

// Removed says that a release was forgotten.
func Removed(name string) string {
	return text.Visible(name) + " is removed from the catalogue." + ifPublic
}

const ifPublic = " If it is on your check page, publish that again."

func audience(r *catalogue.Release) string {
	if r.Public {
		return "public"
	}
	return "private"
}

// FamilyName is a family's heading.
func FamilyName(f catalogue.Family) string {
	return text.Visible(cmp.Or(f.Name, "Fonts without a name"))
}

// Facts describes a release of a family, as in "version 1.100, 18 fonts, public, added 2 May 2026".
func Facts(e catalogue.Edition) string {
	var facts []string
	if number := e.Version.Number(); number != "" {
		facts = append(facts, "version "+text.Visible(number))
	}
	facts = append(facts, text.Count(len(e.Fonts), "font"), audience(e.Release))
	if day, err := time.Parse(time.DateOnly, e.Added); err == nil {
		facts = append(facts, "added "+day.Format(text.Date))
	}
	return strings.Join(facts, ", ")
}

// Lines lists each family with its releases, oldest first, for a terminal.
func Lines(releases []*catalogue.Release) (lines []string) {
	for _, family := range catalogue.Families(releases) {
		lines = append(lines, FamilyName(family))
		for _, edition := range family.Editions {
			lines = append(lines, fmt.Sprintf("    %s: %s", text.Visible(edition.Name), Facts(edition)))
			if edition.Withdrawn != "" {
				lines = append(lines, "        Withdrawn: "+text.Visible(edition.Withdrawn))
			}
		}
	}
	if len(lines) == 0 {
		return []string{"The catalogue has no releases."}
	}
	return lines
}

type releaseObject struct {
	Name      string   `json:"name"`
	Added     string   `json:"added"`
	Public    bool     `json:"public"`
	Withdrawn *string  `json:"withdrawn"`
	Families  []string `json:"families"`
	Fonts     int      `json:"fonts"`
}

// JSONLines returns one object for each release.
func JSONLines(releases []*catalogue.Release) (lines []string) {
	for _, r := range releases {
		o := releaseObject{Name: r.Name, Added: r.Added, Public: r.Public, Fonts: len(r.Fonts())}
		if r.Withdrawn != "" {
			o.Withdrawn = &r.Withdrawn
		}
		for _, family := range catalogue.Families([]*catalogue.Release{r}) {
			o.Families = append(o.Families, family.Name)
		}
		lines = append(lines, string(report.Marshal(o)))
	}
	return lines
}
