package lookup

import (
	"slices"
)

// Kind is how a font was recognised. Its value is its name in JSON.
type Kind string

// The kinds of match.
const (
	File       Kind = "file"       // it is byte for byte a shipped file
	Characters Kind = "characters" // it has the outlines of a shipped font, or most of them
	Likeness   Kind = "likeness"   // it has the proportions of one
	None       Kind = "none"       // it is not in the catalogue, which is not to say that it is someone else's
)

// Compare is positive if one kind says more than the other.
func (k Kind) Compare(other Kind) int {
	order := []Kind{None, Likeness, Characters, File}
	return slices.Index(order, k) - slices.Index(order, other)
}

// Match is what the catalogue knows of one file. Its text comes from fonts and from
// records, and is not yet safe to show.
type Match struct {
	Kind Kind
	Font string // the catalogued family and style; empty for a file that is no font

	Releases  []string // all that fit best, oldest first; none for a likeness
	Newer     string   // the family's newest release that is not withdrawn, if it is later than all of those
	Withdrawn string   // the reason, if every one of Releases is withdrawn

	// For a match by characters. Control characters are not counted.
	Differing []rune // in both fonts, with another outline or width
	Shared    int    // how many both fonts have
	Lacking   int    // how many only the catalogued font has
	Extra     int    // how many only this font has

	// Unread says why a font's outlines could not be looked at, when Kind is None.
	Unread string
}

// IsShipped reports whether the file is one that was shipped, in a release that is not withdrawn.
func (m Match) IsShipped() bool { return m.Kind == File && m.Withdrawn == "" }

// Latest returns the last of the releases, or "".
func (m Match) Latest() string {
	if len(m.Releases) == 0 {
		return ""
	}
	return m.Releases[len(m.Releases)-1]
}

// Standing is a release's place among those of one family.
type Standing struct {
	Release   string
	Family    string // a key, and not for showing
	Rank      int    // greater for a later release of the family
	Order     int    // greater for a later release, of whatever family
	Newer     string `json:",omitempty"`
	Withdrawn string `json:",omitempty"`
}

// Shipment says that a font was in a release.
type Shipment struct {
	Standing
	Font     string
	Variable bool `json:",omitempty"`
}

// MatchOf returns the match with some shipments that fit equally well. The first of
// the latest release decides the family, and that family's latest gives the font its name.
func MatchOf(kind Kind, shipments []Shipment) Match {
	if len(shipments) == 0 {
		return Match{Kind: None}
	}
	oldestFirst := func(a, b Shipment) int { return a.Order - b.Order }
	latest := slices.MaxFunc(shipments, oldestFirst)
	for _, s := range shipments {
		if s.Family == latest.Family && s.Rank > latest.Rank {
			latest = s
		}
	}
	m := Match{Kind: kind, Font: latest.Font}
	if kind == Likeness {
		return m
	}
	m.Newer = latest.Newer
	allWithdrawn := true
	for _, s := range slices.SortedFunc(slices.Values(shipments), oldestFirst) {
		if !slices.Contains(m.Releases, s.Release) {
			m.Releases = append(m.Releases, s.Release)
		}
		m.Withdrawn = s.Withdrawn
		allWithdrawn = allWithdrawn && s.Withdrawn != ""
	}
	if !allWithdrawn {
		m.Withdrawn = ""
	}
	if slices.Contains(m.Releases, m.Newer) {
		m.Newer = ""
	}
	return m
}
