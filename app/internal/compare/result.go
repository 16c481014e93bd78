package compare

import (
	"crypto/sha256"
	"slices"

	"github.com/fontseal/fontseal/app/internal/font"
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
	Files          Lists // a release's other files, by their places in it

	// Unsearched holds the places of archives inside a release, which were compared
	// as files. Their fonts were not looked at.
	Unsearched []string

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

// Lists names the things of one kind that came, went or changed.
type Lists struct {
	Added, Removed, Changed []string
}

// Trouble is a file that could not be compared.
type Trouble struct{ Path, Reason string }

// Font is one font in a file.
type Font struct {
	sfnt.Info
	Path   string            // of the file, for the user
	Place  string            // of the file in its release, with slashes; or its name alone
	Sum    [sha256.Size]byte // of the file
	Member int               // counted from 0
	Format Format

	Number     font.Version
	Classes    font.Classes
	UnitsPerEm int
	Space      font.DesignSpace
	Characters int // how many it has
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

// Pair is one font, old and new.
type Pair struct {
	Old, New Font

	// What differs outside the font's tables.
	Renamed   bool // its file has another name, or has changed places with another font's
	Reordered bool // it has another position in its collection
	Metadata  bool // a web font's metadata or private data differs

	Content
}

// Content is what differs in two fonts' tables.
type Content struct {
	Tables []string // the tags that differ, are new or are gone, sorted
	Names  []NameChange

	// What differs in TrueType glyphs, apart from their points.
	Hints, OverlapFlags bool

	Features Lists // by their tags

	// Spots are where on their axes the two fonts were compared. Static fonts have one.
	// The other fields give a spot by its index here.
	Spots       []Spot
	Kerning     Kerning
	LineSpacing LineSpacing

	// Glyphs is nil where they could not be read in full, and Unread then says why.
	Glyphs *Glyphs
	Unread string
}

// Same reports whether one font can stand in for the other.
func (p Pair) Same() bool { return len(p.Tables) == 0 && !p.Renamed && !p.Reordered && !p.Metadata }

// KeptVersion reports whether the font changed and its version did not. A TTF and an
// OTF of one version are no such thing, and neither is a subset.
func (p Pair) KeptVersion() bool {
	isOneKind := p.Old.Outlines == p.New.Outlines && !p.NewIsSubset() && !p.OldIsSubset()
	return len(p.Tables) > 0 && isOneKind && p.Old.Number.Compare(p.New.Number) == 0
}

// KeptRevision reports whether the version in the font's names changed, and the
// one in its header did not.
func (p Pair) KeptRevision() bool {
	old, new := p.Old.Number, p.New.Number
	return old.Compare(new) != 0 && old.Revision == new.Revision
}

// EmbeddingChanged reports whether documents may now do more or less with the font.
func (p Pair) EmbeddingChanged() bool { return p.Old.Embedding != p.New.Embedding }

// NewIsSubset reports whether the new font is the old one with many characters left out.
func (p Pair) NewIsSubset() bool {
	return p.Glyphs != nil && len(Encoded(p.Glyphs.Added)) == 0 && p.isCut(p.Old, p.New)
}

// OldIsSubset is the reverse. A later version that has grown is an update instead.
func (p Pair) OldIsSubset() bool {
	isOneVersion := p.Old.Number.Compare(p.New.Number) == 0
	return p.Glyphs != nil && isOneVersion && len(Encoded(p.Glyphs.Removed)) == 0 && p.isCut(p.New, p.Old)
}

func (p Pair) isCut(whole, part Font) bool {
	const share = 20 // an update may lose up to one character in so many
	isMuchSmaller := (whole.Characters-part.Characters)*share > whole.Characters
	others := len(Encoded(p.Glyphs.Redrawn)) + len(Encoded(p.Glyphs.Respaced)) + p.Glyphs.Moved
	return isMuchSmaller && others == 0
}

// NameChange is a text in the name table that changed, came or went.
type NameChange struct {
	ID, Platform, Language int // as the specification numbers them

	Old, New string // empty for one that came or went
}

// Spot is a place on the two fonts' axes, at which each should look like the other.
type Spot struct {
	Name     string // such as "Bold" or "wght 300"; empty where both are at their defaults
	Old, New font.Location
}

// Kerning is what became of the kerning between the printable ASCII characters that both
// fonts have. Variable fonts are measured at one spot after another, until some has changed.
type Kerning struct {
	Spot               int
	OldPairs, NewPairs int // how many are kerned
	Changed            int
	Largest            KerningChange

	Unread string // why it could not be measured
}

// KerningChange is one pair's kerning, in each font's own units.
type KerningChange struct {
	First, Second rune
	Old, New      int
}

// Glyphs is what became of a font's glyphs. In each list the characters come first, in
// order, then the variation sequences, and then the glyphs that no character reaches.
type Glyphs struct {
	Added, Removed []Glyph
	Redrawn        []Glyph
	Respaced       []Glyph // with another advance width, or moved sideways as a whole

	// Moved counts the characters that came from another subset of the style, or went to one.
	Moved int

	// Tolerance is 0 where points were compared. Where the two fonts were interpolated
	// or converted differently, it is the distance that went unnoticed, in the new font's units.
	Tolerance float32
}

// NoCharacter and NoGlyph stand for what a Glyph does not have.
const (
	NoCharacter rune = -1
	NoGlyph     int  = -1
)

// Glyph is a glyph of the old font, of the new one, or of both.
type Glyph struct {
	Character rune
	Selector  rune   // the second character of a variation sequence, or 0
	Name      string // may be empty
	Old, New  int    // its IDs

	Spot     int  // the first at which it was seen to be redrawn or respaced
	InColour bool // only its colours, or the layers that they fill, were redrawn

	// For a respaced glyph. The widths are in each font's own units, and Shift is how far it moved to the right.
	OldWidth, NewWidth, Shift float32
}

// IsEncoded reports whether a single character reaches the glyph.
func (g Glyph) IsEncoded() bool { return g.Character != NoCharacter && g.Selector == 0 }

// Encoded returns the part of one of Glyphs' lists that single characters reach.
func Encoded(list []Glyph) []Glyph {
	end := slices.IndexFunc(list, func(g Glyph) bool { return !g.IsEncoded() })
	if end < 0 {
		return list
	}
	return list[:end]
}
