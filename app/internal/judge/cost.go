package judge

import (
	"bytes"
	"encoding/binary"

	"github.com/fontseal/fontseal/app/internal/font/woff2"
	"github.com/fontseal/fontseal/dsig/label"
	"github.com/fontseal/fontseal/internal/woff2dir"
)

// What reading a file will take, in bytes beyond its own, is told before it is read.

const (
	// recordCost is what checking one table record takes. A collection's members
	// can share a directory, so its size says little of how many records it has.
	recordCost = 512

	// mostRecords is as many as sfnt accepts. It refuses more without checking them.
	mostRecords = 1 << 18

	// labelGrowth is what a byte of a label can take once it is parsed. A real label,
	// which is mostly a certificate's long strings, is within realLabel.
	labelGrowth = 128
	realLabel   = 16 << 10
)

// fontCost returns what parsing and unpacking a font takes, as far as its first
// bytes tell.
func fontCost(start []byte) int64 {
	return UnpackedSize(start) + recordCost*min(sharedRecords(start), mostRecords)
}

// fontMemory is the most that is held at once for that. A WOFF2's font is there three
// times: as it is decompressed, as its tables are restored, and as it is put together.
func fontMemory(start []byte) int64 {
	if bytes.HasPrefix(start, []byte("wOF2")) {
		return fontCost(start) + 2*UnpackedSize(start)
	}
	return fontCost(start)
}

func labelCost(size int64) int64 { return labelGrowth * max(0, min(size, label.MaxSize)-realLabel) }

// UnpackedSize returns the most that the font in a WOFF or WOFF2 file can unpack
// to, from the file's first bytes. It returns 0 for any other file.
func UnpackedSize(start []byte) int64 {
	if len(start) < woff2dir.HeaderSize {
		return 0
	}
	var size int64
	switch string(start[:4]) {
	case "wOFF":
		// sfnt.Parse holds the directory to this before it unpacks anything.
		const totalSfntSizeAt = 16
		size = int64(binary.BigEndian.Uint32(start[totalSfntSizeAt:]))
	case "wOF2":
		// Nothing holds a WOFF2 to its header. The error is for the data that start lacks.
		directory, _ := woff2dir.Read(start)
		for _, table := range directory.Tables {
			size += restoredSize(table)
		}
	}
	return min(size, woff2.MaxUnpacked) // a larger font is refused, not unpacked
}

// restoredSize bounds a WOFF2's table. A transformed one need not have the length
// that the directory states.
func restoredSize(table woff2dir.Table) int64 {
	const glyfGrowth, largestHmtx = 3, 4 << 16
	stored := int64(table.StoredLength)
	switch {
	case table.Transformed() && table.Tag == "glyf":
		return glyfGrowth * stored
	case table.Transformed() && table.Tag == "hmtx":
		return max(stored, largestHmtx)
	}
	return max(stored, int64(table.Length))
}

// sharedRecords counts the table records of a collection's members.
func sharedRecords(start []byte) (records int64) {
	const numFontsAt, offsetsAt, numTablesAt = 8, 12, 4
	switch {
	case len(start) < woff2dir.HeaderSize:
	case string(start[:8]) == "wOF2ttcf":
		directory, _ := woff2dir.Read(start)
		for _, font := range directory.Fonts {
			records += int64(len(font.Tables))
		}
	case string(start[:4]) == "ttcf":
		members := int64(binary.BigEndian.Uint32(start[numFontsAt:]))
		offsets := start[offsetsAt:min(offsetsAt+4*members, DirectoryLook, int64(len(start)))]
		for ; len(offsets) >= 4; offsets = offsets[4:] {
			at := int64(binary.BigEndian.Uint32(offsets)) + numTablesAt
			if at+2 <= int64(len(start)) {
				records += int64(binary.BigEndian.Uint16(start[at:]))
			}
		}
	}
	return records
}
