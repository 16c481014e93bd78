package compare

import (
	"slices"

	face "github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/sfnt"
)

// Result is what differs between two fonts or two releases. It is plain data, so
// that it can pass from one process to another. Its text comes from the files, and
// is not yet safe to show.
type Result struct {
	Old, New string // the two paths
	Releases bool   // both are folders or zips

	Pairs          []Pair // the fonts that both have, changed or not
	Added, Removed []Font
	Files          Files

	// Troubles are the files that could not be compared.
	Troubles []Trouble
}

// Same reports whether nothing differs but signatures, packing and folders.
func (r *Result) Same() bool {
	cameOrWent := len(r.Added) + len(r.Removed) + len(r.Files.Added) + len(r.Files.Removed)
	return cameOrWent == 0 && len(r.Changed()) == 0 && len(r.Files.Changed) == 0 && len(r.Troubles) == 0
}

// Changed returns the pairs that differ.
func (r *Result) Changed() []Pair { return slices.DeleteFunc(slices.Clone(r.Pairs), Pair.Same) }

// Files is what became of a release's other files, by their places in it.
type Files struct {
	Added, Removed, Changed []string
}

// Trouble is a file that could not be compared.
type Trouble struct{ Path, Reason string }

// Font is one font in a file.
type Font struct {
	sfnt.Info
	Path   string // of the file, for the user
	Place  string // of the file in its release, with slashes; or its name alone
	Member int    // counted from 0
	Format Format
	Number face.Version
	Axes   []Axis
}

// Format is the kind of a font's file, as a foundry's folders tell them apart.
type Format string

// The formats. TTF and OTF go by the outlines, not by the file's name.
const (
	TTF        Format = "TTF"
	OTF        Format = "OTF"
	Collection Format = "collection"
	WOFF       Format = "WOFF"
	WOFF2      Format = "WOFF2"
	EOT        Format = "EOT"
)

// Axis is one of a variable font's, in the designer's units.
type Axis struct {
	Tag                       string
	Minimum, Default, Maximum float64
}

// Pair is one font, old and new.
type Pair struct {
	Old, New Font

	Tables []string // the tags that differ, are new or are gone, sorted
	Names  []NameChange

	// Glyphs is nil where they could not be read in full, and Unread then says why.
	Glyphs *Glyphs
	Unread string
}

// Same reports whether nothing differs but signatures and packing.
func (p Pair) Same() bool { return len(p.Tables) == 0 }

// KeptVersion reports whether the font changed and its version did not. A TTF and an
// OTF of one version are no such thing.
func (p Pair) KeptVersion() bool {
	return !p.Same() && p.Old.Outlines == p.New.Outlines && p.Old.Number.Compare(p.New.Number) == 0
}

// KeptRevision reports whether the version in the font's names changed, and the
// one in its header did not.
func (p Pair) KeptRevision() bool {
	old, new := p.Old.Number, p.New.Number
	return old.Compare(new) != 0 && old.Revision == new.Revision
}

// EmbeddingChanged reports whether documents may now do more or less with the font.
func (p Pair) EmbeddingChanged() bool { return p.Old.Embedding != p.New.Embedding }

// NameChange is a text in the name table that changed, came or went.
type NameChange struct {
	ID, Platform, Language int // as the specification numbers them

	Old, New string // empty for one that came or went
}

// Glyphs is what became of a font's characters and glyphs. The lists are sorted.
type Glyphs struct {
	Added, Removed []rune
	Redrawn        []rune // anywhere in a variable font's design space
	Respaced       []rune // with another advance width, or moved by hmtx alone

	// Unencoded is for the glyphs that no character reaches, such as alternates.
	Unencoded Unencoded

	// Tolerance is 0 where outlines were compared point by point. Where the two
	// fonts' curves or grids are of different kinds, it is the distance that went
	// unnoticed, in the new font's units.
	Tolerance float64

	// Overlays holds the first of the redrawn glyphs; see Options.Overlays.
	Overlays []Overlay
}

// Unencoded is the glyphs that no character reaches. A glyph without a name has
// the empty one.
type Unencoded struct {
	Added, Removed, Changed []string
}
