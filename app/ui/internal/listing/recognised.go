package listing

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/report/identified"
	"github.com/fontseal/fontseal/internal/text"
)

// Matches is what the catalogue says of files and releases. A nil match stands for an
// empty catalogue, which says nothing.
type Matches struct {
	Files    map[string]*lookup.Match // by SHA-256
	Releases map[*Release]*lookup.Match
}

// Learn adds to the matches that are known.
func (l *List) Learn(found Matches) {
	if l.matches.Files == nil {
		l.matches = Matches{map[string]*lookup.Match{}, map[*Release]*lookup.Match{}}
	}
	maps.Copy(l.matches.Files, found.Files)
	maps.Copy(l.matches.Releases, found.Releases)
	isClosed := func(r *Release, _ *lookup.Match) bool { return !slices.Contains(l.releases, r) }
	maps.DeleteFunc(l.matches.Releases, isClosed)
}

// ForgetMatches is for when the catalogue has changed.
func (l *List) ForgetMatches() { l.matches = Matches{} }

// Lack reports whether a file has yet to be looked up.
func (m Matches) Lack(f *judge.File) bool {
	_, known := m.Files[f.SHA256]
	return !known
}

// HasMatch reports whether a file has been looked up.
func (l *List) HasMatch(f *judge.File) bool { return !l.matches.Lack(f) }

// MatchOf returns nil until the file has been looked up.
func (l *List) MatchOf(f *judge.File) *lookup.Match { return l.matches.Files[f.SHA256] }

// Recognised reports whether the catalogue's answer takes the place of a file's verdict,
// which would only be that it is not signed. A release's fonts are there to be signed.
func (l *List) Recognised(f *judge.File) bool {
	m := l.MatchOf(f)
	if m == nil || m.Kind == lookup.None {
		return false
	}
	return !judge.IsSigned(f.Status()) && f.Damage == nil && l.ReleaseOf(f.Path) == nil
}

// CaptionOf is the row's Caption, or as in "Yours, 1.0" for a font that is Recognised.
func (l *List) CaptionOf(row Row) report.Badge {
	if row.Kind != FileRow || !l.Recognised(row.Files[0]) {
		return row.Caption()
	}
	m := l.MatchOf(row.Files[0])
	badge := identified.ForOwner(*m).Badge
	badge.Word += ", " + text.Visible(cmp.Or(versionIn(m.Latest()), m.Font))
	return badge
}

// versionIn shortens a release's name, such as "Acme Sans-1.0 beta", to "1.0 beta". A name
// with no such number stays whole.
func versionIn(name string) string {
	for i, r := range name {
		rest := strings.TrimLeftFunc(name[i:], unicode.IsDigit)
		if unicode.IsDigit(r) && strings.HasPrefix(rest, ".") {
			return name[i:]
		}
	}
	return name
}

// CatalogueNotes returns what the catalogue adds to the verdict on a file that is not Recognised.
func (l *List) CatalogueNotes(f *judge.File) []Note {
	m := l.MatchOf(f)
	if m == nil || m.Kind == lookup.None && l.ReleaseOf(f.Path) != nil {
		return nil
	}
	answer := identified.ForOwner(*m)
	sentence := strings.Join(append([]string{answer.Headline}, answer.Details...), " ")
	return []Note{{Tone: toneBeside(*m), Sentence: sentence}}
}

// toneBeside is never good: a record is only the foundry's word, and vouches for nothing.
func toneBeside(m lookup.Match) report.Tone {
	if m.Withdrawn != "" {
		return report.Bad
	}
	return report.Neutral
}

// Record says whether a release is in the catalogue.
type Record struct {
	Known bool          // it has been looked up
	Match *lookup.Match // nil unless it was shipped
}

// RecordOf returns what is known of a release.
func (l *List) RecordOf(r *Release) Record {
	m, known := l.matches.Releases[r]
	if m == nil || m.Kind != lookup.File {
		return Record{Known: known}
	}
	return Record{Known: true, Match: m}
}

// Notes returns what the catalogue adds to a release's verdict.
func (c Record) Notes() []Note {
	if c.Match == nil {
		return nil
	}
	const mostNames = 3
	recorded := "Recorded as shipped in " + text.Visible(text.Some(c.Match.Releases, mostNames)) + "."
	sentence := strings.Join(append([]string{recorded}, identified.Standing(*c.Match)...), " ")
	return []Note{{Tone: toneBeside(*c.Match), Sentence: sentence}}
}

// IsWanted reports whether a release is sealed and unchanged, and not yet recorded.
func (c Record) IsWanted(r *Release) bool {
	return c.Known && c.Match == nil && r.Seal != nil && r.Status().Intact() && !r.Differs()
}
