package archive

import (
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// A codePage is an encoding in which Windows Explorer and older programs write
// names. A zip does not say which.
type codePage struct {
	name   string
	decode func([]byte) string
	seldom bool // it needs more than a tie to be chosen

	// A code page has one byte to a character, and the alphabets of the languages
	// that are written in it, or else two bytes to most, and a test of whether a
	// character is in everyday use.
	alphabets []alphabet
	everyday  func(lead, trail byte) bool
}

func (p codePage) isWide() bool { return p.everyday != nil }

// An alphabet is the small letters of a language that are not in ASCII.
type alphabet struct{ common, rare string }

var (
	western = []alphabet{
		{"éèàçê", "âîôûëïùüœ"}, // French
		{"äöüß", "é"},          // German
		{"áéíóúñ", "ü"},        // Spanish
		{"ãçáéíóêâ", "úõôà"},   // Portuguese
		{"àèéìòù", ""},         // Italian
		{"æøå", "é"},           // Danish and Norwegian
		{"åäö", "é"},           // Swedish and Finnish
		{"áíóú", "ðþæöéý"},     // Icelandic
		{"äõü", "ö"},           // Estonian
	}
	central = []alphabet{
		{"ąćęłńóśż", "ź"},         // Polish
		{"áčéěířšýž", "ůúňťď"},    // Czech
		{"áčéíšúýžť", "ľôňďóäĺŕ"}, // Slovak
		{"áéíóöőü", "úű"},         // Hungarian
		{"čćšž", "đ"},             // Croatian and Slovene
		{"ăîşţ", "â"},             // Romanian
	}
	baltic = []alphabet{
		{"ąčėįšųūž", "ę"},   // Lithuanian
		{"āēīšū", "čģķļņž"}, // Latvian
		{"äõü", "öšž"},      // Estonian
	}
	turkish  = []alphabet{{"çğıöşüi", "â"}} // "i" is the small "İ"
	cyrillic = []alphabet{{"абвгдезийклмнопрстуфшыяь", "жхцчщъэюёєїіў"}}
	greek    = []alphabet{{"αάγδεέηήιίκλμνοόπρσςτυύω", "βζθξφχψώϊϋ"}}
	hebrew   = []alphabet{{"אבדהוחילמםנןעפקרשת", "גזטכךסףצץ"}}
	arabic   = []alphabet{{"اأبةتجحدرسعفقكلمنهوي", "ءآؤإئثخذزشصضطظغى"}}
	thai     = []alphabet{{"กขคงจชดตทนบปพมยรลวสหอะัาำิีืุูเแไใ่้", "ซญฐณถธผฝฟภศษฮึโๆ็๊๋์"}}
)

// codePages are in the order that settles a tie. The format's own comes first.
var codePages = []codePage{
	{name: "US (code page 437)", decode: decoder(charmap.CodePage437), alphabets: western},
	{name: "Western European (code page 850)", decode: decoder(charmap.CodePage850), alphabets: western},
	{name: "Central European (code page 852)", decode: decoder(charmap.CodePage852), alphabets: central},
	{name: "Cyrillic (code page 866)", decode: decoder(charmap.CodePage866), alphabets: cyrillic},
	{name: "Turkish (code page 857)", decode: tableDecoder(codePage857), alphabets: turkish},
	{name: "Western European (Windows-1252)", decode: decoder(charmap.Windows1252), alphabets: western, seldom: true},
	{name: "Japanese (Shift JIS)", decode: decodeShiftJIS, everyday: func(lead, _ byte) bool {
		return lead <= 0x83 || lead >= 0x88 && lead <= 0x98
	}},
	{name: "Korean (EUC-KR)", decode: decodeEUCKR, everyday: func(lead, trail byte) bool {
		return lead >= 0xB0 && lead <= 0xC8 && trail >= 0xA1
	}},
	{name: "Simplified Chinese (GBK)", decode: decodeGBK, everyday: func(lead, trail byte) bool {
		return (lead >= 0xB0 && lead <= 0xD7 || lead == 0xA3) && trail >= 0xA1
	}},
	{name: "Traditional Chinese (Big5)", decode: decodeBig5, everyday: func(lead, _ byte) bool {
		return lead >= 0xA4 && lead <= 0xC6
	}},
	{name: "Baltic (code page 775)", decode: tableDecoder(codePage775), alphabets: baltic},
	{name: "Greek (code page 737)", decode: tableDecoder(codePage737), alphabets: greek, seldom: true},
	{name: "Hebrew (code page 862)", decode: decoder(charmap.CodePage862), alphabets: hebrew, seldom: true},
	{name: "Arabic (code page 720)", decode: tableDecoder(codePage720), alphabets: arabic, seldom: true},
	{name: "Thai (code page 874)", decode: decoder(charmap.Windows874), alphabets: thai, seldom: true},
	{name: "Cyrillic (Windows-1251)", decode: decoder(charmap.Windows1251), alphabets: cyrillic, seldom: true},
}

func decoder(from encoding.Encoding) func([]byte) string {
	return func(raw []byte) string {
		decoded, _ := from.NewDecoder().Bytes(raw) // these decoders replace what they can't read
		return string(decoded)
	}
}
