// Package identified puts the catalogue's answers into words and JSON, for the window, the
// command line and the check page alike. Every string that leaves it is safe to show.
//
// A copy of an untagged build is common, and two families can share their Latin. So a font
// "has the same outlines as" another, or is "closest to" it; it never "is" it or "was edited".
package identified

import (
	"cmp"
	"fmt"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

const (
	mostReleases   = 4
	mostCharacters = 12
)

// Answer is a match in words.
type Answer struct {
	Badge    report.Badge
	Headline string   // one sentence
	Details  []string // whole sentences, the most pressing first
}

// ForOwner words a match for the foundry itself.
func ForOwner(m lookup.Match) Answer {
	a := answer(m, "your", "you")
	if len(m.Releases) > 0 && m.Withdrawn == "" {
		a.Badge.Word = "Yours"
	}
	return a
}

// ForCustomer words a match for someone on a foundry's check page.
func ForCustomer(m lookup.Match, foundry string) Answer {
	foundry = text.Visible(cmp.Or(foundry, "the foundry"))
	return answer(m, foundry+"'s", foundry)
}

func answer(m lookup.Match, whose, who string) (a Answer) {
	font := text.Visible(cmp.Or(m.Font, "font"))
	releases := text.Visible(text.Some(m.Releases, mostReleases))
	switch m.Kind {
	case lookup.File:
		a.Badge = report.Badge{Word: "Shipped", Tone: report.Good}
		a.Headline = fmt.Sprintf("This is %s, exactly as %s shipped it in %s.", font, who, releases)
		if m.Font == "" {
			a.Headline = fmt.Sprintf("This is exactly as %s shipped it in %s.", who, releases)
		}
	case lookup.Characters:
		a.Badge = report.Badge{Word: "Recognised"}
		a.Headline = fmt.Sprintf("This has the same outlines as %s %s, from %s.", whose, font, releases)
		if len(m.Differing) > 0 {
			a.Headline = fmt.Sprintf("This is closest to %s %s, from %s.", whose, font, releases)
		}
	case lookup.Likeness:
		a.Badge = report.Badge{Word: "Likeness"}
		a.Headline = fmt.Sprintf("This has the proportions of %s %s.", whose, font)
	default:
		a.Badge = report.Badge{Word: "Not catalogued"}
		a.Headline = fmt.Sprintf("This is not in %s catalogue.", whose)
	}
	if m.Withdrawn != "" {
		a.Badge = report.Badge{Word: "Withdrawn", Tone: report.Bad}
	}
	a.Details = append(Standing(m), evidence(m, who)...)
	return a
}

// Standing says whether a match's release is withdrawn, and whether a newer one exists.
// It is also what to add to the verdict on a signed font or a sealed release.
func Standing(m lookup.Match) (sentences []string) {
	if m.Withdrawn != "" {
		sentences = append(sentences, text.Visible(m.Latest())+" was withdrawn: "+reason(m.Withdrawn))
	}
	if m.Newer != "" {
		sentences = append(sentences, text.Visible(m.Newer)+" is newer.")
	}
	return sentences
}

// reason is the foundry's own text, with a full stop if it has no mark at its end.
func reason(why string) string {
	runes := []rune(why)
	if unicode.Is(unicode.Sentence_Terminal, runes[len(runes)-1]) {
		return text.Visible(why)
	}
	return text.Visible(why) + "."
}

func evidence(m lookup.Match, who string) (sentences []string) {
	switch {
	case m.Unread != "":
		return []string{text.Sentence("its outlines were not looked at: " + m.Unread)}
	case m.Kind == lookup.Likeness:
		return []string{"Its curves differ, so it may be a conversion or a rebuild of that font, or a coincidence."}
	case m.Kind != lookup.Characters:
		return nil
	}
	say := func(sentence string) { sentences = append(sentences, sentence) }
	if len(m.Differing) > 0 {
		counted := text.Counted(len(m.Differing), "character", "differs", "differ")
		say(fmt.Sprintf("%s, of the %d that both have: %s.", counted, m.Shared, characters(m.Differing)))
	}
	if m.Lacking > 0 {
		say(fmt.Sprintf("It is cut to %d of that font's %d characters.", m.Shared, m.Shared+m.Lacking))
	}
	if m.Extra > 0 {
		say(fmt.Sprintf("It has %s that the shipped font lacks.", text.Count(m.Extra, "character")))
	}
	say(fmt.Sprintf("It is not a file that %s shipped, and its kerning and features were not compared.", who))
	return sentences
}

func characters(codes []rune) string {
	shown := make([]string, len(codes))
	for i, code := range codes[:min(len(codes), mostCharacters)] {
		shown[i] = fmt.Sprintf("%U", code)
		if unicode.In(code, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Han) || '0' <= code && code <= '9' {
			shown[i] = string(code)
		}
	}
	return text.Some(shown, mostCharacters)
}

// Object is a match in JSON. A key that does not apply is null, or an empty list.
type Object struct {
	Path      string      `json:"path"`
	Match     lookup.Kind `json:"match"`
	Font      *string     `json:"font"`
	Releases  []string    `json:"releases"`
	Differing []string    `json:"differing"`
	Newer     *string     `json:"newer"`
	Withdrawn *string     `json:"withdrawn"`
	Summary   string      `json:"summary"`
	Unread    string      `json:"unread,omitempty"`
}

// JSON returns a file's match as one line.
func JSON(path string, m lookup.Match) []byte {
	orNull := func(s string) *string {
		if s == "" {
			return nil
		}
		return &s
	}
	o := Object{
		Path:      path,
		Match:     m.Kind,
		Font:      orNull(m.Font),
		Releases:  append([]string{}, m.Releases...),
		Differing: []string{},
		Newer:     orNull(m.Newer),
		Withdrawn: orNull(m.Withdrawn),
		Summary:   ForOwner(m).Headline,
		Unread:    m.Unread,
	}
	for _, code := range m.Differing {
		o.Differing = append(o.Differing, fmt.Sprintf("%U", code))
	}
	return report.Marshal(o)
}

// WhatPublishingReveals is shown wherever a release can be made public.
const WhatPublishingReveals = "Anyone can read a public release's name, its fonts' names, which characters they have " +
	"and how wide those are, the size of each letter and digit, and the reason for a withdrawal. " +
	"No font is published, and the letterforms can't be rebuilt from what is."
