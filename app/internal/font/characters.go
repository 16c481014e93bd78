package font

import (
	"iter"
	"slices"
)

// Range is the characters from First to Last.
type Range struct{ First, Last rune }

// Len is the number of characters.
func (r Range) Len() int { return int(r.Last-r.First) + 1 }

// locate tells slices.BinarySearchFunc where the range lies from a character.
func (r Range) locate(code rune) int {
	switch {
	case r.Last < code:
		return -1
	case r.First > code:
		return 1
	}
	return 0
}

// Set is some characters, as ranges that are in order and do not touch. A few bytes
// of a font can map all of Unicode, so characters are never listed one by one.
type Set []Range

// With adds a range that lies after all the others. Like append, it may use the set's memory.
func (s Set) With(r Range) Set {
	if last := len(s) - 1; last >= 0 && s[last].Last+1 == r.First {
		s[last].Last = r.Last
		return s
	}
	return append(s, r)
}

// Len is the number of characters.
func (s Set) Len() (count int) {
	for _, r := range s {
		count += r.Len()
	}
	return count
}

// Has reports whether a character is in the set.
func (s Set) Has(code rune) bool {
	_, found := slices.BinarySearchFunc(s, code, Range.locate)
	return found
}

// All returns the characters in order.
func (s Set) All() iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for _, r := range s {
			for code := r.First; code <= r.Last; code++ {
				if !yield(code) {
					return
				}
			}
		}
	}
}

// Minus returns the characters that the other set lacks.
func (s Set) Minus(other Set) (rest Set) {
	for _, r := range s {
		for len(other) > 0 && other[0].Last <= r.Last {
			if other[0].First > r.First {
				rest = append(rest, Range{r.First, other[0].First - 1})
			}
			r.First = max(r.First, other[0].Last+1)
			other = other[1:]
		}
		if len(other) > 0 {
			r.Last = min(r.Last, other[0].First-1)
		}
		if r.First <= r.Last {
			rest = append(rest, r)
		}
	}
	return rest
}

// Union returns the characters that either set has.
func (s Set) Union(other Set) (both Set) {
	ranges := slices.Concat(s, other.Minus(s))
	slices.SortFunc(ranges, func(a, b Range) int { return int(a.First - b.First) })
	for _, r := range ranges {
		both = both.With(r)
	}
	return both
}

// Run is a range of characters whose glyphs follow one another, or are all the same.
type Run struct {
	Range
	Glyph    uint16 // that of First
	OneGlyph bool
}

func single(code rune, glyph uint16) Run { return Run{Range: Range{code, code}, Glyph: glyph} }

// GlyphOf returns the glyph of one of the run's characters.
func (r Run) GlyphOf(code rune) uint16 {
	if r.OneGlyph {
		return r.Glyph
	}
	return r.Glyph + uint16(code-r.First)
}

// CharacterMap gives each of a font's characters its glyph. Its runs are in order.
type CharacterMap []Run

func (m CharacterMap) with(r Run) CharacterMap {
	if len(m) == 0 || r.OneGlyph {
		return append(m, r)
	}
	last := &m[len(m)-1]
	if last.OneGlyph || last.Last+1 != r.First || last.GlyphOf(r.First) != r.Glyph {
		return append(m, r)
	}
	last.Last = r.Last
	return m
}

// Set returns the characters without their glyphs.
func (m CharacterMap) Set() (set Set) {
	for _, run := range m {
		set = set.With(run.Range)
	}
	return set
}

// UpTo returns the part of the map that ends with a character.
func (m CharacterMap) UpTo(last rune) (part CharacterMap) {
	for _, run := range m {
		if run.First > last {
			break
		}
		run.Last = min(run.Last, last)
		part = append(part, run)
	}
	return part
}

// Glyph returns a character's glyph, if the font has one.
func (m CharacterMap) Glyph(code rune) (glyph uint16, found bool) {
	at, found := slices.BinarySearchFunc(m, code, Run.locate)
	if !found {
		return 0, false
	}
	return m[at].GlyphOf(code), true
}

// All returns each character with its glyph, in order. Ask IsFallback before keeping them.
func (m CharacterMap) All() iter.Seq2[rune, uint16] {
	return func(yield func(rune, uint16) bool) {
		for _, run := range m {
			for code := run.First; code <= run.Last; code++ {
				if !yield(code, run.GlyphOf(code)) {
					return
				}
			}
		}
	}
}

// IsFallback reports whether the font shows a few glyphs for a great many characters,
// as Last Resort and Adobe Blank do for a million. For any other font, a list of its
// characters is in proportion to its size.
func (m CharacterMap) IsFallback(glyphs int) bool {
	const charactersPerGlyph, spare = 4, 4096
	return m.Set().Len() > charactersPerGlyph*glyphs+spare
}
