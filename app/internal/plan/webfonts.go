package plan

import (
	"cmp"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/sfnt"
)

// Notes about the files of one style that disagree. Where there is a Detail, it is
// as in "1.000, not 2.000".
const (
	WebFontVersion NoteKind = "web-font-version" // not its desktop font's
	WebFontDiffers NoteKind = "web-font-differs" // under its desktop font's version
	WebFontSubset  NoteKind = "web-font-subset"
	OlderVersion   NoteKind = "older-version" // than another desktop font of its style, or another web font
)

// styleFile is one style in one file.
type styleFile struct {
	*font.Traits
	file *judge.File
}

func (f styleFile) isWeb() bool {
	return f.file.Format == sfnt.WOFF || f.file.Format == sfnt.WOFF2 || f.file.Format == sfnt.EOT
}

// noteWebFonts names the web fonts that differ from their desktop fonts, which is how
// last year's web font gets shipped.
func (s *sealing) noteWebFonts() {
	for _, style := range byStyle(s.files) {
		desktop := slices.DeleteFunc(slices.Clone(style), styleFile.isWeb)
		latest := latestVersion(style)
		if len(desktop) > 0 {
			latest = latestVersion(desktop)
		}
		for _, f := range style {
			place := placeOf(f.file.Input)
			versions := cmp.Or(f.Version.String(), "none") + ", not " + cmp.Or(latest.String(), "none")
			hasDesktopFont := f.isWeb() && len(desktop) > 0
			switch sameVersion := f.Version.Compare(latest) == 0; {
			case !sameVersion && hasDesktopFont:
				s.notes.add(WebFontVersion, versions, place)
			case !sameVersion:
				s.notes.add(OlderVersion, versions, place)
			case hasDesktopFont:
				s.noteKinship(closestKinship(f, desktop), place)
			}
		}
	}
}

func (s *sealing) noteKinship(k kinship, place string) {
	switch k {
	case subset:
		s.notes.add(WebFontSubset, "", place)
	case different:
		s.notes.add(WebFontDiffers, "", place)
	}
}

// byStyle groups the fonts that have names, in the order of the files.
func byStyle(files []*judge.File) (styles [][]styleFile) {
	index := map[font.Style]int{}
	for _, f := range files {
		for _, member := range f.Members {
			style := font.StyleOf(member.Info)
			if style == "" || member.Traits == nil {
				continue
			}
			if _, known := index[style]; !known {
				index[style] = len(styles)
				styles = append(styles, nil)
			}
			styles[index[style]] = append(styles[index[style]], styleFile{member.Traits, f})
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

// closestKinship holds a web font to the desktop fonts that it could have been made
// from. One with its own kind of outlines has the last word.
func closestKinship(web styleFile, desktop []styleFile) kinship {
	var sameOutlines, otherOutlines []kinship
	for _, d := range desktop {
		switch {
		case d.Variable != web.Variable:
		case d.TrueType == web.TrueType:
			sameOutlines = append(sameOutlines, kinshipOf(web.Traits, d.Traits))
		default:
			otherOutlines = append(otherOutlines, kinshipOf(web.Traits, d.Traits))
		}
	}
	switch {
	case len(sameOutlines) > 0:
		return slices.Min(sameOutlines)
	case len(otherOutlines) > 0:
		return slices.Min(otherOutlines)
	}
	return truePair // nothing speaks against it
}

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
