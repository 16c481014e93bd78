package font

import "strings"

// IsSymbolic reports whether the font says that it holds pictures or signs, by its
// family class or its character map.
func (t Tables) IsSymbolic() bool {
	const sFamilyClass, symbolic = 30, 12
	return t.HasSymbolMap() || t.Read("OS/2").Uint8(sFamilyClass) == symbolic
}

// ClaimsCodePage reports whether a bit of OS/2's ulCodePageRange1 is set.
func (t Tables) ClaimsCodePage(bit int) bool {
	const ulCodePageRange1 = 78
	return t.Read("OS/2").Uint32(ulCodePageRange1)>>bit&1 == 1
}

// DesignLanguages returns the tags, such as "zh-Hant", of the languages and scripts
// that the meta table says the font was designed for.
func (t Tables) DesignLanguages() []string {
	const (
		dataMapsCount = 12
		dataMaps      = 16
		recordSize    = 12 // a tag, an offset and a length
	)
	meta := t.Read("meta")
	for i := 0; i < meta.Uint32(dataMapsCount) && meta.OK(); i++ {
		record := dataMaps + i*recordSize
		if string(meta.Bytes(record, 4)) == "dlng" {
			tags := string(meta.Bytes(meta.Uint32(record+4), meta.Uint32(record+8)))
			return strings.FieldsFunc(tags, func(r rune) bool { return r == ',' || r == ' ' })
		}
	}
	return nil
}
