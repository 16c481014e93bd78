// Package report puts verdicts into words, JSON and HTML, for the window, the
// command line and the check page alike. Every string that leaves it is safe to show.
package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
)

// Tone is how good a piece of news is.
type Tone int

// The tones.
const (
	Neutral Tone = iota
	Good
	Caution
	Bad
)

// Badge is a verdict in a word or two.
type Badge struct {
	Word string
	Tone Tone
}

var (
	statusBadges = map[dsig.Status]Badge{
		dsig.Trusted:     {"Signed", Good},
		dsig.Untrusted:   {"Unconfirmed", Caution},
		dsig.Revoked:     {"Revoked", Bad},
		dsig.Modified:    {"Changed", Bad},
		dsig.Invalid:     {"Invalid", Bad},
		dsig.Malformed:   {"Damaged", Bad},
		dsig.Placeholder: {"Placeholder", Neutral},
		dsig.Unsigned:    {"Unsigned", Neutral},
	}
	yoursBadge      = Badge{"Signed by you", Good}
	expiredBadge    = Badge{"Expired", Caution}
	repairBadge     = Badge{"Needs repair", Caution}
	foreignBadge    = Badge{"Not a font", Neutral}
	missingBadge    = Badge{"Missing", Bad}
	unreadableBadge = Badge{"Unreadable", Bad}
)

// Badges returns every badge, the best news first.
func Badges() []Badge {
	s := statusBadges
	return []Badge{
		s[dsig.Trusted], yoursBadge, s[dsig.Untrusted], expiredBadge, s[dsig.Placeholder], s[dsig.Unsigned], foreignBadge, repairBadge,
		s[dsig.Revoked], s[dsig.Modified], s[dsig.Invalid], s[dsig.Malformed], missingBadge, unreadableBadge,
	}
}

// BadgeOf returns a status's badge.
func BadgeOf(status dsig.Status) Badge { return statusBadges[status] }

// FileBadge returns the file's verdict in a word or two.
func FileBadge(f *judge.File) Badge {
	// Neither the want of a signature nor a good label says that a font is sound.
	status := f.Status()
	goodLabel := f.ByLabel() && (status == dsig.Trusted || status == dsig.Untrusted)
	unchecked := !judge.IsSigned(status) || goodLabel
	switch {
	case f.Unreadable:
		return unreadableBadge
	case f.Gone():
		return missingBadge
	case f.UnderBrokenSeal():
		return statusBadges[dsig.Untrusted]
	case f.Foreign() && f.Label == nil:
		return foreignBadge
	case unchecked && f.Damage != nil:
		return statusBadges[dsig.Malformed]
	case unchecked && f.NeedsRepair():
		return repairBadge
	}
	if own, ok := ownVerdicts[f.Ownership()]; ok {
		return own.badge
	}
	return statusBadges[status]
}

// Tally counts files by badge, as in "12 fonts: 9 signed, 3 unsigned".
func Tally(files []*judge.File) string {
	counts := map[Badge]int{}
	for _, f := range files {
		counts[FileBadge(f)]++
	}
	var parts []string
	for _, badge := range Badges() {
		n := counts[badge]
		word := strings.ToLower(badge.Word)
		switch {
		case n == 0:
		case badge == statusBadges[dsig.Placeholder]:
			parts = append(parts, text.Count(n, word))
		case badge == repairBadge:
			parts = append(parts, fmt.Sprintf("%d to repair", n))
		default:
			parts = append(parts, fmt.Sprintf("%d %s", n, word))
		}
	}
	noun := "font"
	if slices.ContainsFunc(files, (*judge.File).Foreign) {
		noun = "file"
	}
	return text.Count(len(files), noun) + ": " + strings.Join(parts, ", ")
}
