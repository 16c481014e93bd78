package archive

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// A codePage is an encoding in which Windows Explorer and older programs write
// names. A zip does not say which.
type codePage struct {
	name   string
	decode func([]byte) string
	// common, in a code page of two bytes to a character, reports whether a
	// character is among those in everyday use.
	common func(lead, trail byte) bool
}

// codePages are in the order that settles a tie. The format's own comes first.
var codePages = []codePage{
	{name: "US (code page 437)", decode: decoder(charmap.CodePage437)},
	{name: "Western European (code page 850)", decode: decoder(charmap.CodePage850)},
	{name: "Central European (code page 852)", decode: decoder(charmap.CodePage852)},
	{name: "Cyrillic (code page 866)", decode: decoder(charmap.CodePage866)},
	{name: "Western European (Windows-1252)", decode: decoder(charmap.Windows1252)},
	{"Japanese (Shift JIS)", decodeShiftJIS, func(lead, _ byte) bool { return lead <= 0x83 || lead >= 0x88 && lead <= 0x98 }},
	{"Korean (EUC-KR)", decodeEUCKR, func(lead, trail byte) bool { return lead >= 0xB0 && lead <= 0xC8 && trail >= 0xA1 }},
	{"Simplified Chinese (GBK)", decodeGBK, func(lead, trail byte) bool { return (lead >= 0xB0 && lead <= 0xD7 || lead == 0xA3) && trail >= 0xA1 }},
	{"Traditional Chinese (Big5)", decodeBig5, func(lead, _ byte) bool { return lead >= 0xA4 && lead <= 0xC6 }},
}

func (p codePage) isWide() bool { return p.common != nil }

func decoder(from encoding.Encoding) func([]byte) string {
	return func(raw []byte) string {
		decoded, _ := from.NewDecoder().Bytes(raw) // these decoders replace what they can't read
		return string(decoded)
	}
}

// guessCodePage returns the code page in which names look most like words. It
// weighs each word once, so that adding "Café.woff2.label" beside "Café.woff2"
// can't change the answer.
func guessCodePage(names [][]byte) codePage {
	const enough = 64 << 10 // bytes of evidence
	words, evidence := map[string]bool{}, 0
	for _, name := range names {
		for word := range bytes.FieldsFuncSeq(name, func(r rune) bool { return r == '/' || r == '.' }) {
			if !isASCII(word) && !words[string(word)] && evidence < enough {
				words[string(word)] = true
				evidence += len(word)
			}
		}
	}
	var best codePage
	least := -1
	for _, page := range codePages {
		total := 0
		for word := range words {
			total += page.oddness([]byte(word))
		}
		if least < 0 || total < least {
			best, least = page, total
		}
	}
	return best
}

// oddness counts the signs that a word is not in this code page.
func (p codePage) oddness(word []byte) int {
	const impossible = 1000
	decoded := p.decode(word)
	if strings.ContainsRune(decoded, utf8.RuneError) {
		return impossible
	}
	if !p.isWide() {
		return alphabetOddness([]rune(decoded))
	}
	isLower := func(b byte) bool { return b >= 'a' && b <= 'z' }
	odd, latinEnd := 0, -1
	for i := 0; i < len(word); i++ {
		if word[i] < utf8.RuneSelf {
			if isLower(word[i]) {
				latinEnd = i + 1
			}
			continue
		}
		if i+1 == len(word) || !p.common(word[i], word[i+1]) {
			odd += 3
		}
		if i+2 < len(word) && isLower(word[i+2]) || i == latinEnd {
			odd++ // joined to a Latin word
		}
		i++
	}
	return odd
}

func alphabetOddness(word []rune) int {
	odd, accents := 0, 0
	for i, r := range word {
		latin := unicode.Is(unicode.Latin, r)
		accents++
		if !latin || !beyondASCII(r) {
			accents = 0
		}
		switch {
		case r == '®' && (i+1 == len(word) || !unicode.IsLetter(word[i+1])):
		case strings.ContainsRune("©®°–’№", r), r == '\\' && i > 0 && beyondASCII(word[i-1]):
			odd++
		case beyondASCII(r) && !unicode.In(r, unicode.Lu, unicode.Ll), strings.ContainsRune("ƒµ", r),
			unicode.Is(unicode.Greek, r): // code page 437 has a few, for mathematics
			odd += 3
		case accents > 2:
			odd += 2
		}
		if i == 0 {
			continue
		}
		if before := word[i-1]; unicode.IsLetter(before) && unicode.IsLetter(r) && (beyondASCII(before) || beyondASCII(r)) {
			switch {
			case latin != unicode.Is(unicode.Latin, before):
				odd += 3
			case unicode.IsLower(before) && unicode.IsUpper(r) && beyondASCII(r):
				odd += 2
			case unicode.IsLower(before) && unicode.IsUpper(r), accents == 2:
				odd++
			}
		}
	}
	return odd
}
