package label

import (
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

type nodeKind int

const (
	absent nodeKind = iota
	symbolNode
	quotedNode
	listNode
)

// node is a token or a parenthesised list. Symbols are held in lower case.
type node struct {
	kind  nodeKind
	text  string
	items []node
}

func symbol(s string) node    { return node{kind: symbolNode, text: s} }
func quoted(s string) node    { return node{kind: quotedNode, text: s} }
func list(items ...node) node { return node{kind: listNode, items: items} }

func encoded(b []byte) node { return quoted(base64.StdEncoding.EncodeToString(b)) }

// at returns a list's item, or the absent node.
func (n node) at(i int) node {
	if i < len(n.items) {
		return n.items[i]
	}
	return node{}
}

func (n node) from(i int) []node { return n.items[min(i, len(n.items)):] }

func (n node) isSymbol(names ...string) bool {
	return n.kind == symbolNode && slices.Contains(names, n.text)
}

// named reports whether n is a list that starts with a name. The case is free,
// since the specification itself writes both "ByKey" and "byKey".
func (n node) named(name string) bool { return strings.EqualFold(n.at(0).text, name) }

// find returns the first list with a name, at any depth below n. The
// specification's examples differ in how deep they put a key's numbers.
func (n node) find(name string) node {
	for _, item := range n.items {
		if item.named(name) {
			return item
		}
		if found := item.find(name); found.kind != absent {
			return found
		}
	}
	return node{}
}

// bytes decodes base64, and returns nil for anything else.
func (n node) bytes() []byte {
	b, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(n.text), ""))
	if err != nil || n.kind != quotedNode {
		return nil
	}
	return b
}

// unwrapped replaces the line breaks that re-wrapping left inside strings.
func (n node) unwrapped(with string) node {
	out := node{kind: n.kind, text: strings.ReplaceAll(n.text, "\n", with)}
	for _, item := range n.items {
		out.items = append(out.items, item.unwrapped(with))
	}
	return out
}

// tokens appends n's tokens.
func (n node) tokens(out []string) []string {
	switch n.kind {
	case quotedNode:
		return append(out, `"`+n.text+`"`)
	case listNode:
		out = append(out, "(")
		for _, item := range n.items {
			out = item.tokens(out)
		}
		return append(out, ")")
	default:
		return append(out, n.text)
	}
}

// scan reads text into its outermost nodes.
func scan(text string) ([]node, error) {
	open := []node{list()}
	add := func(n node) { open[len(open)-1].items = append(open[len(open)-1].items, n) }
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimLeftFunc(text, unicode.IsSpace) {
		switch text[0] {
		case '(':
			open = append(open, list())
			text = text[1:]
			if len(open) > maxDepth+1 {
				return nil, fmt.Errorf("it is nested deeper than the limit of %d", maxDepth)
			}
		case ')':
			if len(open) == 1 {
				return nil, errors.New("it has a closing parenthesis too many")
			}
			closed := open[len(open)-1]
			open = open[:len(open)-1]
			text = text[1:]
			add(closed)
		case '"':
			inside, rest, closed := strings.Cut(text[1:], `"`)
			if !closed {
				return nil, errors.New("a quotation mark is not closed")
			}
			add(quoted(markBreaks(inside)))
			text = rest
		default:
			end := strings.IndexFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '(' || r == ')' || r == '"' })
			if end < 0 {
				end = len(text)
			}
			add(symbol(strings.ToLower(text[:end])))
			text = text[end:]
		}
	}
	if len(open) > 1 {
		return nil, errors.New("it is cut off: a parenthesis is not closed")
	}
	return open[0].items, nil
}

// markBreaks reduces each line break, with the blanks around it, to one "\n".
func markBreaks(s string) string {
	if !strings.ContainsAny(s, "\r\n") {
		return s
	}
	lines := strings.Split(strings.ReplaceAll(s, "\r", "\n"), "\n")
	kept := []string{strings.TrimRight(lines[0], " \t")}
	for _, line := range lines[1 : len(lines)-1] {
		line = strings.Trim(line, " \t")
		if line != "" {
			kept = append(kept, line)
		}
	}
	return strings.Join(append(kept, strings.TrimLeft(lines[len(lines)-1], " \t")), "\n")
}
