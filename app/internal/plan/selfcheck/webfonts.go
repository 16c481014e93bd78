package selfcheck

import (
	"cmp"
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/font"
)

// Slips among the files of one style that disagree. Where there is a Detail, it is
// as in "1.000, not 2.000".
const (
	WebFontVersion     Kind = "web-font-version" // not its desktop font's
	WebFontDiffers     Kind = "web-font-differs" // under its desktop font's version
	WebFontLineSpacing Kind = "web-font-line-spacing"
	WebFontSubset      Kind = "web-font-subset"
	OlderVersion       Kind = "older-version" // than another desktop font of its style, or another web font
)

// webFontSlips names the web fonts that differ from their desktop fonts, which is how
// last year's web font gets shipped.
func webFontSlips(ctx context.Context, members []*member) (all []Slip) {
	styles := byStyleName(members)
	check := func(w *batch.Worker, i int) []Slip {
		d := &drawer{worker: w, desktop: map[*member]*drawnFont{}}
		return d.slipsIn(ctx, styles[i])
	}
	batch.InOrder(len(styles), 1, check, func(slips []Slip) { all = append(all, slips...) })
	return all
}

// slipsIn takes the files of one style.
func (d *drawer) slipsIn(ctx context.Context, style []*member) (slips []Slip) {
	desktop := slices.DeleteFunc(slices.Clone(style), (*member).isWeb)
	latest := latestVersion(style)
	if len(desktop) > 0 {
		latest = latestVersion(desktop)
	}
	for _, m := range style {
		own, wanted := cmp.Or(m.Version.String(), "none"), cmp.Or(latest.String(), "none")
		versions := own + ", not " + wanted
		sameVersion := own == wanted || m.Version.Compare(latest) == 0 // one may have left its revision at 0
		hasDesktopFont := m.isWeb() && len(desktop) > 0
		switch {
		case !sameVersion && hasDesktopFont:
			slips = append(slips, Slip{WebFontVersion, m.place, versions})
		case !sameVersion:
			slips = append(slips, Slip{OlderVersion, m.place, versions})
		case hasDesktopFont:
			sources := sourcesOf(m, desktop)
			if kind := kinshipSlips[d.closestKinship(ctx, m, sources)]; kind != "" {
				slips = append(slips, Slip{Kind: kind, Place: m.place})
			}
			if len(sources) > 0 && !slices.ContainsFunc(sources, m.spacesLinesLike) {
				slips = append(slips, Slip{Kind: WebFontLineSpacing, Place: m.place})
			}
		}
	}
	return slips
}

func (m *member) spacesLinesLike(other *member) bool {
	return m.LineSpacing.Matches(m.UnitsPerEm, other.LineSpacing, other.UnitsPerEm)
}

func latestVersion(files []*member) font.Version {
	return slices.MaxFunc(files, func(a, b *member) int { return a.Version.Compare(b.Version) }).Version
}

// kinship is how a web font stands to a desktop font of its version, from near to far.
type kinship int

const (
	truePair kinship = iota
	subset
	different
)

var kinshipSlips = map[kinship]Kind{subset: WebFontSubset, different: WebFontDiffers}

// sourcesOf returns the desktop fonts that a web font could have been made from. If some
// have its own kind of outlines, it is held to those alone.
func sourcesOf(web *member, desktop []*member) []*member {
	var sameOutlines, otherOutlines []*member
	for _, d := range desktop {
		switch {
		case d.Variable != web.Variable:
		case d.TrueType == web.TrueType:
			sameOutlines = append(sameOutlines, d)
		default:
			otherOutlines = append(otherOutlines, d)
		}
	}
	if len(sameOutlines) > 0 {
		return sameOutlines
	}
	return otherOutlines
}

func (d *drawer) closestKinship(ctx context.Context, web *member, sources []*member) kinship {
	if len(sources) == 0 || slices.ContainsFunc(sources, web.isStoredLike) {
		return truePair // nothing speaks against it
	}
	closest := different
	for _, desktop := range sources {
		k := kinshipOf(web.Traits, desktop.Traits)
		if k < closest && !d.drawsOtherwise(ctx, web, desktop) {
			closest = k
		}
	}
	return closest
}

func (m *member) isStoredLike(other *member) bool {
	return m.Kept == other.Kept && m.OutlineSum != 0 && m.OutlineSum == other.OutlineSum
}

// kinshipOf goes by characters, widths and features, and not by outlines.
func kinshipOf(web, desktop *font.Traits) kinship {
	switch {
	case web.Kept == desktop.Kept:
		return truePair
	case !hasWidthsOf(web, desktop):
		return different
	case lacksMuch(len(web.Widths), len(desktop.Widths)) || lacksMuch(web.Glyphs, desktop.Glyphs):
		return subset
	case len(web.Widths) == len(desktop.Widths) && isOnlyStoredOtherwise(web, desktop):
		return truePair
	}
	return different
}

// isOnlyStoredOtherwise reports whether converting alone would explain why two fonts
// with the same characters and widths have different tables.
func isOnlyStoredOtherwise(web, desktop *font.Traits) bool {
	own, other := web.Kept, desktop.Kept
	otherCurves := web.TrueType != desktop.TrueType
	recompiled := web.FontForge && !desktop.FontForge
	renumbered := web.Glyphs == desktop.Glyphs && own.Cmap != other.Cmap && own.Hmtx != other.Hmtx
	onlyCmap := own.GSUB == other.GSUB && own.GPOS == other.GPOS && own.Hmtx == other.Hmtx
	return otherCurves || recompiled || renumbered || onlyCmap
}

// lacksMuch tells a subset from an earlier build, which lacks only the few glyphs that
// were drawn since, and from a conversion, which may drop .null and nonmarkingreturn.
func lacksMuch(web, desktop int) bool { return 20*web < 19*desktop && desktop-web > 2 }

// hasWidthsOf reports whether each of a web font's characters is in the desktop font,
// and as wide there.
func hasWidthsOf(web, desktop *font.Traits) bool {
	if len(web.Widths) == 0 {
		return false
	}
	rounding := 0 // in units of both ems at once
	if web.UnitsPerEm != desktop.UnitsPerEm {
		rounding = max(web.UnitsPerEm, desktop.UnitsPerEm)
	}
	byCode := func(w font.Width, code rune) int { return cmp.Compare(w.Code, code) }
	for _, w := range web.Widths {
		at, found := slices.BinarySearchFunc(desktop.Widths, w.Code, byCode)
		if !found {
			return false
		}
		gap := int(w.Advance)*desktop.UnitsPerEm - int(desktop.Widths[at].Advance)*web.UnitsPerEm
		if max(gap, -gap) > rounding {
			return false
		}
	}
	return true
}
