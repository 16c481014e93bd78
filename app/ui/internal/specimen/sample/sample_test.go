package sample

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/outline"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

// span is the characters from one up to another.
type span [2]rune

var (
	ascii    = span{' ', '~'}
	accented = span{0xC0, 0x24F}
	greek    = span{0x386, 0x3CE}
	cyrillic = span{0x400, 0x45F}
	hebrew   = span{0x5D0, 0x5EA}
	arabic   = span{0x620, 0x6D3}
	thai     = span{0xE01, 0xE5B}
	cherokee = span{0x13A0, 0x13F4}
	kana     = span{0x3001, 0x30FF}
	han      = span{0x4E00, 0x9FA5}
	wide     = span{0xFF01, 0xFF5E}
	icons    = span{0xE000, 0xE7FF}
)

// madeUp is a font that has characters and no outlines.
type madeUp struct {
	name, designLanguages string
	codePages             uint32
	symbolCmap            bool
	spans                 []span
}

func bigEndian[T uint16 | uint32](values ...T) []byte {
	return kit.Must(binary.Append(nil, binary.BigEndian, values))
}

func (m madeUp) open() *outline.Font {
	const windows, symbolEncoding, unicodeEncoding, english = 3, 0, 10, 0x409
	encoding := uint16(unicodeEncoding)
	if m.symbolCmap {
		encoding = symbolEncoding
	}
	count := uint32(len(m.spans))
	cmap := slices.Concat(bigEndian(0, 1, windows, encoding), bigEndian(12, 12<<16, 16+12*count, 0, count))
	for _, s := range m.spans {
		cmap = append(cmap, bigEndian(uint32(s[0]), uint32(s[1]), 1)...)
	}
	name := bigEndian(utf16.Encode([]rune(m.name))...)
	name = append(bigEndian(0, 1, 18, windows, 1, english, font.FamilyName, uint16(len(name)), 0), name...)
	meta := slices.Concat(bigEndian[uint32](1, 0, 0, 1), []byte("dlng"), bigEndian(28, uint32(len(m.designLanguages))), []byte(m.designLanguages))
	base := kit.Must(outline.Open(goregular.TTF, 0))
	os2 := slices.Clone(base.Table("OS/2"))
	const ulCodePageRange1 = 78
	binary.BigEndian.PutUint32(os2[ulCodePageRange1:], m.codePages)

	var tables []kit.Table
	for tag, data := range map[string][]byte{"cmap": cmap, "name": name, "meta": meta, "OS/2": os2, "head": base.Table("head"), "maxp": base.Table("maxp")} {
		tables = append(tables, kit.Table{Tag: tag, Data: data})
	}
	return kit.Must(outline.Open(kit.Font(tables...), 0))
}

func TestTheSampleIsInTheScriptThatTheFontIsFor(t *testing.T) {
	many := []span{ascii, accented, greek, cyrillic, hebrew, arabic, thai}
	eastAsian := []span{ascii, greek, cyrillic, kana, han, wide}
	for _, c := range []struct {
		kind    string
		font    madeUp
		starts  string
		symbols bool
	}{
		{"Latin", madeUp{spans: []span{ascii}}, "The quick", false},
		{"capitals", madeUp{spans: []span{{'A', 'Z'}}}, "THE QUICK", false},
		{"Cyrillic alone", madeUp{spans: []span{cyrillic}}, "Съешь", false},
		{"Thai with more Latin", madeUp{spans: []span{ascii, accented, thai}}, "เป็น", false},
		{"Hebrew with more Latin", madeUp{spans: []span{ascii, accented, hebrew}}, "דג", false},
		{"many scripts", madeUp{spans: many}, "The quick", false},
		{"many, named for one", madeUp{name: "AcmeThai", spans: many}, "เป็น", false},
		{"many, designed for one", madeUp{designLanguages: "Latn, Hebr", spans: many}, "דג", false},
		{"many, designed for many", madeUp{designLanguages: "Cyrl,Grek,Latn", spans: many}, "The quick", false},
		{"named for a script that it lacks", madeUp{name: "Faux Arabic SC", spans: []span{ascii}}, "The quick", false},
		{"Urdu", madeUp{name: "Acme Nastaliq", spans: []span{ascii, arabic}}, "تمام انسان", false},
		{"Japanese by its code page", madeUp{codePages: 1 << 17, spans: eastAsian}, "すべて", false},
		{"Chinese by its name", madeUp{name: "Acme TC", codePages: 1 << 17, spans: eastAsian}, "人人生而自由，在尊嚴", false},
		{"a script that we have no words in", madeUp{spans: []span{ascii, cherokee}}, "Ꭰ Ꭱ", false},
		{"digits", madeUp{spans: []span{{'0', '9'}}}, "0 1 2", false},
		{"text with icons added", madeUp{spans: []span{ascii, accented, icons}}, "The quick", false},
		{"icons with letters to name them", madeUp{spans: []span{ascii, icons}}, "\uE000 \uE001", true},
		{"symbols in the places of letters", madeUp{symbolCmap: true, spans: []span{{0xF021, 0xF07E}}}, "\uF021 \uF022", true},
	} {
		if got := For(c.font.open()); !strings.HasPrefix(got.Text, c.starts) || got.Symbols != c.symbols {
			t.Errorf("%s: %+v", c.kind, got)
		}
	}
}
