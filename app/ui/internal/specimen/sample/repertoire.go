package sample

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/language"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
)

// repertoire is a font's characters, in order, and what it says of their use.
type repertoire struct {
	font    *outline.Font
	words   []string // in lower case: of its design languages, then of its family's name
	letters map[language.Script][]rune
	symbols []rune // pictures and signs, and the private use area, where icons live
	others  []rune // such as digits and punctuation
}

func survey(f *outline.Font) repertoire {
	r := repertoire{font: f, letters: map[language.Script][]rune{}}
	r.words = append(designScripts(f.DesignLanguages()), nameWords(f.Name(font.FamilyName))...)
	characters, _ := f.CharacterMap() // a font whose map can't be read has no sample
	for c := range characters.All() {
		switch script := scriptOf(c); {
		case unicode.IsSpace(c) || unicode.IsMark(c) || unicode.Is(presentationForms, c):
		case unicode.IsLetter(c) && script.Strong():
			r.letters[script] = append(r.letters[script], c)
		case c > unicode.MaxLatin1 && unicode.In(c, unicode.So, unicode.Co):
			r.symbols = append(r.symbols, c)
		case unicode.IsGraphic(c):
			r.others = append(r.others, c)
		}
	}
	return r
}

// presentationForms would count each Arabic letter several times over.
var presentationForms = &unicode.RangeTable{
	R16: []unicode.Range16{{Lo: 0xFB00, Hi: 0xFDFF, Stride: 1}, {Lo: 0xFE70, Hi: 0xFEFF, Stride: 1}},
	R32: []unicode.Range32{{Lo: 0x1EE00, Hi: 0x1EEFF, Stride: 1}}, // for mathematics
}

func scriptOf(character rune) language.Script {
	switch script := language.LookupScript(character); script {
	case language.Hiragana, language.Katakana, language.Hangul, language.Bopomofo:
		return language.Han
	default:
		return script
	}
}

// namesScript knows a script by its code, such as "deva", and by its name. letter
// is any of the script's.
func namesScript(word string, script language.Script, letter rune) bool {
	if strings.EqualFold(word, script.String()) {
		return true
	}
	for name, characters := range unicode.Scripts {
		if strings.EqualFold(word, name) {
			return unicode.Is(characters, letter)
		}
	}
	return false
}

// word also finds those that are run together, as in "NotoSansThai".
var word = regexp.MustCompile(`[A-Z]?[a-z]+|[A-Z]+`)

func nameWords(name string) []string {
	words := word.FindAllString(name, -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

// designScripts returns the parts of a font's design languages, such as "zh" and
// "hant" of "zh-Hant". Latin is left out, since it is often first in a list of two.
func designScripts(tags []string) []string {
	if len(tags) > 2 {
		return nil // a font for many scripts
	}
	return slices.DeleteFunc(nameWords(strings.Join(tags, " ")), func(part string) bool { return part == "latn" })
}

func (r repertoire) covers(text string) bool {
	return !strings.ContainsFunc(text, func(character rune) bool {
		glyph, _ := r.font.Face.NominalGlyph(character)
		return glyph == 0 && character != ' ' && !unicode.Is(unicode.Join_Control, character)
	})
}

// scriptsBySize puts the script with the most letters first.
func (r repertoire) scriptsBySize() []language.Script {
	return slices.SortedFunc(maps.Keys(r.letters), func(a, b language.Script) int {
		return cmp.Or(len(r.letters[b])-len(r.letters[a]), cmp.Compare(a, b))
	})
}

// codePageBits are those of OS/2's ulCodePageRange1.
var codePageBits = map[language.Language]int{japanese: 17, simplifiedChinese: 18, korean: 19, traditionalChinese: 20}

func (r repertoire) claimsCodePageOf(tongue language.Language) bool {
	bit, known := codePageBits[tongue]
	return known && r.font.ClaimsCodePage(bit)
}

// isSymbolFont knows a font that says that it is one, and one that has many
// symbols and no more letters than it needs to spell their names. A text font with
// thousands of icons added has accented letters too.
func (r repertoire) isSymbolFont() bool {
	const fewLetters = 100
	if r.font.IsSymbolic() {
		return true
	}
	letters := 0
	for script, own := range r.letters {
		isAnotherAlphabet := script != language.Latin && script != language.Greek && len(own) >= minAlphabet
		if isAnotherAlphabet {
			return false
		}
		letters += len(own)
	}
	return letters < fewLetters && len(r.symbols) > 2*letters
}
