package font

import (
	"hash/crc32"
	"unicode"
)

// Traits is enough of a font to tell whether a web font was made from it, and small
// enough to keep for every font of a release.
type Traits struct {
	PostScriptName string
	Version        Version
	Classes        Classes
	LineSpacing    LineSpacing
	Glyphs         int
	UnitsPerEm     int
	TrueType       bool
	Variable       bool
	Space          DesignSpace // empty too if it can't be read, or the file is a collection with very many instances

	// Kept holds checksums of the tables that a converter leaves as they are. That is
	// not so of glyf and loca, which WOFF2 writes anew.
	Kept [len(keptTables)]uint32

	OutlineSum uint32 // see Tables.OutlineSum
	Build      Build
	Characters Set

	// Widths is in order, without the control characters. It is nil if the font's
	// characters can't be read, or it is a fallback font.
	Widths []Width
}

// CharacterSum is the same for two fonts that map the same characters to the same glyphs.
func (t *Traits) CharacterSum() uint32 { return t.Kept[0] }

// HasGlyphsOfInAnotherOrder reports whether two fonts have as many glyphs and characters, but
// number them differently, as some converters do. Their layout tables are then bound to differ.
func (t *Traits) HasGlyphsOfInAnotherOrder(other *Traits) bool {
	const cmap, hmtx = 0, 3
	renumbered := t.Kept[cmap] != other.Kept[cmap] && t.Kept[hmtx] != other.Kept[hmtx]
	return renumbered && t.Glyphs == other.Glyphs && len(t.Widths) == len(other.Widths)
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

// Traits returns the traits of each member.
func (f *File) Traits() []*Traits {
	all := make([]*Traits, f.Count())
	instances := 0
	widths := 0
	for i := 0; i < min(len(all), maxMembers) && widths < maxWidths; i++ {
		member := f.Font(i)
		traits := &Traits{
			PostScriptName: member.Name(PostScriptName),
			Version:        member.Version(),
			Classes:        member.Classes(),
			LineSpacing:    member.LineSpacing(),
			Glyphs:         member.GlyphCount(),
			UnitsPerEm:     member.UnitsPerEm(),
			TrueType:       member.Has("glyf"),
			Variable:       member.IsVariable(),
			OutlineSum:     member.OutlineSum(),
			Build:          member.Build(f.Format),
		}
		if characters, err := member.CharacterMap(); err == nil {
			traits.Characters = characters.Set()
			traits.Widths = member.widths(characters)
		}
		if instances < maxInstances {
			traits.Space, _ = member.DesignSpace()
			instances += len(traits.Space.Instances)
		}
		for n, tag := range keptTables {
			traits.Kept[n] = crc32.ChecksumIEEE(member.Table(tag))
		}
		widths += len(traits.Widths) + len(traits.Characters)
		all[i] = traits
	}
	return all
}

func (t Tables) widths(characters CharacterMap) []Width {
	if characters.IsFallback(t.GlyphCount()) {
		return nil
	}
	metrics, err := t.Metrics()
	if err != nil {
		return nil
	}
	widths := make([]Width, 0, characters.Set().Len())
	for code, glyph := range characters.All() {
		if !unicode.IsControl(code) {
			widths = append(widths, Width{code, metrics[glyph].Advance})
		}
	}
	return widths
}
