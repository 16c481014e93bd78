package secrets

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/source"
)

// History is Finding.What for a repository, whose packed files can't be searched.
const History = "a version control system's history"

// A format is a kind of archive, known by its mark.
type format struct {
	mark string
	what string // a noun phrase

	// anywhere says that the mark counts in the middle of a file too, as in a
	// self-extracting program. Other marks would be met there by chance.
	anywhere bool

	opener opener
}

// opener is how a format is opened. The zero opener is for one that can't be.
type opener int

const (
	asZip opener = iota + 1
	asGzip
	asBzip2
	asBase64
	asAttachment
)

const gzipMark = "\x1F\x8B\x08"

var formats = []format{
	{mark: "PK\x03\x04", what: "a zip", anywhere: true, opener: asZip},
	{mark: gzipMark + "\x00", what: "a gzip file", anywhere: true, opener: asGzip},
	{mark: gzipMark + "\x08", what: "a gzip file", anywhere: true, opener: asGzip}, // with a name
	{mark: gzipMark, what: "a gzip file", opener: asGzip},
	{mark: "BZh91AY&SY", what: "a bzip2 file", anywhere: true, opener: asBzip2},
	{mark: "BZh", what: "a bzip2 file", opener: asBzip2},
	{mark: "/EmbeddedFile", what: "a PDF's attachment", anywhere: true, opener: asAttachment},

	// The starts of a zip, a gzip file, a bzip2 file, a 7z, a RAR and an xz file in base64.
	{mark: "UEsDB", what: "base64", anywhere: true, opener: asBase64},
	{mark: "H4sI", what: "base64", anywhere: true, opener: asBase64},
	{mark: "QlpoOTFB", what: "base64", anywhere: true, opener: asBase64},
	{mark: "N3q8rycc", what: "base64", anywhere: true, opener: asBase64},
	{mark: "UmFyIRoH", what: "base64", anywhere: true, opener: asBase64},
	{mark: "/Td6WFoA", what: "base64", anywhere: true, opener: asBase64},

	{mark: "7z\xBC\xAF\x27\x1C", what: "a 7z archive", anywhere: true},
	{mark: "Rar!\x1A\x07", what: "a RAR archive", anywhere: true},
	{mark: "\xFD7zXZ\x00", what: "an xz file", anywhere: true},
	{mark: "MSCF\x00\x00\x00\x00", what: "a Windows cabinet", anywhere: true},
	{mark: "\xEF\xBE\xAD\xDENullsoftInst", what: "an installer", anywhere: true},
	{mark: "Inno Setup Setup Data (", what: "an installer", anywhere: true},
	{mark: "koly\x00\x00\x00\x04\x00\x00\x02\x00", what: "a disk image", anywhere: true},
	{mark: "PACK\x00\x00\x00\x02", what: History, anywhere: true},
	{mark: "HG10GZ", what: History},
	{mark: "HG20\x00", what: History},
	{mark: "\x28\xB5\x2F\xFD", what: "a Zstandard file"},
	{mark: "\x50\x2A\x4D\x18", what: "a Zstandard file"}, // as pzstd starts it
	{mark: "\x04\x22\x4D\x18", what: "an LZ4 file"},
	{mark: "\x02\x21\x4C\x18", what: "an LZ4 file"},
	{mark: "\x5D\x00\x00", what: "an LZMA file"},
	{mark: "LZIP\x01", what: "an lzip file"},
	{mark: "\x89LZO\x00", what: "an lzop file"},
	{mark: "\x1F\x9D\x90", what: "a compressed file"},
	{mark: "xar!\x00", what: "an installer"},
	{mark: "pbze\x00", what: "an Apple archive"},
	{mark: "pbzx\x00", what: "an Apple archive"},
	{mark: "SIT!\x00", what: "a StuffIt archive"},
	{mark: "StuffIt (c)", what: "a StuffIt archive"},
	{mark: "StuffIt!", what: "a StuffIt archive"},
	{mark: "hsqs", what: "a disk image"},
	{mark: "MSWIM\x00", what: "a disk image"},
	{mark: "encrcdsa", what: "an encrypted disk image"},
	{mark: "Salted__", what: "an encrypted file"},
	{mark: "age-encryption.org/", what: "an encrypted file"},
	{mark: "-----BEGIN AGE ENCRYPTED FILE", what: "an encrypted file"},
	{mark: "-----BEGIN PGP MESSAGE", what: "an encrypted file"},
	{mark: "\x8C\x0D\x04", what: "an encrypted file"}, // GnuPG's, under a password
	{mark: "\x03\xD9\xA2\x9A", what: "a KeePass database"},
}

// embedded has the marks that count anywhere.
var embedded = newMarks(embeddedMarks())

func embeddedMarks() (all []string) {
	for _, f := range formats {
		if f.anywhere {
			all = append(all, f.mark)
		}
	}
	return all
}

// formatOf returns the format that data starts in, or nil.
func formatOf(data []byte, atStart bool) *format {
	for i := range formats {
		if f := &formats[i]; (atStart || f.anywhere) && startsWith(data, f.mark) {
			return f
		}
	}
	return nil
}

// isUnknownArchive reports whether only a file's name says what it is, as with a
// later part of a split archive. Text under such a name is searched as any other.
func isUnknownArchive(name string, start []byte) bool {
	unnumbered := strings.TrimSuffix(strings.TrimRight(name, "0123456789"), ".")
	isPart := unnumbered != name && slices.Contains([]string{".z", ".r"}, strings.ToLower(path.Ext(unnumbered)))
	named := isPart || source.KindOf(name) == source.Archive || source.KindOf(unnumbered) == source.Archive
	const emptyZip = "PK\x05\x06"
	isBinary := func(r rune) bool { return r > 0 && r < '\t' }
	return named && !startsWith(start, emptyZip) && bytes.ContainsFunc(start, isBinary)
}
