package dsig

import (
	"bytes"
	"crypto"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/sfnt"
)

// Edition names the edition of the specification whose digest rule a signature
// follows.
type Edition string

// The editions. Every known real font follows the current one, and so does Sign.
const (
	EditionCurrent Edition = "current" // checksumAdjustment recomputed, flags appended
	Edition2002    Edition = "2002"    // checksumAdjustment zeroed, flags appended
	EditionISO     Edition = "iso"     // checksumAdjustment recomputed, no flags
)

type digestKey struct {
	hash    crypto.Hash
	edition Edition
}

// digester hashes a font once for each hash and edition, however many
// signatures ask.
type digester struct {
	font  *sfnt.Font
	flags uint16
	known map[digestKey][]byte

	hashes    tableHashes
	hashesErr error
	woff      *woffRecord
}

func (d *digester) tableHashes() (tableHashes, error) {
	if d.hashes == nil && d.hashesErr == nil {
		d.hashes, d.hashesErr = hashTables(d.font)
	}
	return d.hashes, d.hashesErr
}

func (d *digester) digest(hash crypto.Hash, edition Edition) ([]byte, error) {
	key := digestKey{hash, edition}
	if d.known[key] == nil {
		pieces, err := d.font.WithoutDSIG(edition == Edition2002)
		if err != nil {
			return nil, err
		}
		if edition != EditionISO {
			pieces = append(pieces, be.AppendUint16(nil, d.flags))
		}
		if d.known == nil {
			d.known = map[digestKey][]byte{}
		}
		d.known[key] = cms.Sum(hash, pieces...)
	}
	return d.known[key], nil
}

// match returns the edition under which the font has the stated digest, or "".
func (d *digester) match(hash crypto.Hash, stated []byte) (Edition, error) {
	for _, edition := range []Edition{EditionCurrent, Edition2002, EditionISO} {
		// The ISO rule leaves the flags unsigned, and in exchange fixes them.
		if edition == EditionISO && d.flags != lockFlag {
			continue
		}
		digest, err := d.digest(hash, edition)
		if err != nil {
			return "", err
		}
		if bytes.Equal(digest, stated) {
			return edition, nil
		}
	}
	return "", nil
}
