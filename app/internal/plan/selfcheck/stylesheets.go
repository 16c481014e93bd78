package selfcheck

import (
	"bytes"
	"net/url"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"

	"github.com/fontseal/fontseal/app/internal/batch"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/internal/text"
)

// Slips in style sheets. Detail gives some of the addresses.
const (
	SheetNamesMissingFont Kind = "style-sheet-names-missing-font"
	SheetNamesOtherCase   Kind = "style-sheet-names-other-case"
)

// maxStyleSheet leaves room for a family's fonts in base64.
const maxStyleSheet = 16 << 20

// styleSheetSlips holds each font that a style sheet names to the release's files.
func styleSheetSlips(files []*judge.File, top string) (all []Slip) {
	var sheets []*judge.File
	for _, f := range files {
		if source.HasExtension(f.Name, ".css") && f.Odd == "" && f.State.Size <= maxStyleSheet {
			sheets = append(sheets, f)
		}
	}
	if len(sheets) == 0 {
		return nil
	}

	present := indexOf(files, top)
	check := func(w *batch.Worker, i int) (slips []Slip) {
		w.Need(3 * sheets[i].State.Size)
		data, _ := source.Read(sheets[i].FS, sheets[i].Name, maxStyleSheet) // one that can't be read is an obstacle
		place := sheets[i].Place()
		folder := path.Dir(strings.TrimPrefix(place, top))
		for _, address := range fontAddresses(text.Decode(data)) {
			if kind := present.faultOf(path.Join(folder, address)); kind != "" {
				slips = append(slips, Slip{kind, place, address})
			}
		}
		return slips
	}
	batch.InOrder(len(sheets), 1, check, func(slips []Slip) { all = append(all, slips...) })
	return all
}

// fileIndex knows a release's files by their places, and by their last names alone.
type fileIndex struct{ exact, folded, names map[string]bool }

func indexOf(files []*judge.File, top string) fileIndex {
	index := fileIndex{map[string]bool{}, map[string]bool{}, map[string]bool{}}
	for _, f := range files {
		place := strings.TrimPrefix(f.Place(), top)
		index.exact[sums.Key(place)] = true
		index.folded[source.Fold(place)] = true
		index.names[sums.Key(path.Base(place))] = true
	}
	return index
}

// faultOf returns what is wrong with naming a place, or "". One above the release's
// top is where customers are meant to copy a font, so any file of that name will do.
func (index fileIndex) faultOf(place string) Kind {
	switch {
	case index.exact[sums.Key(place)]:
		return ""
	case strings.HasPrefix(place, "../") && index.names[sums.Key(path.Base(place))]:
		return ""
	case index.folded[source.Fold(place)]:
		return SheetNamesOtherCase
	}
	return SheetNamesMissingFont
}

// fontAddresses returns the relative paths that a style sheet's @font-face rules load.
func fontAddresses(sheet []byte) (addresses []string) {
	lexer := css.NewLexer(parse.NewInputBytes(sheet))
	inFontFace := false
	for {
		switch token, data := lexer.Next(); token {
		case css.ErrorToken:
			return addresses
		case css.AtKeywordToken:
			inFontFace = bytes.EqualFold(data, []byte("@font-face"))
		case css.RightBraceToken:
			inFontFace = false
		case css.URLToken:
			if !inFontFace {
				continue
			}
			if address := relativePath(data); address != "" {
				addresses = append(addresses, address)
			}
		}
	}
}

// relativePath returns the file that a url() token names. It is empty for what lies
// on a site, is given in place, or is for a bundler, a template or the reader to fill in.
func relativePath(token []byte) string {
	const longest = 4096
	if len(token) > longest {
		return ""
	}
	_, address, _ := strings.Cut(string(token), "(")
	address = strings.Trim(strings.TrimSpace(strings.TrimSuffix(address, ")")), `"'`)
	address = strings.TrimSpace(cssEscape().ReplaceAllStringFunc(address, unescapeCSS))
	if end := strings.IndexAny(address, "?#"); end >= 0 {
		address = address[:end]
	}
	address = strings.ReplaceAll(address, `\`, "/") // as browsers read it
	isPlaceholder := strings.ContainsAny(address, "{}<>$") || strings.Contains(address, "path/to/")
	if address == "" || isPlaceholder || strings.ContainsAny(address[:1], "/~@") || strings.Contains(address, ":") {
		return ""
	}
	if plain, err := url.PathUnescape(address); err == nil {
		return plain
	}
	return address
}

// cssEscape matches an escape, which the tokenizer leaves as it is written.
var cssEscape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)\\([[:xdigit:]]{1,6}\s?|.)`) })

func unescapeCSS(escape string) string {
	if code, err := strconv.ParseInt(strings.TrimSpace(escape[1:]), 16, 32); err == nil {
		return string(rune(code))
	}
	return strings.TrimPrefix(escape[1:], "\n")
}
