package check

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// A browser's dialog gives files without their folders, and a second download gets
// a name such as "Bold (1).woff2". So the files that come with a seal are put where
// its list has them. That decides nothing: they are then held to the seal as usual.

// arrangement is the items that were chosen together with a seal.
type arrangement struct {
	release   []Item   // the seal, and what belongs under it
	notChosen []string // what the list has besides
	others    []Item
}

// isList also takes such names as "SHA256SUMS (1).txt".
func isList(name string) bool { return strings.HasPrefix(name, sums.Name) && !isListsLabel(name) }

func isListsLabel(name string) bool {
	return strings.HasPrefix(name, sums.Name) && strings.Contains(name, source.LabelExtension)
}

// arrange leaves all items among the others unless both files of a seal are there.
func arrange(items []Item) arrangement {
	list, rest := takeFile(items, isList)
	label, rest := takeFile(rest, isListsLabel)
	if list == nil || label == nil {
		return arrangement{others: items}
	}
	a := arrangement{release: []Item{movedTo(*list, sums.Name), movedTo(*label, sums.Name+source.LabelExtension)}}
	data, _ := source.Read(folderOf(a.release), sums.Name, sums.MaxSize)
	entries, _ := sums.Parse(data) // judging the seal reports any error
	open := newPlaces(entries)
	a.place(rest, open)
	a.notChosen = open.left()
	if len(a.notChosen) == 0 { // it is the whole release, so anything more was added to it
		a.release = append(a.release, a.others...)
		a.others = nil
	}
	return a
}

// takeFile returns, of the files that fit, the one with the shortest name, and the
// other items.
func takeFile(items []Item, fits func(name string) bool) (taken *Item, rest []Item) {
	at := -1
	for i, item := range items {
		if item.isFile() && fits(item.Name) && (at < 0 || len(item.Name) < len(items[at].Name)) {
			at = i
		}
	}
	if at < 0 {
		return nil, items
	}
	return &items[at], slices.Delete(slices.Clone(items), at, at+1)
}

func movedTo(file Item, name string) Item {
	moved := file.Files[0]
	moved.Path = name
	return Item{name, []File{moved}}
}

func (a *arrangement) place(items []Item, open *places) {
	var loose []looseFile
	for _, item := range items {
		switch {
		case item.isFile():
			loose = append(loose, looseFile{item, hashOf(item.Files[0])})
		case open.takeFolder(item.Name):
			a.release = append(a.release, item)
		default:
			a.others = append(a.others, item)
		}
	}
	for rule := range placeRules {
		loose = slices.DeleteFunc(loose, func(f looseFile) bool {
			name, found := open.take(rule, sums.Entry{Name: f.Name, SHA256: f.sha256})
			if found {
				a.release = append(a.release, movedTo(f.Item, name))
			}
			return found
		})
	}
	for _, f := range loose {
		a.others = append(a.others, f.Item)
	}
}

type looseFile struct {
	Item
	sha256 string
}

// hashOf returns "" for a file that can't be read, which judging it reports.
func hashOf(f File) string {
	hash := sha256.New()
	if _, err := io.CopyBuffer(hash, f.open(), make([]byte, min(f.Size+1, 1<<20))); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// placeRules give, from the surest on, what a file must share with a line of the
// list to be put in that line's place.
var placeRules = []func(sums.Entry) string{
	func(e sums.Entry) string { return e.SHA256 + sums.Key(e.Name) },
	func(e sums.Entry) string { return e.SHA256 + sums.Key(path.Base(e.Name)) },
	func(e sums.Entry) string { return sums.Key(e.Name) },
	func(e sums.Entry) string { return e.SHA256 + strings.ToLower(path.Ext(e.Name)) },
	func(e sums.Entry) string { return sums.Key(path.Base(e.Name)) },
}

// places are the lines of a list, each of which takes one file.
type places struct {
	entries []sums.Entry
	taken   map[string]bool
	byRule  []map[string][]string // the names that each rule gives a key
}

func newPlaces(entries []sums.Entry) *places {
	p := &places{entries: entries, taken: map[string]bool{}}
	for _, keyOf := range placeRules {
		names := map[string][]string{}
		for _, e := range entries {
			names[keyOf(e)] = append(names[keyOf(e)], e.Name)
		}
		p.byRule = append(p.byRule, names)
	}
	return p
}

func (p *places) take(rule int, file sums.Entry) (name string, found bool) {
	for _, name := range p.byRule[rule][placeRules[rule](file)] {
		if !p.taken[name] {
			p.taken[name] = true
			return name, true
		}
	}
	return "", false
}

// takeFolder takes every line within a folder, since what a chosen folder lacks is missing.
func (p *places) takeFolder(name string) (found bool) {
	prefix := sums.Key(name) + "/"
	for _, e := range p.entries {
		if strings.HasPrefix(sums.Key(e.Name), prefix) {
			p.taken[e.Name] = true
			found = true
		}
	}
	return found
}

func (p *places) left() (names []string) {
	for _, e := range p.entries {
		if !p.taken[e.Name] {
			names = append(names, e.Name)
		}
	}
	return names
}
