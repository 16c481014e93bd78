package font

import (
	"hash/crc32"
	"unicode"

	"github.com/fontseal/fontseal/sfnt"
)

// Traits is enough of a font to tell whether a web font was made from it, and small
// enough to keep for every font of a release.
type Traits struct {
	Version    Version
	Glyphs     int
	UnitsPerEm int
	TrueType   bool
	Variable   bool

	// Kept holds checksums of the tables that a converter leaves as they are. That is
	// not so of glyf and loca, which WOFF2 writes anew.
	Kept [len(keptTables)]uint32

	// Widths is in order, without the control characters. It is nil if the font's
	// characters can't be read.
	Widths []Width
}

var keptTables = [...]string{"cmap", "GSUB", "GPOS", "hmtx"}

// Width is a character's advance width.
type Width struct {
	Code    rune
	Advance uint16
}

// A collection's members can all point at one large table, so the file's size does
// not bound the work. Past these limits a member has no Traits.
const (
	maxMembers = 64
	maxWidths  = 1 << 20
)

// TraitsOf returns the traits of each member of a font that is not a packed WOFF2.
func TraitsOf(font *sfnt.Font) []*Traits {
	all := make([]*Traits, len(font.Members()))
	widths := 0
	for i := 0; i < min(len(all), maxMembers) && widths < maxWidths; i++ {
		tables := TablesOf(font, i)
		traits := &Traits{
			Version:    VersionOf(font.Info(i), tables),
			Glyphs:     tables.GlyphCount(),
			UnitsPerEm: tables.UnitsPerEm(),
			TrueType:   tables.Has("glyf"),
			Variable:   tables.Has("fvar"),
			Widths:     tables.widths(),
		}
		for n, tag := range keptTables {
			traits.Kept[n] = crc32.ChecksumIEEE(tables[tag])
		}
		widths += len(traits.Widths)
		all[i] = traits
	}
	return all
}

func (t Tables) widths() []Width {
	characters, err := t.Characters()
	if err != nil {
		return nil
	}
	metrics, err := t.Metrics()
	if err != nil {
		return nil
	}
	widths := make([]Width, 0, len(characters))
	for _, c := range characters {
		if !unicode.IsControl(c.Code) {
			widths = append(widths, Width{c.Code, metrics[c.Glyph].Advance})
		}
	}
	return widths
}
