package sfnt

import (
	"errors"
	"fmt"
	"slices"
)

// Places and values from the W3C submission "Embedded OpenType (EOT) File
// Format". Unlike a font, its header is little-endian.
const (
	eotMagicAt = 34
	eotNamesAt = 80

	eotVersion1  = 0x00010000
	eotVersion21 = 0x00020001
	eotVersion22 = 0x00020002

	eotCompressed = 0x00000004
	eotXORed      = 0x10000000
)

// startsAsEOT looks at the sizes and the version, which is all that Sniff is given.
func startsAsEOT(start []byte) bool {
	size := le.Uint32(start)
	fontSize := le.Uint32(start[4:])
	version := le.Uint32(start[8:])
	return fontSize > 0 && fontSize < size && size-fontSize > eotNamesAt && size <= MaxFileSize &&
		slices.Contains([]uint32{eotVersion1, eotVersion21, eotVersion22}, version)
}

func isEOT(data []byte) bool {
	return string(span{eotMagicAt, 2}.in(data)) == "LP" && startsAsEOT(data)
}

// parseEOT reads the font that follows the header. Readers find it either from
// the header's length or from the file's end, so the two must agree.
func parseEOT(data []byte) (*Font, error) {
	const advice = "an Embedded OpenType (.eot) file whose font is %s and can't be read; check the .ttf it was made from"
	size := int64(le.Uint32(data))
	fontSize := int64(le.Uint32(data[4:]))
	flags := le.Uint32(data[12:])
	switch {
	case flags&eotCompressed != 0:
		return nil, fmt.Errorf("%w but "+advice, ErrNotFont, "compressed")
	case flags&eotXORed != 0:
		return nil, fmt.Errorf("%w but "+advice, ErrNotFont, "scrambled")
	case size > int64(len(data)):
		return nil, fmt.Errorf("the EOT file is %s shorter than its header says; a download or copy was probably cut short", byteCount(size-int64(len(data))))
	case size < int64(len(data)) || eotHeaderSize(data) != size-fontSize:
		return nil, errors.New("the EOT file holds other data besides its header and its font")
	}
	inner := data[size-fontSize:]
	if !isSFNTVersion(string(inner[:min(4, len(inner))])) {
		return nil, errors.New("the EOT file holds no OpenType font")
	}
	f, err := parseSFNT(inner)
	if err != nil {
		return nil, err
	}
	f.format, f.eot = EOT, data
	for i := range f.findings {
		f.findings[i].Remedy = ""
	}
	return f, nil
}

// eotHeaderSize walks the fields of varying size. It may point past the file.
func eotHeaderSize(data []byte) int64 {
	at := int64(eotNamesAt)
	skip := func(fixed, sizeField int64) {
		var size [8]byte
		copy(size[:], span{at + fixed, sizeField}.in(data))
		at += fixed + sizeField + int64(le.Uint64(size[:]))
	}
	for range 4 { // the family, style, version and full names, each after padding
		skip(2, 2)
	}
	version := le.Uint32(data[8:])
	if version >= eotVersion21 {
		skip(2, 2) // RootString
	}
	if version == eotVersion22 {
		skip(10, 2) // Signature, after RootStringCheckSum, EUDCCodePage and padding
		skip(4, 4)  // EUDCFontData, after EUDCFlags
	}
	return at
}
