package sample

import (
	"cmp"
	"encoding/binary"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/go-text/typesetting/language"

	"github.com/fontseal/fontseal/app/internal/font/outline"
)

const familyNameID = 1

// repertoire is a font's characters, in order, and what it says of their use.
type repertoire struct {
	font    *outline.Font
	os2     []byte
	words   []string // in lower case: of its design languages, then of its family's name
	letters map[language.Script][]rune
	symbols []rune // pictures and signs, and the private use area, where icons live
	others  []rune // such as digits and punctuation
}

func survey(f *outline.Font) repertoire {
	r := repertoire{font: f, os2: f.Table("OS/2"), letters: map[language.Script][]rune{}}
	r.words = append(designScripts(f.Table("meta")), nameWords(f.Name(familyNameID))...)
	var characters []rune
	for all := f.Face.Cmap.Iter(); all.Next(); {
		character, glyph := all.Char()
		if glyph != 0 {
			characters = append(characters, character)
		}
	}
	slices.Sort(characters)
	for _, c := range characters {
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

// designScripts returns the parts of the tags that a meta table gives as the
// languages that the font was designed for, such as "zh" and "hant" of "zh-Hant".
// Latin is left out, since it is often first in a list of two.
func designScripts(meta []byte) []string {
	const (
		headerSize = 16 // which ends with the number of records
		recordSize = 12 // a tag, an offset and a length
	)
	if len(meta) < headerSize {
		return nil
	}
	count := binary.BigEndian.Uint32(meta[headerSize-4:])
	for records := meta[headerSize:]; count > 0 && len(records) >= recordSize; records = records[recordSize:] {
		count--
		start := uint64(binary.BigEndian.Uint32(records[4:]))
		end := start + uint64(binary.BigEndian.Uint32(records[8:]))
		if string(records[:4]) != "dlng" || end > uint64(len(meta)) {
			continue
		}
		tags := string(meta[start:end])
		if strings.Count(tags, ",") > 1 {
			return nil // a font for many scripts
		}
		return slices.DeleteFunc(nameWords(tags), func(part string) bool { return part == "latn" })
	}
	return nil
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

// Places in the OS/2 table.
const (
	familyClassOffset = 30
	codePagesOffset   = 78
)

// codePageBits are those of OS/2's ulCodePageRange1.
var codePageBits = map[language.Language]int{japanese: 17, simplifiedChinese: 18, korean: 19, traditionalChinese: 20}

func (r repertoire) claimsCodePageOf(tongue language.Language) bool {
	bit, known := codePageBits[tongue]
	return known && len(r.os2) >= codePagesOffset+4 && binary.BigEndian.Uint32(r.os2[codePagesOffset:])>>bit&1 == 1
}

// isSymbolFont knows a font that says that it is one, and one that has many
// symbols and no more letters than it needs to spell their names. A text font with
// thousands of icons added has accented letters too.
func (r repertoire) isSymbolFont() bool {
	const (
		symbolicClass = 12
		fewLetters    = 100
	)
	if r.hasSymbolCmap() || len(r.os2) > familyClassOffset && r.os2[familyClassOffset] == symbolicClass {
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

// hasSymbolCmap finds the character map of fonts such as Wingdings.
func (r repertoire) hasSymbolCmap() bool {
	cmap, _, err := tables.ParseCmap(r.font.Table("cmap"))
	return err == nil && slices.ContainsFunc(cmap.Records, func(record tables.EncodingRecord) bool {
		return record.PlatformID == tables.PlatformMicrosoft && record.EncodingID == tables.PEMicrosoftSymbolCs
	})
}
