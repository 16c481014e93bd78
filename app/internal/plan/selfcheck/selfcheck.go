// Package selfcheck holds a release to itself, for the slips that are made in packing
// one. Style linking, the quality of outlines and shaping are no part of that.
package selfcheck

import (
	"context"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/internal/text"
)

// Slip is one finding about one file. Those with the same Kind and Detail make one note.
type Slip struct {
	Kind   Kind
	Place  string // the file's path from the top of the release, with slashes
	Detail string // each kind that has one says what it is
}

// Kind is what is amiss. Its value is its note's name in JSON.
type Kind string

// Check returns the slips among a release's files, which must have been judged with
// their names. top is the folder that wraps a zip's release, with its slash, or "".
func Check(ctx context.Context, files []*judge.File, top string) []Slip {
	members := membersOf(files)
	inStyles := webFontSlips(ctx, members)
	inFamilies := slices.DeleteFunc(familySlips(members), repeatsOneOf(inStyles))
	others := slices.Concat(inFamilies, styleSheetSlips(files, top), wrongExtensions(files))
	return append(inStyles, withOneDetailForEachKind(others)...)
}

// repeatsOneOf returns a test for a slip within a family that only repeats how a font
// differs from the other files of its own style.
func repeatsOneOf(inStyles []Slip) func(Slip) bool {
	repeats := map[Kind]Kind{WebFontVersion: OddVersion, OlderVersion: OddVersion, WebFontLineSpacing: OddLineSpacing}
	said := map[Slip]bool{}
	for _, slip := range inStyles {
		said[Slip{Kind: repeats[slip.Kind], Place: slip.Place}] = true
	}
	return func(slip Slip) bool { return said[Slip{Kind: slip.Kind, Place: slip.Place}] }
}

// withOneDetailForEachKind joins the first few details of each kind, so that it makes
// one note.
func withOneDetailForEachKind(slips []Slip) []Slip {
	const mostDetails = 3
	details := map[Kind][]string{}
	known := map[Slip]bool{}
	for _, slip := range slips {
		key := Slip{Kind: slip.Kind, Detail: slip.Detail}
		if !known[key] {
			known[key] = true
			details[slip.Kind] = append(details[slip.Kind], slip.Detail)
		}
	}
	for i := range slips {
		all := details[slips[i].Kind]
		named := all[:min(len(all), mostDetails)]
		slips[i].Detail = strings.Join(named, "; ") + text.AndMore(len(all)-len(named))
	}
	return slips
}
