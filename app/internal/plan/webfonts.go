package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/sfnt"
)

// Notes about the files of one style that disagree. Where there is a Detail, it is
// as in "1.000, not 2.000".
const (
	WebFontVersion     NoteKind = "web-font-version" // not its desktop font's
	WebFontDiffers     NoteKind = "web-font-differs" // under its desktop font's version
	WebFontLineSpacing NoteKind = "web-font-line-spacing"
	WebFontSubset      NoteKind = "web-font-subset"
	OlderVersion       NoteKind = "older-version" // than another desktop font of its style, or another web font
)

// styleFile is one style in one file.
type styleFile struct {
	*font.Traits
	file   *judge.File
	member int
}

func (f styleFile) isWeb() bool { return isWeb(f.file.Format) }

func isWeb(format sfnt.Format) bool {
	return format == sfnt.WOFF || format == sfnt.WOFF2 || format == sfnt.EOT
}

// noteWebFonts names the web fonts that differ from their desktop fonts, which is how
// last year's web font gets shipped.
func (s *sealing) noteWebFonts(ctx context.Context) {
	styles := byStyle(s.files)
	batch.InOrder(len(styles), 1, func(w *batch.Worker, i int) []Note {
		d := &drawer{worker: w, desktop: map[*font.Traits]*drawnFont{}}
		return d.notesOn(ctx, styles[i])
	}, func(found []Note) {
		for _, note := range found {
			s.notes.add(note.Kind, note.Detail, note.Places[0])
		}
	})
}

// notesOn returns the notes on the files of one style, each with one place.
func (d *drawer) notesOn(ctx context.Context, style []styleFile) (found []Note) {
	desktop := slices.DeleteFunc(slices.Clone(style), styleFile.isWeb)
	latest := latestVersion(style)
	if len(desktop) > 0 {
		latest = latestVersion(desktop)
	}
	for _, f := range style {
		note := func(kind NoteKind, detail string) {
			found = append(found, Note{Kind: kind, Detail: detail, Places: []string{placeOf(f.file.Input)}})
		}
		versions := cmp.Or(f.Version.String(), "none") + ", not " + cmp.Or(latest.String(), "none")
		hasDesktopFont := f.isWeb() && len(desktop) > 0
		switch sameVersion := f.Version.Compare(latest) == 0; {
		case !sameVersion && hasDesktopFont:
			note(WebFontVersion, versions)
		case !sameVersion:
			note(OlderVersion, versions)
		case hasDesktopFont:
			sources := sourcesOf(f, desktop)
			if kind := kinshipNotes[d.closestKinship(ctx, f, sources)]; kind != "" {
				note(kind, "")
			}
			if len(sources) > 0 && !slices.ContainsFunc(sources, f.spacesLinesLike) {
				note(WebFontLineSpacing, "")
			}
		}
	}
	return found
}

func (f styleFile) spacesLinesLike(other styleFile) bool {
	return f.LineSpacing.Matches(f.UnitsPerEm, other.LineSpacing, other.UnitsPerEm)
}

// byStyle groups the fonts that have names, in the order of the files.
func byStyle(files []*judge.File) (styles [][]styleFile) {
	index := map[font.Style]int{}
	for _, f := range files {
		for i, member := range f.Members {
			style := font.StyleOf(member.Info)
			if style == "" || member.Traits == nil {
				continue
			}
			if _, known := index[style]; !known {
				index[style] = len(styles)
				styles = append(styles, nil)
			}
			styles[index[style]] = append(styles[index[style]], styleFile{member.Traits, f, i})
		}
	}
	return styles
}

func latestVersion(files []styleFile) font.Version {
	return slices.MaxFunc(files, func(a, b styleFile) int { return a.Version.Compare(b.Version) }).Version
}

// kinship is how a web font stands to a desktop font of its version, from near to far.
type kinship int

const (
	truePair kinship = iota
	subset
	different
)

var kinshipNotes = map[kinship]NoteKind{subset: WebFontSubset, different: WebFontDiffers}

// sourcesOf returns the desktop fonts that a web font could have been made from. If some
// have its own kind of outlines, it is held to those alone.
func sourcesOf(web styleFile, desktop []styleFile) []styleFile {
	var sameOutlines, otherOutlines []styleFile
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

func (d *drawer) closestKinship(ctx context.Context, web styleFile, sources []styleFile) kinship {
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

func (f styleFile) isStoredLike(other styleFile) bool {
	return f.Kept == other.Kept && f.OutlineSum == other.OutlineSum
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
	case web.TrueType != desktop.TrueType && len(web.Widths) == len(desktop.Widths):
		return truePair // a TTF and an OTF of one build may number their glyphs differently
	case web.HasGlyphsOfInAnotherOrder(desktop):
		return truePair
	}
	return different
}

// lacksMuch tells a subset from an earlier build, which lacks only the few glyphs that
// were drawn since.
func lacksMuch(web, desktop int) bool { return 20*web < 19*desktop }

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
	for _, w := range web.Widths {
		at, found := slices.BinarySearchFunc(desktop.Widths, w.Code, func(d font.Width, code rune) int { return cmp.Compare(d.Code, code) })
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
