package archive

import (
	"bytes"
	"strconv"
)

// Many unpackers go by a file's content and not its name, and try other formats
// before zip. Most formats are known by their first bytes, which in a zip are
// taken. These are the ones that are known by bytes further on.

const (
	tarBlock     = 512
	firstVolume  = 16*2048 + 1 // where a disc's first volume descriptor has its mark
	imageTrailer = 512         // the length of what ends a DMG or a VHD
)

// Programs for RAR and 7z search a file for these, as they would a program that
// extracts itself.
const (
	rarMark      = "Rar!\x1a\x07"
	sevenZipMark = "7z\xbc\xaf\x27\x1c"
)

// diskImages are marks and their offsets. A negative one is from the end.
var diskImages = []struct {
	mark   string
	offset int64
}{
	{"CD001", firstVolume},                                  // ISO 9660, which bsdtar prefers to a zip
	{"BEA01", firstVolume},                                  // UDF
	{"koly\x00\x00\x00\x04\x00\x00\x02\x00", -imageTrailer}, // macOS's DMG
	{"conectix\x00\x00\x00", -imageTrailer},                 // Windows's VHD
}

// checkDisguises refuses a zip that is also an archive of another kind.
func (z *Zip) checkDisguises(size int64) error {
	if size >= tarBlock {
		block, err := z.bytesAt(0, tarBlock)
		if err != nil {
			return err
		}
		if isTarHeader(block) {
			return ambiguous("it is also a tar archive")
		}
	}
	for _, image := range diskImages {
		start := image.offset
		if start < 0 {
			start += size
		}
		length := int64(len(image.mark))
		if start < 0 || start+length > size {
			continue
		}
		found, err := z.bytesAt(start, length)
		if err != nil {
			return err
		}
		if string(found) == image.mark {
			return ambiguous("it is also a disk image")
		}
	}
	return nil
}

// isTarHeader reports whether a block has a tar header's checksum and numbers.
// The oldest tars have no other mark.
func isTarHeader(block []byte) bool {
	const checksumStart, checksumEnd = 148, 156
	var unsigned, signed int64 // old programs added the bytes up as signed
	for i, b := range block {
		if i >= checksumStart && i < checksumEnd {
			b = ' '
		}
		unsigned += int64(b)
		signed += int64(int8(b))
	}
	checksum, _ := tarNumber(block[checksumStart:checksumEnd])
	if checksum != unsigned && checksum != signed {
		return false
	}

	// Where there are no digits the checksum is 0, and a signed sum can be that by
	// chance.
	mode, size, modified := block[100:108], block[124:136], block[136:148]
	for _, number := range [][]byte{mode, size, modified} {
		_, rest := tarNumber(number)
		binary := number[0] == 0 || number[0] == 0x80 || number[0] == 0xFF
		if !binary && len(bytes.Trim(rest, " \x00")) > 0 {
			return false
		}
	}
	return true
}

// tarNumber returns the octal number that starts a field, and what follows it.
func tarNumber(field []byte) (number int64, rest []byte) {
	field = bytes.TrimLeft(field, " \t")
	rest = bytes.TrimLeft(bytes.TrimPrefix(field, []byte("-")), "01234567")
	number, _ = strconv.ParseInt(string(field[:len(field)-len(rest)]), 8, 64) // 0 without digits
	return number, rest
}
