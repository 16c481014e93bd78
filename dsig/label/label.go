// Package label reads, writes, signs and verifies W3C PICS Signed Labels
// (DSig) 1.0: detached, readable statements about a file. FontSeal uses them
// for files that have no place for a DSIG table.
//
// To vouch for a file, call [New], [Label.Sign], [Label.AddTimestamp] and
// [Format]. To check one, call [Parse] and [Verify], which fetch nothing.
//
// Exported names keep working in every later release. The wording of errors,
// reasons and notes may change.
package label

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// MaxSize is the size of the largest input that Parse accepts. A label with a
// chain of certificates is about 5 KB.
const MaxSize = 1 << 20

const (
	maxDepth      = 16  // of parentheses; a signature needs 7
	maxLabels     = 256 // in one input
	maxOptions    = 64  // of one service or label
	maxSignatures = 32  // checked for one file
)

// The extensions that DSig 1.0 defines.
const (
	specification = "http://www.w3.org/TR/1998/REC-DSig-label/"
	resinfoURL    = specification + "resinfo-1_0"
	sigblockURL   = specification + "sigblock-1_0"
)

// Label is one label, with the options that it inherits from its service.
type Label struct {
	service string
	options []option
	ratings []rating
}

// option is a PICS option under its shortest name. An extension's value is the
// list (optional|mandatory URL data...).
type option struct {
	name  string
	value node
}

const extension = "extension"

// key tells options apart: by name, and extensions by their URL too.
func (o option) key() string {
	if o.name == extension {
		return extension + " " + o.value.at(1).text
	}
	return o.name
}

type rating struct {
	name  string
	value node // a number, or a list of numbers and ranges
}

func (l *Label) option(key string) (node, bool) {
	i := slices.IndexFunc(l.options, func(o option) bool { return o.key() == key })
	if i < 0 {
		return node{}, false
	}
	return l.options[i].value, true
}

// extension returns the data of an extension.
func (l *Label) extension(url string) ([]node, bool) {
	value, ok := l.option(extension + " " + url)
	return value.from(2), ok
}

// attribution returns the entries of a signature block that hold certificates.
func attribution(block []node) []node { return list(block...).find("AttribInfo").from(1) }

// setExtension replaces an extension, or adds it last.
func (l *Label) setExtension(url string, data ...node) {
	o := option{extension, list(append([]node{symbol("optional"), quoted(url)}, data...)...)}
	l.options = append(slices.DeleteFunc(slices.Clone(l.options), func(old option) bool { return old.key() == o.key() }), o)
}

// FileName returns the last part of the label's "for" option, unescaped, or ""
// if there is none. It comes from the label and may hold any character but a
// slash or a backslash.
func (l *Label) FileName() string {
	value, _ := l.option("for")
	name := unescape(value.text)
	return name[strings.LastIndexAny(name, `/\`)+1:]
}

// Comment returns the label's first "comment" option, unescaped, or "" if there is none.
// It comes from the label and may hold any character.
func (l *Label) Comment() string {
	value, _ := l.option("comment")
	return unescape(value.text)
}

// AddComment adds a "comment" option. Call it before [Label.Sign], which covers it.
func (l *Label) AddComment(text string) {
	l.options = append(slices.Clone(l.options), option{"comment", quoted(escape(text, true))})
}

// generic reports whether the label is about every URL with a prefix.
func (l *Label) generic() bool {
	value, _ := l.option("gen")
	return strings.HasPrefix(value.text, "t")
}

// escape leaves only what the grammar allows in a quoted name. A space stays a
// space only where a line break could stand for it.
func escape(s string, spaces bool) string {
	var out []byte
	for i, c := range []byte(s) {
		plain := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || strings.IndexByte("+-.$,;=!*~@_()", c) >= 0
		if plain || spaces && c == ' ' && i > 0 && s[i-1] != ' ' {
			out = append(out, c)
		} else {
			out = fmt.Appendf(out, "%%%02X", c)
		}
	}
	return string(out)
}

func unescape(s string) string {
	if plain, err := url.PathUnescape(s); err == nil {
		return plain
	}
	return s
}
