package dsig

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/sfnt"
)

// oidTableHashes is the signed attribute in which a signature remembers its
// font's tables. docs/formats.md gives its form.
var oidTableHashes = ber.MustOID("1.2.840.113556.1.8000.2554.44728.3801.25744.17486.34578.6515040.670261")

const (
	tableHashesVersion = 1
	tagSize            = 4
)

// tableHashes holds, for each font in a file, every table but the DSIG.
type tableHashes [][]tableHash

type tableHash struct {
	tag    string
	sha256 [sha256.Size]byte
}

var errTooManyTables = fmt.Errorf("there are more than the limit of %d tables", maxHashedTables)

// hashTables hashes each table once, however many of a collection's fonts share it.
func hashTables(font *sfnt.Font) (tableHashes, error) {
	type place struct {
		offset, length uint32
		isHead         bool
	}
	known := map[place][sha256.Size]byte{}
	// The tables of a hostile file can overlap, each covering nearly all of it.
	budget := 2 * int64(len(font.Unpacked()))
	count := 0

	hashes := make(tableHashes, len(font.Members()))
	for i, member := range font.Members() {
		for _, t := range member.Tables {
			if t.Tag == tagDSIG {
				continue
			}
			count++
			if count > maxHashedTables {
				return nil, errTooManyTables
			}
			at := place{t.Offset, t.Length, t.Tag == tagHead}
			if _, hashed := known[at]; !hashed {
				budget -= int64(t.Length)
				if budget < 0 {
					return nil, errors.New("the font's tables overlap")
				}
				known[at] = hashTable(t.Tag, font.Data(t))
			}
			hashes[i] = append(hashes[i], tableHash{t.Tag, known[at]})
		}
	}
	return hashes, nil
}

// hashTable takes head's checksumAdjustment as zero. It depends on the whole
// file, and so on the signature itself.
func hashTable(tag string, data []byte) [sha256.Size]byte {
	const adjustmentStart, adjustmentEnd = 8, 12
	if tag == tagHead && len(data) >= adjustmentEnd {
		data = bytes.Clone(data)
		clear(data[adjustmentStart:adjustmentEnd])
	}
	return sha256.Sum256(data)
}

func (h tableHashes) encode() []byte {
	var fonts [][]byte
	for _, tables := range h {
		var entries [][]byte
		for _, t := range tables {
			tag := ber.Encode(ber.OctetString, []byte(t.tag))
			hash := ber.Encode(ber.OctetString, t.sha256[:])
			entries = append(entries, ber.Encode(ber.Sequence, tag, hash))
		}
		fonts = append(fonts, ber.Encode(ber.Sequence, entries...))
	}
	version := ber.Encode(ber.Integer, []byte{tableHashesVersion})
	return ber.Encode(ber.Sequence, version, ber.Encode(ber.Sequence, fonts...))
}

// parseTableHashes reads the attribute's value. It refuses a later version.
func parseTableHashes(der []byte) (tableHashes, error) {
	r := ber.NewReader(der).Enter(ber.Sequence)
	version := r.Next(ber.Integer).Body
	if !bytes.Equal(version, []byte{tableHashesVersion}) {
		return nil, errors.New("the record has an unknown version")
	}
	var hashes tableHashes
	count := 0
	for fonts := r.Enter(ber.Sequence); fonts.More(); {
		var tables []tableHash
		for entries := fonts.Enter(ber.Sequence); entries.More(); {
			entry := entries.Enter(ber.Sequence)
			tag := entry.Next(ber.OctetString).Body
			hash := entry.Next(ber.OctetString).Body
			if len(tag) != tagSize || len(hash) != sha256.Size || entry.More() {
				return nil, errors.New("an entry of the record is not a tag and a SHA-256")
			}
			tables = append(tables, tableHash{string(tag), [sha256.Size]byte(hash)})
		}
		if len(tables) == 0 {
			return nil, errors.New("a font in the record has no tables")
		}
		count += len(tables)
		if count > maxHashedTables {
			return nil, errTooManyTables
		}
		hashes = append(hashes, tables)
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	if len(hashes) == 0 || r.More() {
		return nil, errors.New("the record is not a version and a list of fonts")
	}
	return hashes, nil
}

// rememberTables adds the record of the font's tables to a message. It is left
// out for a font past the limit, and where the signatures in t have left little
// room: the signature is good without it.
func rememberTables(message *cms.Message, font *sfnt.Font, t table) {
	hashes, err := hashTables(font)
	if err != nil {
		return
	}
	attribute := cms.EncodeAttribute(oidTableHashes, hashes.encode())
	if len(t.encode())+len(attribute) <= maxTableSize/2 {
		message.Attributes = append(message.Attributes, attribute)
	}
}
