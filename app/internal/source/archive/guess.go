package archive

import (
	"bytes"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// What each sign of a wrong code page adds to a word's oddness.
const (
	rare       = 1
	unusual    = 3
	wrong      = 8
	impossible = 1000
)

// guessCodePage returns the code page in which names have most words of the
// expected ones, and among equals the one in which they look most like words. It
// weighs each word once, so that adding "Café.woff2.label" beside "Café.woff2"
// can't change the answer.
func guessCodePage(names [][]byte, expected []string) codePage {
	known := map[string]bool{}
	for _, name := range expected {
		for word := range strings.FieldsFuncSeq(norm.NFC.String(name), endsWord) {
			known[word] = true
		}
	}
	words := wordsIn(names)
	var best codePage
	mostKnown, leastOdd := 0, math.MaxInt
	for _, page := range codePages {
		var found, odd int
		if page.seldom {
			odd = rare
		}
		for word := range words {
			decoded := page.decode([]byte(word))
			odd += page.oddness(word, decoded)
			for part := range strings.FieldsFuncSeq(decoded, endsWord) {
				if known[norm.NFC.String(part)] {
					found++
				}
			}
		}
		if found > mostKnown || found == mostKnown && odd < leastOdd {
			best = page
			mostKnown = found
			leastOdd = odd
		}
	}
	return best
}

func endsWord(r rune) bool { return isSeparator(r) || r == '.' }

// wordsIn returns the parts of names that are not in ASCII, or enough of them. It
// does not cut at a backslash, whose byte also ends some characters of Shift JIS.
func wordsIn(names [][]byte) map[string]bool {
	const enough = 16 << 10 // bytes
	words := map[string]bool{}
	evidence := 0
	for _, name := range names {
		for word := range bytes.FieldsFuncSeq(name, func(r rune) bool { return r == '/' || r == '.' }) {
			if !isASCII(word) && !words[string(word)] && evidence < enough {
				words[string(word)] = true
				evidence += len(word)
			}
		}
	}
	return words
}

// oddness adds up the signs that a word is not in this code page.
func (p codePage) oddness(raw, decoded string) int {
	switch {
	case strings.ContainsRune(decoded, utf8.RuneError):
		return impossible
	case p.isWide():
		return p.wideOddness(raw)
	}
	word := []rune(decoded)
	least := math.MaxInt
	for _, language := range p.alphabets {
		least = min(least, language.oddness(word))
	}
	return least + oddnessOfPairs(word)
}

func (p codePage) wideOddness(raw string) int {
	isSmallLatin := func(i int) bool { return i < len(raw) && raw[i] >= 'a' && raw[i] <= 'z' }
	isCapital := func(i int) bool { return i < len(raw) && raw[i] >= 'A' && raw[i] <= 'Z' }
	odd := 0
	afterLatin := false
	for i := 0; i < len(raw); i++ {
		if raw[i] < utf8.RuneSelf {
			afterLatin = isSmallLatin(i)
			continue
		}
		if i+1 == len(raw) || !p.everyday(raw[i], raw[i+1]) {
			odd += wrong
		}
		switch {
		case afterLatin || isSmallLatin(i+2):
			odd += unusual
		case isCapital(i+1) && isCapital(i+2):
			odd += rare
		}
		afterLatin = false
		i++
	}
	return odd
}

// onlyAtTheEnd are letters of Italian, Greek, Hebrew and Arabic that end a word.
const onlyAtTheEnd = "ìςםןךףץة"

func (a alphabet) oddness(word []rune) int {
	odd := 0
	for i, r := range word {
		small := unicode.ToLower(r)
		last := i+1 == len(word) || !unicode.IsLetter(word[i+1])
		switch {
		case r == '\\' && i > 0 && beyondASCII(word[i-1]):
			odd += unusual
		case !beyondASCII(r), r == '®' && last:
		case strings.ContainsRune(onlyAtTheEnd, r) && !last:
			odd += wrong
		case strings.ContainsRune(a.common, small):
		case strings.ContainsRune(a.rare, small):
			odd += rare
		case strings.ContainsRune("©®°–’№", r), unicode.Is(unicode.Latin, r) && unicode.ToUpper(r) != small:
			odd += unusual
		default:
			odd += wrong
		}
	}
	return odd
}

// oddnessOfPairs weighs letters that seldom follow each other.
func oddnessOfPairs(word []rune) int {
	isLatin := func(r rune) bool { return unicode.Is(unicode.Latin, r) }
	isAccented := func(r rune) bool { return isLatin(r) && beyondASCII(r) }
	odd := 0
	for i := 1; i < len(word); i++ {
		before, r := word[i-1], word[i]
		switch {
		case !unicode.IsLetter(before) || !unicode.IsLetter(r), !beyondASCII(before) && !beyondASCII(r):
		case isLatin(before) != isLatin(r):
			odd += wrong
		case unicode.IsLower(before) && unicode.IsUpper(r) && beyondASCII(r):
			odd += wrong
		case unicode.IsLower(before) && unicode.IsUpper(r):
			odd += unusual
		case isAccented(before) && isAccented(r) && i > 1 && isAccented(word[i-2]):
			odd += unusual
		case isAccented(before) && isAccented(r), !isLatin(r) && unicode.IsUpper(before) && unicode.IsUpper(r):
			odd += rare
		}
	}
	return odd
}
