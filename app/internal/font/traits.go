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

	// FontForge says that the font was last saved by it, which compiles every table anew.
	FontForge bool

	Kept       Kept
	OutlineSum uint32 // see Tables.OutlineSum; it is costly, so File.Traits leaves it 0
	Build      Build
	Characters Set

	// Widths is in order, without the control characters. It is nil if the font's
	// characters can't be read, or it is a fallback font.
	Widths []Width
}

// Kept holds checksums of the tables that a converter leaves as they are. That is not
// so of glyf and loca, which WOFF2 writes anew.
type Kept struct{ Cmap, GSUB, GPOS, Hmtx uint32 }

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
		sum := func(tag string) uint32 { return crc32.ChecksumIEEE(member.Table(tag)) }
		traits := &Traits{
			PostScriptName: member.Name(PostScriptName),
			Version:        member.Version(),
			Classes:        member.Classes(),
			LineSpacing:    member.LineSpacing(),
			Glyphs:         member.GlyphCount(),
			UnitsPerEm:     member.UnitsPerEm(),
			TrueType:       member.Has("glyf"),
			Variable:       member.IsVariable(),
			FontForge:      member.Has("FFTM"),
			Kept:           Kept{sum("cmap"), sum("GSUB"), sum("GPOS"), sum("hmtx")},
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
