package source

import (
	"path/filepath"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source/sums"
)

// kind is what a file's name says of it.
type kind int

const (
	unknown     kind = iota // only its first bytes can tell
	font                    // judged even if it is none, so that a broken font is not left out in silence
	fontSource              // such as a .glyphs file or a .ufo folder
	oldFont                 // a format with no place for a signature
	container               // an archive or a disk image
	placeholder             // stands for a file that is in the cloud
	document                // anything else that is surely no font
	plainText               // no font, but it may be a label
)

// kinds lets a search leave most files unopened. On a cloud drive, opening a
// file downloads it.
var kinds = byExtension(map[kind]string{
	font:        "ttf otf ttc otc woff woff2 eot",
	fontSource:  "ufo ufo2 ufo3 ufoz glyphs glyphspackage glyphx fontra designspace sfd sfdir vfb vfc vfj ttx fcp",
	oldFont:     "pfa pfb dfont suit",
	container:   "zip 7z rar tar gz tgz bz2 xz zst lz4 cab sit sitx dmg iso img pkg mpkg msi deb rpm apk ipa jar whl",
	placeholder: "icloud cloud cloudf",
	plainText:   "txt text label pics lab sig",
	document: `pdf ps eps ai psd psb indd indt idml indb qxp qxd afdesign afphoto afpub sketch fig xd cdr xcf kra procreate blend
		png jpg jpeg jxl gif tif tiff bmp webp avif heic heif svg svgz ico icns tga exr raw dng cr2 cr3 nef arw raf orf
		mov mp4 m4v mkv avi webm mpg mpeg wmv flv mxf mts prproj aep mp3 m4a wav aif aiff flac ogg opus aac
		doc docx xls xlsx ppt pptx odt ods odp odg rtf pages numbers key epub mobi gdoc gsheet gslides eml msg vcf ics
		md markdown rst tex log csv tsv json xml yaml yml toml ini cfg conf plist pb textproto lock map sql db sqlite
		html htm xhtml css scss sass less js mjs cjs ts tsx jsx php py pyc rb go rs c h cpp java swift sh bat ps1 ipynb
		fea glif afm pfm nam enc exe dll so dylib o a class wasm vmdk vdi qcow2 url webloc lnk
		pem crt cer der csr p12 pfx p7b p8 spc pvk jks asc`,
})

func byExtension(lists map[kind]string) map[string]kind {
	all := map[string]kind{}
	for k, list := range lists {
		for extension := range strings.FieldsSeq(list) {
			all["."+extension] = k
		}
	}
	return all
}

func kindOf(name string) kind { return kinds[strings.ToLower(filepath.Ext(name))] }

// HasFontName reports whether a name promises a font.
func HasFontName(name string) bool { return kindOf(name) == font }

// HasExtension reports whether a name ends in an extension, in any letter case.
func HasExtension(name, extension string) bool {
	return strings.EqualFold(filepath.Ext(name), extension)
}

// isLitter reports whether systems add a file or folder of this name unasked.
// macOS's "._" files have a font's name, but hold only Finder's data.
func isLitter(name string, folder bool) bool {
	if folder {
		return name == "__MACOSX"
	}
	return name == ".DS_Store" || strings.HasPrefix(name, "._") || strings.EqualFold(name, "Thumbs.db") || strings.EqualFold(name, "desktop.ini")
}

// isHousekeeping reports whether a hidden folder belongs to version control or
// to the system, so that no one looks for a release's fonts in it.
func isHousekeeping(name string) bool {
	switch name {
	case ".git", ".github", ".hg", ".svn", ".Trash", ".Trashes", ".Spotlight-V100", ".fseventsd", ".TemporaryItems", ".DocumentRevisions-V100":
		return true
	}
	return false
}

// Passed is something that a search passed over, and that could hold fonts.
type Passed struct {
	Path, Relative string
	What           string // a noun phrase, such as "a linked folder"

	// StandsIn says that it is there in place of files, which a user may well
	// believe to have been checked.
	StandsIn bool
}

var passedKinds = map[kind]Passed{
	font:        {What: "a hidden font"},
	fontSource:  {What: "a font's source"},
	oldFont:     {What: "a font in an old format"},
	container:   {What: "an archive, whose fonts were not looked at"},
	placeholder: {What: "a placeholder for a file that is still in the cloud", StandsIn: true},
}

// Fold is the same for all the names that macOS or Windows takes for one.
func Fold(name string) string { return sums.Key(strings.ToLower(strings.ToUpper(name))) }
