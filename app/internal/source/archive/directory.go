package archive

import (
	"fmt"
	"io/fs"
	"sync/atomic"
	"time"
)

// A record is one entry of a zip that was opened.
type record struct {
	header
	central        []byte // its record in the directory
	rawName, extra []byte
	fullName       string // in UTF-8, with its separators as they are stored
	name           string // the same as a path for an fs.FS
	inCodePage     bool   // its name is neither in ASCII nor in Unicode
	backslash      bool   // its name is stored with one
	mode           fs.FileMode
	size, packed   int64
	// Where its local header, its data and the next entry start.
	offset, data, next int64
	sound              atomic.Bool // its data has been read to the end without fault
}

func (r *record) madeBy() field     { return r.central[5:6] }
func (r *record) attributes() field { return r.central[38:42] }

func (r *record) comment() []byte { return r.central[centralLength+len(r.rawName)+len(r.extra):] }

// numbers returns the fields of a directory record that zip64 may have moved.
func numbers(central []byte) (size, packed, offset field, ok bool) {
	h := centralHeader(central)
	_, extra := h.split(central[centralLength:])
	size = h.size()
	packed = h.packed()
	offset = central[42:46]
	ok = widen(extra, &size, &packed, &offset)
	return size, packed, offset, ok
}

func (z *Zip) readDirectory() error {
	rest, err := z.bytesAt(z.end.offset, z.end.length)
	if err != nil {
		return err
	}
	unreadable := damaged("its directory can't be read")
	for range z.end.count {
		if len(rest) < centralLength || string(rest[:markLength]) != centralMark {
			return unreadable
		}
		r := &record{header: centralHeader(rest)}
		length := centralLength + r.nameLength().get() + r.extraLength().get() + field(rest[32:34]).get()
		if length > int64(len(rest)) {
			return unreadable
		}
		r.central, rest = rest[:length], rest[length:]
		r.rawName, r.extra = r.split(r.central[centralLength:])
		size, packed, offset, ok := numbers(r.central)
		if !ok {
			return unreadable
		}
		if disk := field(r.central[34:36]); disk.get() != 0 && !disk.full() {
			return errSplit
		}
		r.size = size.get()
		r.packed = packed.get()
		r.offset = offset.get()
		z.entries = append(z.entries, r)
	}
	if len(rest) > 0 {
		return ambiguous("its directory has more in it than its end record says")
	}
	return nil
}

var methodNames = map[int64]string{9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "XZ", 98: "PPMd"}

const (
	methodAES = 99
	// newestVersion is the last edition of the format, 4.6, that unzip reads. It
	// skips an entry that asks for a later one, or for VMS.
	newestVersion = 46
	// bestRatio is the most that Deflate can pack into one byte.
	bestRatio = 1032
)

// checkEntries refuses entries that we, or other programs, can't unpack.
func (z *Zip) checkEntries() error {
	var total int64
	for _, r := range z.entries {
		method := r.method().get()
		flags := r.flags().get()
		total += r.size
		switch {
		case flags&flagsEncrypted != 0 || method == methodAES:
			return fault("%s in the zip is encrypted; zip it without a password", r.name)
		case method != stored && method != deflated:
			name := methodNames[method]
			if name == "" {
				name = fmt.Sprint("method ", method)
			}
			return fault("%s in the zip is compressed with "+name+", which not every system unpacks; zip it with Deflate", r.name)
		case r.version().get() > newestVersion || r.system().get() == systemVMS || flags&flagPatch != 0:
			return ambiguous("%s asks for features that some programs lack", r.name)
		case total > MaxUnpacked:
			return errSize
		case method == stored && r.size != r.packed, r.size/bestRatio > r.packed:
			return damaged("the sizes of %s can't both be right", r.name)
		}
		if err := r.readMode(); err != nil {
			return err
		}
	}
	return nil
}

// The systems that make zips, and their file attributes.
const (
	systemVMS  = 2
	systemUnix = 3
	systemMac  = 19

	dosReadOnly, dosVolume, dosFolder, dosArchive = 0x01, 0x08, 0x10, 0x20

	unixType                                 = 0o170000
	unixFile, unixFolder, unixLink, unixPipe = 0o100000, 0o040000, 0o120000, 0o010000
)

func (r *record) fromUnix() bool {
	return r.madeBy().get() == systemUnix || r.madeBy().get() == systemMac
}

func (r *record) readMode() error {
	attributes := r.attributes().get()
	switch {
	case r.mode.IsDir() && r.size > 0:
		return ambiguous("the folder %s has data of its own", r.name)
	case r.fromUnix() && attributes>>16 != 0:
		r.mode |= fs.FileMode(attributes >> 16).Perm()
	case r.mode.IsDir():
		r.mode |= 0o755
	case attributes&dosReadOnly != 0:
		r.mode |= 0o444
	default:
		r.mode |= 0o644
	}
	if err := r.claim(attributes); err != nil {
		return err
	}
	return r.checkExtras(r.extra)
}

// claim takes in one statement of what kind of thing an entry is. Programs
// differ in whose statements they heed, so a link by any account is a link.
func (r *record) claim(attributes int64) error {
	kind := attributes >> 16 & unixType
	// Info-ZIP calls what it read from standard input a pipe, and unpacks a file.
	plain := kind == 0 || kind == unixFile || kind == unixPipe || kind == unixFolder
	switch {
	case attributes&dosVolume != 0, !plain && r.mode.IsDir(),
		(kind == unixFolder || attributes&dosFolder != 0) && !r.mode.IsDir():
		return ambiguous("it is unclear whether %s is a file", r.name)
	case kind == unixLink:
		r.mode |= fs.ModeSymlink
	case !plain:
		r.mode |= fs.ModeIrregular
	}
	return nil
}

// checkExtras takes in the extra fields of one of an entry's two headers.
func (r *record) checkExtras(extra []byte) error {
	if !wellFormed(extra) {
		return damaged("an extra field of %s is cut short", r.name)
	}
	if other, found := r.otherName(extra); found {
		return twoNames(r.name, other)
	}
	return r.claimExtras(extra)
}

// claimExtras takes in the extra fields that can stand in for the attributes.
func (r *record) claimExtras(extra []byte) error {
	for id, data := range extras(extra) {
		var attributes int64
		switch {
		case id == extraASi && len(data) >= 6:
			attributes = field(data[4:6]).get() << 16
		case id == extraLibarchive && len(data) > 0 && data[0]&4 != 0:
			// A bitmap says which of version, internal and external attributes follow.
			at := 1
			for at < len(data) && data[at-1]&0x80 != 0 {
				at++
			}
			at += 2*int(data[0]&1) + int(data[0]&2)
			if at+4 <= len(data) {
				attributes = field(data[at : at+4]).get()
			}
		}
		if err := r.claim(attributes); err != nil {
			return err
		}
	}
	return nil
}

func (r *record) modified() time.Time {
	for id, data := range extras(r.extra) {
		if id == extraTimes && len(data) >= 5 && data[0]&1 != 0 {
			return time.Unix(field(data[1:5]).get(), 0)
		}
	}
	d, t := int(r.date().get()), int(r.time().get())
	return time.Date(1980+d>>9, time.Month(d>>5&15), d&31, t>>11, t>>5&63, t&31*2, 0, time.Local)
}
