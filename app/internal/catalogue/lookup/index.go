// Package lookup reads and writes the catalogue's index: small numbered parts, of
// which a client fetches only the few that it needs. docs/formats.md has the form.
//
// It knows a shipped file by its hash, and links no reader of outlines, so the check
// page's first program can carry it. Package catalogue finds fonts by their outlines.
package lookup

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
)

// Version is that of the index's form.
const Version = 1

// ErrDamaged is wrapped by the error for a part that is not as it was written.
var ErrDamaged = errors.New("the catalogue's index is damaged")

// Parts returns one part of an index. Part 0 is the head, and the shards follow it.
type Parts func(number int) ([]byte, error)

// Head is the one part that is always read.
type Head struct {
	Version int
	Shards  int
	Digest  []byte // of all the other parts, so that the head changes whenever one does

	Ems     []int    // the sizes of the catalogued fonts' grids, smallest first
	Damaged []string `json:",omitempty"` // what is wrong with each record that is left out
}

// Index is safe for concurrent use, if its Parts is.
type Index struct {
	Head
	parts Parts
}

// Open reads an index's head.
func Open(parts Parts) (*Index, error) {
	index := &Index{parts: parts}
	if _, err := ReadPart(index, 0, &index.Head); err != nil {
		return nil, err
	}
	if index.Version != Version {
		return nil, fmt.Errorf("the catalogue's index has the format %d, which this FontSeal can't read", index.Version)
	}
	return index, nil
}

// IsEmpty reports whether there are no releases.
func (x *Index) IsEmpty() bool { return x.Shards <= 0 }

// ReadPart decodes a part's first line, which is JSON, and returns the bytes after it.
func ReadPart[T any](x *Index, number int, line *T) (rest []byte, err error) {
	data, err := x.read(number)
	if err != nil {
		return nil, err
	}
	first, rest, _ := bytes.Cut(data, []byte("\n"))
	if err := json.Unmarshal(first, line); err != nil {
		return nil, damaged(number)
	}
	return rest, nil
}

func damaged(number int) error { return fmt.Errorf("%w in part %d", ErrDamaged, number) }

// read returns a part without the checksum at its end.
func (x *Index) read(number int) ([]byte, error) {
	data, err := x.parts(number)
	if err != nil {
		return nil, err
	}
	if !IsWhole(data) {
		return nil, damaged(number)
	}
	return data[:len(data)-crc32.Size], nil
}

// IsWhole reports whether a part has the checksum that it ends with.
func IsWhole(part []byte) bool {
	end := len(part) - crc32.Size
	return end >= 0 && crc32.ChecksumIEEE(part[:end]) == binary.BigEndian.Uint32(part[end:])
}

// Key is what parts are found by. Different things can have one key, so what is found
// is only a candidate.
type Key uint32

const keySize = 4

// KeyOf returns the key for some text.
func KeyOf(text string) Key { return Key(crc32.ChecksumIEEE([]byte(text))) }

func (k Key) shard(shards int) int { return int(uint64(k) * uint64(shards) >> 32) }

// Find returns the numbers of the parts that are filed under a key. It reads one shard.
func (x *Index) Find(key Key) (numbers []int, err error) {
	if x.IsEmpty() {
		return nil, nil
	}
	shard := 1 + key.shard(x.Shards)
	entries, err := x.read(shard)
	for len(entries) > keySize {
		offset, size := binary.Uvarint(entries[keySize:])
		if size <= 0 {
			return nil, damaged(shard)
		}
		if Key(binary.BigEndian.Uint32(entries)) == key {
			numbers = append(numbers, 1+x.Shards+int(offset))
		}
		entries = entries[keySize+size:]
	}
	return numbers, err
}

// Listing is the part that is filed under each of a release's files and families.
type Listing struct {
	Standings []Standing // one for each family, the main one first
	Files     []ListedFile
}

// ListedFile is one file of a release.
type ListedFile struct {
	SHA256 string
	Font   string `json:",omitempty"`
	Family int    `json:",omitempty"` // its place in Standings
}

// Listings returns the releases that are filed under a key.
func (x *Index) Listings(key Key) (all []Listing, err error) {
	numbers, err := x.Find(key)
	for _, number := range numbers {
		var listing Listing
		if _, err := ReadPart(x, number, &listing); err != nil {
			return nil, err
		}
		if len(listing.Standings) > 0 { // or else it is another kind of part, by chance
			all = append(all, listing)
		}
	}
	return all, err
}

// ByHash finds the releases that shipped every one of some files, given by their
// SHA-256 in hexadecimal. The match is of the kind File or None, and its Font and Newer
// are those of the first file. A release's zip counts as one of its files.
func (x *Index) ByHash(first string, others ...string) (Match, error) {
	listings, err := x.Listings(KeyOf(first))
	var shipments []Shipment
	for _, listing := range listings {
		files := map[string]ListedFile{}
		for _, file := range slices.Backward(listing.Files) {
			files[file.SHA256] = file
		}
		isMissing := func(hash string) bool { return files[hash].SHA256 == "" }
		file := files[first]
		hasFamily := 0 <= file.Family && file.Family < len(listing.Standings)
		if hasFamily && !isMissing(first) && !slices.ContainsFunc(others, isMissing) {
			shipments = append(shipments, Shipment{Standing: listing.Standings[file.Family], Font: file.Font})
		}
	}
	return MatchOf(File, shipments), err
}
