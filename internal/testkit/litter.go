package testkit

// AppleDouble is the start of a "._" file, as macOS writes it.
const AppleDouble = "\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X        \x00\x00"

// GitHead is the content of a repository's .git/HEAD.
const GitHead = "ref: refs/heads/main\n"

// Litter returns files that systems add to a folder, each in its kind's form.
func Litter() map[string][]byte {
	const mark = "[ZoneTransfer]\r\nZoneId=3\r\nHostUrl=https://example.com/Acme.zip\r\n"
	return map[string][]byte{
		".DS_Store":                              []byte("\x00\x00\x00\x01Bud1\x00\x00\x10\x00"),
		"._Bold.otf":                             []byte(AppleDouble),
		"__MACOSX/OTF/._Bold.otf":                []byte(AppleDouble),
		".localized":                             {},
		"Icon\r":                                 {},
		"Icon":                                   {},
		"Thumbs.db":                              []byte("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"),
		"Desktop.ini":                            []byte("\xFF\xFE\r\x00\n\x00[\x00A\x00]\x00\r\x00\n\x00B\x00=\x001\x00"),
		"Bold.otf:Zone.Identifier":               []byte(mark),
		"LICENSE\uF03AZone.Identifier":           []byte(mark + "\x00"),
		".directory":                             []byte("[Dolphin]\nViewMode=1\n"),
		".uuid":                                  []byte("0f8c2a7e-3b1d-4c55-9e0a-6d2f41b7c9aa"),
		"AdobeFnt23.lst":                         []byte("%!Adobe-FontList 1.23\n"),
		".dropbox":                               []byte(`{"tag": "shared", "ns": 1234}`),
		"@eaDir/Bold.otf@SynoEAStream":           []byte(AppleDouble),
		"@eaDir/Poster.png/SYNOFILE_THUMB_M.jpg": []byte("\xFF\xD8\xFF\xE0"),
		"@eaDir/Poster.png/SYNOINDEX_MEDIA_INFO": []byte("22 serialization::archive 10 0\n"),
	}
}
