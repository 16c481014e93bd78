package judge

import (
	"encoding/binary"
	"slices"

	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/sfnt"
)

// Block is a part of a file that lies outside the font in it, and so outside the
// digest of that font's signature.
type Block int

// The blocks.
const (
	WOFFMetadata Block = iota + 1 // XML, which may state a licence
	WOFFPrivate
	EOTHeader // it has names and embedding rights of its own
)

// blocks returns those that the file has.
func (c *Content) blocks() (blocks []Block) {
	const metaLengthAt, privLengthAt = 28, 40
	switch {
	case c.Font == nil:
	case c.Font.Format() == sfnt.EOT:
		blocks = append(blocks, EOTHeader)
	case c.Font.Format() == sfnt.WOFF:
		if binary.BigEndian.Uint32(c.Data[metaLengthAt:]) > 0 {
			blocks = append(blocks, WOFFMetadata)
		}
		if binary.BigEndian.Uint32(c.Data[privLengthAt:]) > 0 {
			blocks = append(blocks, WOFFPrivate)
		}
	}
	return blocks
}

// HasWOFFBlocks reports whether the file is a WOFF with metadata or private data.
func (f *File) HasWOFFBlocks() bool { return f.Format == sfnt.WOFF && len(f.blocks) > 0 }

// UncoveredBlocks returns the parts of a signed font's file that no signature
// covers. A label or a seal covers them all, unless it is worth less than the
// font's own signature: anyone can put a seal of their own around a font.
func (f *File) UncoveredBlocks() []Block {
	if f.Font == nil || !f.Font.Status.Intact() {
		return nil
	}
	if slices.ContainsFunc(f.Font.Signatures, func(s dsig.Signature) bool { return s.CoversWOFF }) {
		return nil
	}
	for _, whole := range []*dsig.Report{f.Label, f.Sealed} {
		if whole != nil && whole.Status.Intact() && whole.Status.Compare(f.Font.Status) >= 0 {
			return nil
		}
	}
	return f.blocks
}
