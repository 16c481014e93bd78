package sfnt

import (
	"cmp"
	"strings"

	"github.com/fontseal/fontseal/internal/nametable"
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

// Name IDs from the specification's "name" chapter.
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

	os2FsType = 8
)

// Info describes a member, counted from 0.
func (f *Font) Info(member int) Info {
	m := f.members[member]
	data := func(tag string) []byte {
		t, _ := m.find(tag)
		return f.Data(t)
	}
	var names [nameTypographicStyle + 1]string
	for id, record := range nametable.Preferred(data("name"), nameTypographicStyle) {
		names[id] = record.Label()
	}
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
