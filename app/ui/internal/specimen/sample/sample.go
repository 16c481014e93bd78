// Package sample chooses the text that shows a font best: words in the script
// that it is for, or else its own characters.
package sample

import (
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/language"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/specimen/figure"
)

const (
	// ownCharacters is how many are shown of a font that there are no words for.
	ownCharacters = 16
	// minAlphabet tells a script that a font supports from its odd letter, such as
	// the π of a Latin font.
	minAlphabet = 16
)

// Sample is some text for a font. Text is empty if the font has no characters.
type Sample struct {
	Text     string
	Language language.Language // empty unless Text is words
	// Symbols is for a font of pictures or signs, in which no name could be read.
	Symbols bool
	// Colours is some characters whose glyphs have colours of their own, for where
	// Text turns out to have none.
	Colours string
}

// For chooses a font's sample.
func For(f *outline.Font) Sample {
	own := survey(f)
	s := own.sample()
	s.Colours = own.colourSample()
	return s
}

// colourSample prefers emoji, then other pictures, then letters.
func (r repertoire) colourSample() string {
	const most = 8
	hasColours := func(character rune) bool {
		glyph, _ := r.font.Face.NominalGlyph(character)
		return glyph != 0 && figure.HasColours(r.font, glyph)
	}
	candidates := [][]rune{[]rune(emoji), r.symbols}
	for _, script := range r.scriptsBySize() {
		candidates = append(candidates, r.letters[script])
	}
	var coloured []rune
	for _, character := range slices.Concat(append(candidates, r.others)...) {
		if len(coloured) < most && hasColours(character) && !slices.Contains(coloured, character) {
			coloured = append(coloured, character)
		}
	}
	return spaced(coloured)
}

func (r repertoire) sample() Sample {
	if r.isSymbolFont() {
		return Sample{Text: r.symbolSample(), Symbols: true}
	}
	covered := slices.DeleteFunc(slices.Clone(writings), func(w writing) bool { return !r.covers(w.text) })
	script := r.mainScript(covered)
	covered = slices.DeleteFunc(covered, func(w writing) bool { return w.script != script })
	if len(covered) == 0 {
		return Sample{Text: spaced(slices.Concat(r.letters[script], r.others))}
	}
	chosen := r.choose(covered)
	return Sample{Text: chosen.text, Language: chosen.language}
}

// mainScript goes by what the font says of itself, and then by its letters.
//
// Most fonts for other scripts have Latin too, often more of it, so any other
// script wins over Latin. But a font that also has Greek or Cyrillic is meant for
// many, and is Latin unless another script outnumbers that.
func (r repertoire) mainScript(covered []writing) language.Script {
	if script, ok := r.declaredScript(covered); ok {
		return script
	}
	european := []language.Script{language.Latin, language.Cyrillic, language.Greek}
	hasWords := func(script language.Script) bool {
		return slices.ContainsFunc(covered, func(w writing) bool { return w.script == script })
	}
	bySize := r.scriptsBySize()
	if len(bySize) == 0 {
		return language.Unknown
	}
	forMany := hasWords(language.Latin) && (hasWords(language.Cyrillic) || hasWords(language.Greek))
	if !forMany {
		for _, script := range bySize {
			if !slices.Contains(european, script) && len(r.letters[script]) >= minAlphabet {
				return script
			}
		}
	}
	if slices.Contains(european, bySize[0]) && hasWords(language.Latin) {
		return language.Latin
	}
	return bySize[0]
}

// declaredScript finds the first of the font's words that stands for a script
// which it supports.
func (r repertoire) declaredScript(covered []writing) (language.Script, bool) {
	for _, word := range r.words {
		for _, script := range r.scriptsBySize() {
			if len(r.letters[script]) >= minAlphabet && namesScript(word, script, r.letters[script][0]) {
				return script, true
			}
		}
		for _, w := range covered {
			if slices.Contains(w.words, word) {
				return w.script, true
			}
		}
	}
	return 0, false
}

// choose picks among the writings of one script.
func (r repertoire) choose(covered []writing) writing {
	for _, word := range r.words {
		for _, w := range covered {
			if slices.Contains(w.words, word) {
				return w
			}
		}
	}
	for _, w := range covered {
		if r.claimsCodePageOf(w.language) {
			return w
		}
	}
	return covered[0]
}

func (r repertoire) symbolSample() string {
	if r.covers(emoji) {
		return emoji
	}
	icons := slices.DeleteFunc(slices.Clone(r.symbols), func(c rune) bool { return !unicode.Is(unicode.Co, c) })
	if 2*len(icons) > len(r.symbols) {
		return spaced(icons)
	}
	// A font that has pictures in the places of letters has few others.
	if len(r.symbols) < minAlphabet && len(r.letters[language.Latin]) > 0 {
		return spaced(r.letters[language.Latin])
	}
	return spaced(slices.Concat(r.symbols, r.others))
}

// spaced keeps characters from joining, or forming a ligature.
func spaced(characters []rune) string {
	var each []string
	for _, r := range characters[:min(len(characters), ownCharacters)] {
		each = append(each, string(r))
	}
	return strings.Join(each, " ")
}
