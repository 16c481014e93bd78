package secrets

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"io"
	"iter"
	"strings"
)

const (
	// maxEncodings allows for a PEM file in base64, in a file in UTF-16.
	maxEncodings = 3

	// shortestRun is less than a line of base64, and than the smallest key in it.
	shortestRun = 40
)

// An alphabet is the bytes that some encoding is written in.
type alphabet [256]bool

func alphabetOf(letters string) *alphabet {
	var a alphabet
	for _, letter := range []byte(letters) {
		a[letter] = true
	}
	return &a
}

const (
	hexLetters    = "0123456789ABCDEFabcdef"
	base64Letters = hexLetters + "GHIJKLMNOPQRSTUVWXYZghijklmnopqrstuvwxyz+/-_"
	spaces        = " \t\r\n"
)

var (
	hexText     = alphabetOf(hexLetters)
	base64Plain = alphabetOf(base64Letters)
	base64Text  = alphabetOf(base64Letters + `\%`) // with the escapes of JSON and URLs
	wideText    = alphabetOf(base64Letters + spaces + "\x00!\"#$%&'()*,.:;<=>?@[\\]^`{|}~")

	// breaks may stand between the lines of an encoded file.
	breaks = alphabetOf(spaces + `"'\`)
)

// find returns where the first shortestRun letters in a row start, or -1. It tests
// the last byte of each place first, and so passes over most bytes unread.
func (a *alphabet) find(data []byte) int {
	for start := 0; start+shortestRun <= len(data); {
		at := start + shortestRun - 1
		for at >= start && a[data[at]] {
			at--
		}
		if at < start {
			return start
		}
		start = at + 1
	}
	return -1
}

// An encoding is a way of writing bytes as text.
type encoding struct {
	letters *alphabet

	// decode returns the readings of the text that data starts with, and its length.
	decode func(data []byte) (readings [][]byte, length int)
}

var encodings = []encoding{{wideText, decodeWide}, {base64Text, decodeBase64}, {hexText, decodeHex}}

// decodings yields all that parts of data could stand for.
func decodings(data []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, e := range encodings {
			rest := data
			for at := e.letters.find(rest); at >= 0; at = e.letters.find(rest) {
				readings, length := e.decode(rest[at:])
				for _, reading := range readings {
					if !yield(reading) {
						return
					}
				}
				rest = rest[at+max(length, 1):]
			}
		}
	}
}

// decodeWide reads ASCII out of UTF-16 or UTF-32, in either byte order.
func decodeWide(data []byte) (readings [][]byte, length int) {
	for length < len(data) && wideText[data[length]] {
		length++
	}
	zeros := bytes.Count(data[:length], []byte{0})
	if zeros < shortestRun || length-zeros < shortestRun {
		return nil, length
	}
	narrow := make([]byte, 0, length-zeros)
	for _, letter := range data[:length] {
		if letter != 0 {
			narrow = append(narrow, letter)
		}
	}
	return [][]byte{narrow}, length
}

// decodeBase64 reads from each of the first four letters, since the text may have
// begun in an earlier window, or run on from a word before it.
func decodeBase64(data []byte) (readings [][]byte, length int) {
	letters, length := gather(data, base64Plain)
	for from := range min(4, len(letters)) {
		reading, _ := base64.RawStdEncoding.AppendDecode(nil, letters[from:]) // one letter may be left over
		readings = append(readings, reading)
	}
	return readings, length
}

func decodeHex(data []byte) (readings [][]byte, length int) {
	letters, length := gather(data, hexText)
	for from := range 2 {
		reading, _ := hex.AppendDecode(nil, letters[from:]) // one letter may be left over
		readings = append(readings, reading)
	}
	return readings, length
}

// gather returns the letters that data starts with, across line breaks and
// escapes, and how much of data they take.
func gather(data []byte, in *alphabet) (letters []byte, length int) {
	for length < len(data) {
		letter, size := data[length], 1
		if letter == '\\' || letter == '%' {
			letter, size = unescape(data[length:])
		}
		switch {
		case !in[letter] && !breaks[letter]:
			return letters, length
		case letter == '-': // base64 for URLs has two letters of its own
			letters = append(letters, '+')
		case letter == '_':
			letters = append(letters, '/')
		case in[letter]:
			letters = append(letters, letter)
		}
		length += size
	}
	return letters, length
}

// unescape returns the character that an escape of JSON or of a URL stands for,
// and the escape's size.
func unescape(data []byte) (letter byte, size int) {
	if len(data) > 1 && data[0] == '\\' && strings.IndexByte("nrt", data[1]) >= 0 {
		return '\n', 2
	}
	for _, prefix := range []string{`\u00`, "%"} {
		if !startsWith(data, prefix) {
			continue
		}
		var code [1]byte
		if n, _ := hex.Decode(code[:], first(data[len(prefix):], 2)); n == 1 {
			return code[0], len(prefix) + 2
		}
	}
	return data[0], 1
}

// base64Lines reads the letters of base64 from a stream, up to the first thing
// that can be no part of it.
type base64Lines struct {
	visit *visit
	in    *stream
}

func (b base64Lines) Read(p []byte) (int, error) {
	const longestEscape = len(`\u002B`)
	for {
		data := first(b.visit.lookAhead(b.in), len(p))
		if cut := bytes.LastIndexAny(data, `\%`); cut > 0 && len(data)-cut < longestEscape {
			data = data[:cut]
		}
		letters, length := gather(data, base64Plain)
		b.in.skip(length)
		switch {
		case length == 0:
			return 0, io.EOF
		case len(letters) > 0:
			return copy(p, letters), nil
		}
	}
}
