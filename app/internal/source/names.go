package source

import (
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// Kind is what a file's name says of it.
type Kind int

// The kinds.
const (
	Unknown     Kind = iota // only its first bytes can tell
	Font                    // judged even if it is none, so that a broken font is not left out in silence
	FontSource              // such as a .glyphs file or a .ufo folder
	OldFont                 // a format with no place for a signature
	Archive                 // or a disk image, or an installer's package
	Placeholder             // stands for a file that is in the cloud
	Document                // anything else that is surely no font
	PlainText               // no font, but it may be a label
)

// kinds lets a search leave most files unopened. On a cloud drive, opening a
// file downloads it.
var kinds = byExtension(map[Kind]string{
	Font:        "ttf otf ttc otc woff woff2 eot",
	FontSource:  "ufo ufo2 ufo3 ufoz glyphs glyphspackage glyphx fontra designspace sfd sfdir vfb vfc vfj ttx fcp",
	OldFont:     "pfa pfb t1 dfont suit",
	Archive:     "zip 7z rar tar gz tgz bz2 tbz tbz2 xz txz zst lz4 cab sit sitx dmg iso img pkg mpkg msi deb rpm apk ipa jar whl",
	Placeholder: "icloud cloud cloudf",
	PlainText:   "txt text label pics lab sig",
	Document: `pdf ps eps ai psd psb indd indt idml indb qxp qxd afdesign afphoto afpub sketch fig xd cdr xcf kra procreate blend
		png jpg jpeg jxl gif tif tiff bmp webp avif heic heif svg svgz ico icns tga exr raw dng cr2 cr3 nef arw raf orf
		mov mp4 m4v mkv avi webm mpg mpeg wmv flv mxf mts prproj aep mp3 m4a wav aif aiff flac ogg opus aac
		doc docx xls xlsx ppt pptx odt ods odp odg rtf pages numbers key epub mobi gdoc gsheet gslides eml msg vcf ics
		md markdown rst tex log csv tsv json xml yaml yml toml ini cfg conf plist pb textproto lock map sql db sqlite
		html htm xhtml css scss sass less js mjs cjs ts tsx jsx php py pyc rb go rs c h cpp java swift sh bat ps1 ipynb
		fea glif afm pfm nam enc exe dll so dylib o a class wasm vmdk vdi qcow2 url webloc lnk
		pem crt cer der csr p12 pfx p7b p8 spc pvk jks asc`,
})

func byExtension(lists map[Kind]string) map[string]Kind {
	all := map[string]Kind{}
	for k, list := range lists {
		for extension := range strings.FieldsSeq(list) {
			all["."+extension] = k
		}
	}
	return all
}

// KindOf goes by a name's extension, in any letter case.
func KindOf(name string) Kind { return kinds[strings.ToLower(filepath.Ext(name))] }

// HasFontName reports whether a name promises a font.
func HasFontName(name string) bool { return KindOf(name) == Font }

// HasExtension reports whether a name ends in an extension, in any letter case.
func HasExtension(name, extension string) bool {
	return strings.EqualFold(filepath.Ext(name), extension)
}

// Fold is the same for all the names that macOS or Windows takes for one.
func Fold(name string) string { return sums.Key(strings.ToLower(strings.ToUpper(name))) }
