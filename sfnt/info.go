package sfnt

import (
	"cmp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Info is what a font says of itself. The text comes from the file and may hold
// any character; a field is empty where the font is silent.
type Info struct {
	Name      string // the full name, such as "Acme Sans Bold"
	Family    string
	Style     string
	Version   string
	Maker     string
	URL       string
	Embedding string // what the font's fsType permits
	Outlines  string // such as "TrueType, variable"
}

// Name IDs and record layout from the specification's "name" chapter.
const (
	nameFamily            = 1
	nameStyle             = 2
	nameFull              = 4
	nameVersion           = 5
	nameManufacturer      = 8
	nameDesigner          = 9
	nameVendorURL         = 11
	nameDesignerURL       = 12
	nameTypographicFamily = 16
	nameTypographicStyle  = 17

	nameHeaderSize = 6
	nameRecordSize = 12
	maxNameRecords = 4096 // far more than real fonts have; bounds the work for each member

	os2FsType = 8
)

// Info describes a member, counted from 0.
func (f *Font) Info(member int) Info {
	m := f.members[member]
	data := func(tag string) []byte {
		t, _ := m.find(tag)
		return f.Data(t)
	}
	names := readNames(data("name"))
	info := Info{
		Family:    cmp.Or(names[nameTypographicFamily], names[nameFamily]),
		Style:     cmp.Or(names[nameTypographicStyle], names[nameStyle]),
		Version:   names[nameVersion],
		Maker:     cmp.Or(names[nameManufacturer], names[nameDesigner]),
		URL:       cmp.Or(names[nameVendorURL], names[nameDesignerURL]),
		Embedding: embedding(data("OS/2")),
		Outlines:  m.outlines(),
	}
	info.Name = cmp.Or(strings.TrimSpace(info.Family+" "+info.Style), names[nameFull])
	return info
}

// readNames returns the names up to ID 17, preferring American English.
func readNames(table []byte) (names [nameTypographicStyle + 1]string) {
	if len(table) < nameHeaderSize {
		return names
	}
	var best [len(names)]struct {
		rank     int
		text     []byte
		encoding encoding.Encoding
	}
	storage := int64(be.Uint16(table[4:]))
	for i := range int64(min(be.Uint16(table[2:]), maxNameRecords)) {
		record := span{nameHeaderSize + i*nameRecordSize, nameRecordSize}.in(table)
		if record == nil {
			break
		}
		id := int(be.Uint16(record[6:]))
		rank, enc := nameEncoding(be.Uint16(record), be.Uint16(record[2:]), be.Uint16(record[4:]))
		text := span{storage + int64(be.Uint16(record[10:])), int64(be.Uint16(record[8:]))}.in(table)
		if id < len(best) && rank > best[id].rank && len(text) > 0 {
			best[id].rank = rank
			best[id].text = text[:min(len(text), maxNameBytes)]
			best[id].encoding = enc
		}
	}
	for id, b := range best {
		if b.rank > 0 {
			text, _ := b.encoding.NewDecoder().Bytes(b.text) // both decoders replace what they can't read
			names[id] = strings.TrimSpace(string(text))
		}
	}
	return names
}

func nameEncoding(platform, encodingID, language uint16) (rank int, enc encoding.Encoding) {
	const (
		unicodePlatform = 0
		macintosh       = 1
		windows         = 3
		americanEnglish = 0x409
	)
	utf16 := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	switch {
	case platform == windows && language == americanEnglish:
		return 3, utf16
	case platform == windows || platform == unicodePlatform:
		return 2, utf16
	case platform == macintosh && encodingID == 0:
		return 1, charmap.Macintosh
	}
	return 0, nil
}

// embedding reads fsType. Where an old font sets several levels, the least
// strict one holds.
func embedding(os2 []byte) string {
	const (
		restricted      = 0x2
		previewAndPrint = 0x4
		editable        = 0x8
		noSubsetting    = 0x100
		bitmapsOnly     = 0x200
	)
	if len(os2) < os2FsType+2 {
		return ""
	}
	fsType := be.Uint16(os2[os2FsType:])
	text := "Installable"
	switch {
	case fsType&editable != 0:
		text = "Editable"
	case fsType&previewAndPrint != 0:
		text = "Preview and print"
	case fsType&restricted != 0:
		text = "Restricted"
	}
	if fsType&noSubsetting != 0 {
		text += ", no subsetting"
	}
	if fsType&bitmapsOnly != 0 {
		text += ", bitmaps only"
	}
	return text
}

func (m Member) outlines() string {
	var traits []string
	for _, trait := range [][]string{
		{"TrueType", "glyf"}, {"CFF", "CFF "}, {"CFF2", "CFF2"}, {"variable", "fvar"}, {"colour", "COLR", "CBDT", "sbix", "SVG "},
	} {
		for _, tag := range trait[1:] {
			if _, ok := m.find(tag); ok {
				traits = append(traits, trait[0])
				break
			}
		}
	}
	return strings.Join(traits, ", ")
}
