package dsig

import (
	"bytes"
	"crypto/sha256"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/sfnt"
)

// oidWOFFRecord is the signed attribute by which a signature covers a WOFF's
// metadata and private block. docs/formats.md gives its form.
var oidWOFFRecord = ber.MustOID("1.2.840.113556.1.8000.2554.44728.3801.25744.17486.34578.6515040.670261.1")

const woffRecordVersion = 1

// woffRecord holds the hash of each block, encoded.
type woffRecord struct{ metadata, private []byte }

// recordWOFF takes a font of another format for a WOFF with neither block.
func recordWOFF(font *sfnt.Font) *woffRecord {
	hash := func(tag byte, block []byte) []byte {
		sum := sha256.Sum256(block)
		return ber.Encode(tag, sum[:])
	}
	blocks := font.WOFFBlocks()
	r := &woffRecord{hash(ber.OctetString, blocks.Metadata), hash(ber.OctetString, blocks.Private)}
	if blocks.Compressed {
		r.metadata = hash(ber.Implicit, blocks.Metadata)
	}
	return r
}

func (r *woffRecord) encode() []byte {
	return ber.Encode(ber.Sequence, ber.Encode(ber.Integer, []byte{woffRecordVersion}), r.metadata, r.private)
}

// woffComparison says how a file stands to the WOFF record of a signature. It is
// zero if there is none, or one of a later version.
type woffComparison struct {
	covered                         bool // the file is a WOFF
	metadataDiffers, privateDiffers bool

	// left says that the font was taken out of a WOFF that had a block. The font
	// itself is still as it was signed.
	left bool
}

func (d *digester) compareWOFF(signer *cms.Signer) woffComparison {
	signed := ber.NewReader(signer.Attribute(oidWOFFRecord).Raw).Enter(ber.Sequence)
	if version := signed.Next(ber.Integer).Body; !bytes.Equal(version, []byte{woffRecordVersion}) {
		return woffComparison{}
	}
	if d.woff == nil {
		d.woff = recordWOFF(d.font)
	}
	metadataDiffers := !bytes.Equal(signed.Any().Raw, d.woff.metadata)
	privateDiffers := !bytes.Equal(signed.Any().Raw, d.woff.private)
	if d.font.Format() != sfnt.WOFF {
		return woffComparison{left: metadataDiffers || privateDiffers}
	}
	return woffComparison{covered: true, metadataDiffers: metadataDiffers, privateDiffers: privateDiffers}
}
