package font

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	"github.com/fontseal/fontseal/sfnt"
)

// Build tells one export of a style from another. Catalogues store it.
type Build struct {
	Kind
	// Content stands for every table. Signing does not change it, nor does exporting the
	// same font on another day. It is made of checksums, so it shows only honest changes.
	Content string `json:"content"`
}

// Kind tells apart the files that one release has of one style.
type Kind struct {
	Format   sfnt.Format `json:"format"`
	Outlines string      `json:"outlines"` // see Tables.OutlineTable
	Variable bool        `json:"variable"`
}

// Build describes a font that was packed in some format.
func (t Tables) Build(format sfnt.Format) Build {
	hash := sha256.New()
	for _, tag := range slices.Sorted(maps.Keys(t)) {
		table := t[tag]
		if tag == "head" {
			table = t.LastingHead(false)
		}
		if tag != "DSIG" {
			_, _ = fmt.Fprintln(hash, tag, len(table), crc32.ChecksumIEEE(table))
		}
	}
	return Build{Kind{format, t.OutlineTable(), t.IsVariable()}, fmt.Sprintf("%.8x", hash.Sum(nil))}
}

// indexToLocFormat is the offset of the field of head that gives the size of loca's entries.
const indexToLocFormat = 50

// LastingHead returns head without what changes whenever a font is saved or packed. The size
// of loca's entries is only packing if the glyphs came through it unchanged.
func (t Tables) LastingHead(sameGlyphs bool) []byte {
	const checksumAdjustment, flags, created, headSize = 8, 16, 20, 54
	const wasWOFF2 = 0x08 // bit 11 of the flags
	head := bytes.Clone(t["head"])
	if len(head) < headSize {
		return head
	}
	clear(head[checksumAdjustment:][:4])
	clear(head[created:][:16]) // with the date of the last change
	head[flags] &^= wasWOFF2
	if sameGlyphs {
		clear(head[indexToLocFormat:][:2])
	}
	return head
}
