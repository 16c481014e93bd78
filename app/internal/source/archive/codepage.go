package archive

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// A CodePage is an encoding in which Windows Explorer and older programs write
// names. A zip does not say which.
type CodePage struct {
	Number string // as Windows counts it
	Script string // or the region whose languages it is for

	alias  string
	decode func([]byte) string
	wide   bool // most of its characters take two bytes
}

func (p *CodePage) String() string { return p.Script + " (" + p.Number + ")" }

var codePages = []*CodePage{
	{Number: "437", Script: "US", decode: decoder(charmap.CodePage437)},
	{Number: "850", Script: "Western European", decode: decoder(charmap.CodePage850)},
	{Number: "852", Script: "Central European", decode: decoder(charmap.CodePage852)},
	{Number: "775", Script: "Baltic", decode: tableDecoder(codePage775)},
	{Number: "857", Script: "Turkish", decode: tableDecoder(codePage857)},
	{Number: "866", Script: "Cyrillic", decode: decoder(charmap.CodePage866)},
	{Number: "737", Script: "Greek", decode: tableDecoder(codePage737)},
	{Number: "862", Script: "Hebrew", decode: decoder(charmap.CodePage862)},
	{Number: "720", Script: "Arabic", decode: tableDecoder(codePage720)},
	{Number: "874", Script: "Thai", decode: decoder(charmap.Windows874)},
	{Number: "932", Script: "Japanese", alias: "shiftjis", decode: decodeShiftJIS, wide: true},
	{Number: "936", Script: "Simplified Chinese", alias: "gbk", decode: decodeGBK, wide: true},
	{Number: "949", Script: "Korean", alias: "euckr", decode: decodeEUCKR, wide: true},
	{Number: "950", Script: "Traditional Chinese", alias: "big5", decode: decodeBig5, wide: true},
	{Number: "1250", Script: "Central European", decode: decoder(charmap.Windows1250)},
	{Number: "1251", Script: "Cyrillic", decode: decoder(charmap.Windows1251)},
	{Number: "1252", Script: "Western European", decode: decoder(charmap.Windows1252)},
	{Number: "1253", Script: "Greek", decode: decoder(charmap.Windows1253)},
	{Number: "1254", Script: "Turkish", decode: decoder(charmap.Windows1254)},
	{Number: "1255", Script: "Hebrew", decode: decoder(charmap.Windows1255)},
	{Number: "1256", Script: "Arabic", decode: decoder(charmap.Windows1256)},
	{Number: "1257", Script: "Baltic", decode: decoder(charmap.Windows1257)},
	{Number: "1258", Script: "Vietnamese", decode: decoder(charmap.Windows1258)},
	{Number: "855", Script: "Serbian Cyrillic", decode: decoder(charmap.CodePage855)},
	{Number: "860", Script: "Portuguese", decode: decoder(charmap.CodePage860)},
	{Number: "863", Script: "Canadian French", decode: decoder(charmap.CodePage863)},
	{Number: "865", Script: "Nordic", decode: decoder(charmap.CodePage865)},
	{Number: "10000", Script: "Mac Roman", alias: "macroman", decode: decoder(charmap.Macintosh)},
}

// CodePageNamed takes a name such as "866", "cp866", "Windows-1251" or "Shift_JIS".
func CodePageNamed(name string) (*CodePage, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	var numbers []string
	for _, page := range codePages {
		names := []string{page.Number, "cp" + page.Number, "ibm" + page.Number, "windows" + page.Number, page.alias}
		if plain != "" && slices.Contains(names, plain) {
			return page, nil
		}
		numbers = append(numbers, page.Number)
	}
	return nil, fmt.Errorf("the code page %q is not one of %s", name, strings.Join(numbers, ", "))
}

func decoder(from encoding.Encoding) func([]byte) string {
	return func(raw []byte) string {
		decoded, _ := from.NewDecoder().Bytes(raw) // these decoders replace what they can't read
		return string(decoded)
	}
}

// escaped spells a name whose code page is not known, as in "Caf%82". The byte after
// one beyond ASCII may be the rest of a character, so it is never left to be taken
// for a separator or folded to another case.
func escaped(raw []byte) string {
	var name strings.Builder
	var before byte
	for _, b := range raw {
		mayEndCharacter := before >= utf8.RuneSelf && (b == '\\' || b >= 'A' && b <= 'Z')
		if b >= utf8.RuneSelf || mayEndCharacter {
			fmt.Fprintf(&name, "%%%02X", b)
		} else {
			name.WriteByte(b)
		}
		before = b
	}
	return name.String()
}
