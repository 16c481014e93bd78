// Package text reads text as people save it, and makes untrusted text safe to
// show.
package text

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	encoding "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode returns a text file as UTF-8, without the byte-order mark that says it is
// in UTF-8 or UTF-16. A file with no mark stays as it is.
func Decode(data []byte) []byte {
	decoded, _, _ := transform.Bytes(encoding.BOMOverride(transform.Nop), data) // it replaces what it can't read
	return decoded
}

// Visible spells out the characters that would steer a terminal, break a line
// or reorder the text around them, as in "<U+202E>", and those that can't be seen,
// with which one name could pass for another.
func Visible(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' }) {
		return s
	}
	var (
		out    strings.Builder
		before rune
	)
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, "<%02X>", s[0])
		case hidden(before, r):
			fmt.Fprintf(&out, "<%U>", r)
		default:
			out.WriteRune(r)
		}
		s, before = s[size:], r
	}
	return out.String()
}

// blanks draw nothing, or next to nothing, though they are letters, symbols or spaces.
var blanks = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x1680, Hi: 0x1680, Stride: 1}, {Lo: 0x2000, Hi: 0x200A, Stride: 1}, {Lo: 0x205F, Hi: 0x205F, Stride: 1},
		{Lo: 0x2800, Hi: 0x2800, Stride: 1}, {Lo: 0xFFFC, Hi: 0xFFFC, Stride: 1},
	},
	R32: []unicode.Range32{{Lo: 0x16FE4, Hi: 0x16FE4, Stride: 1}, {Lo: 0x1D159, Hi: 0x1D159, Stride: 1}},
}

// joining are the scripts whose spelling needs the two zero-width joiners.
var joining = []*unicode.RangeTable{
	unicode.Arabic, unicode.Syriac, unicode.Nko, unicode.Mongolian, unicode.Devanagari, unicode.Bengali, unicode.Gurmukhi,
	unicode.Gujarati, unicode.Oriya, unicode.Tamil, unicode.Telugu, unicode.Kannada, unicode.Malayalam, unicode.Sinhala,
	unicode.Khmer, unicode.Myanmar,
}

// hidden lets joiners and variation selectors pass only after a character whose
// shape they change.
func hidden(before, r rune) bool {
	const emojiStyle = '\uFE0F'
	emoji := before > unicode.MaxLatin1 && unicode.Is(unicode.So, before)
	switch {
	case r < utf8.RuneSelf:
		return unicode.IsControl(r)
	case r == '\u200C' || r == '\u200D':
		return !unicode.In(before, joining...) && (r != '\u200D' || !emoji && before != emojiStyle)
	case unicode.Is(unicode.Variation_Selector, r):
		return !emoji && (!unicode.IsLetter(before) || !unicode.In(before, unicode.Han, unicode.Mongolian))
	}
	return unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp, unicode.Other_Default_Ignorable_Code_Point, blanks)
}

// Sentence turns a clause, such as an error's text, into a sentence that is
// safe to show.
func Sentence(clause string) string {
	clause = Visible(clause)
	first, size := utf8.DecodeRuneInString(clause)
	if size == 0 {
		return ""
	}
	if !strings.HasSuffix(clause, ".") {
		clause += "."
	}
	if word, _, more := strings.Cut(clause, " "); more && strings.ContainsAny(strings.TrimRight(word, ".:"), `./\`) {
		return clause // a file's or a host's name keeps its case
	}
	return string(unicode.ToUpper(first)) + clause[size:]
}

// Count returns a number with its noun, as in "1 font" and "3 fonts".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Counted is Count with the words that agree with it, as in "1 font is" and "3 fonts are".
func Counted(n int, noun, one, several string) string {
	if n == 1 {
		return Count(n, noun) + " " + one
	}
	return Count(n, noun) + " " + several
}

// Some names so many items and counts the rest, as in "a, b and 3 more".
func Some(items []string, most int) string {
	named := items[:min(most, len(items))]
	return strings.Join(named, ", ") + AndMore(len(items)-len(named))
}

// AndMore ends a list that leaves n items out. It is empty if that is none.
func AndMore(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" and %d more", n)
}

// List joins items as in "a, b and c".
func List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Date is the layout of a day in every message.
const Date = "2 January 2006"
