package outline

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/cff"
)

// cffReader takes the charstrings and their names from go-text, and runs them itself.
// go-text sets no limit on a glyph's work, and gives nothing of an accented letter
// that is built as in Type 1 fonts.
func (f *Font) cffReader() (glyphReader, error) {
	data := slices.Clip(f.Table("CFF "))
	table, err := parseCFF(data) // first, since go-text sets no limit on its memory
	if err != nil {
		return nil, unreadable(err)
	}
	parsed, err := cff.Parse(data)
	if err != nil {
		return nil, unreadable(err)
	}
	f.cff = parsed
	runner := &charstringRunner{table: table, work: &f.work}
	return func(id gotext.GID, into Path) (Path, error) {
		path, err := runner.run(id, into)
		if err == nil && runner.accented != nil {
			path, err = f.buildAccented(runner, *runner.accented, path)
		}
		return f.withFontMatrix(table, id, path), err
	}, nil
}

// accented is a letter and an accent that endchar joins, as Type 1's seac did. Both are
// given by their codes in Adobe's Standard Encoding.
type accented struct {
	dx, dy       float64
	base, accent int
}

func (f *Font) buildAccented(runner *charstringRunner, parts accented, path Path) (Path, error) {
	for _, part := range []struct {
		code int
		move Matrix
	}{
		{parts.base, Matrix{XX: 1, YY: 1}},
		{parts.accent, Matrix{XX: 1, YY: 1, DX: parts.dx, DY: parts.dy}},
	} {
		id, found := f.standardGlyph(part.code)
		if !found {
			return nil, unreadable(fmt.Errorf("an accented letter lacks its part %d", part.code))
		}
		drawn, err := runner.run(id, nil)
		if err != nil {
			return nil, err
		}
		if runner.accented != nil {
			return nil, unreadable(errors.New("an accented letter is built of another"))
		}
		path = append(path, drawn.Transformed(part.move)...)
	}
	return path, nil
}

// standardEncoding names the codes from 32 on. A dash stands for one that is not used.
const standardEncoding = `space exclam quotedbl numbersign dollar percent ampersand quoteright
	parenleft parenright asterisk plus comma hyphen period slash
	zero one two three four five six seven eight nine colon semicolon less equal greater question
	at A B C D E F G H I J K L M N O
	P Q R S T U V W X Y Z bracketleft backslash bracketright asciicircum underscore
	quoteleft a b c d e f g h i j k l m n o
	p q r s t u v w x y z braceleft bar braceright asciitilde -
	- - - - - - - - - - - - - - - -
	- - - - - - - - - - - - - - - -
	- exclamdown cent sterling fraction yen florin section
	currency quotesingle quotedblleft guillemotleft guilsinglleft guilsinglright fi fl
	- endash dagger daggerdbl periodcentered - paragraph bullet
	quotesinglbase quotedblbase quotedblright guillemotright ellipsis perthousand - questiondown
	- grave acute circumflex tilde macron breve dotaccent dieresis - ring cedilla - hungarumlaut ogonek caron
	emdash - - - - - - - - - - - - - - -
	- AE - ordfeminine - - - - Lslash Oslash OE ordmasculine - - - -
	- ae - - - dotlessi - - lslash oslash oe germandbls`

// standardGlyph finds the glyph for a code in Adobe's Standard Encoding.
func (f *Font) standardGlyph(code int) (id gotext.GID, found bool) {
	const firstCode = 32
	if f.standardGlyphs == nil {
		byName := map[string]gotext.GID{}
		for id := range gotext.GID(f.numGlyphs) {
			byName[f.GlyphName(id)] = id
		}
		f.standardGlyphs = map[int]gotext.GID{}
		for i, name := range strings.Fields(standardEncoding) {
			if id, named := byName[name]; named && name != "-" {
				f.standardGlyphs[firstCode+i] = id
			}
		}
	}
	id, found = f.standardGlyphs[code]
	return id, found
}
