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
			table = undatedHead(table)
		}
		if tag != "DSIG" {
			_, _ = fmt.Fprintln(hash, tag, len(table), crc32.ChecksumIEEE(table))
		}
	}
	return Build{Kind{format, t.OutlineTable(), t.IsVariable()}, fmt.Sprintf("%.8x", hash.Sum(nil))}
}

func undatedHead(head []byte) []byte {
	const checksumAdjustment, magicNumber, created, xMin = 8, 12, 20, 36
	head = bytes.Clone(head)
	if len(head) >= xMin {
		clear(head[checksumAdjustment:magicNumber])
		clear(head[created:xMin])
	}
	return head
}
