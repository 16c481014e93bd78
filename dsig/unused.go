package dsig

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/dsig/internal/cms"
	"github.com/fontseal/fontseal/internal/ber"
	"github.com/fontseal/fontseal/internal/text"
)

// No digest covers the DSIG table, so anyone could put other data in it. This file
// finds such data.

const (
	// maxPadding is what it takes to reach a multiple of four bytes. No real font has
	// more unused bytes.
	maxPadding = 3

	// maxChainSize bounds the certificates of a new signature. The longest real
	// chains take 7 KB.
	maxChainSize = 18 << 10

	// roomForSigner bounds what a signature may bring along unsigned.
	roomForSigner = maxChainSize + 2<<10

	// roomForAttached is added for each time stamp, counter-signature and nested
	// signature. With its certificates, a real one takes up to 7 KB.
	roomForAttached = 8 << 10
)

func unusedError(count int) error {
	return errors.New(text.Counted(count, "byte", "is", "are") + " no part of a signature")
}

// checkUnusedInTable looks between and after the signatures of a table that
// parseTable has read.
func checkUnusedInTable(data []byte, signatures int) error {
	if signatures == 0 {
		return nil
	}
	type block struct{ start, end int }
	blocks := []block{{0, tableHeaderSize + signatures*recordSize}, {len(data), len(data)}}
	for i := range signatures {
		record := data[tableHeaderSize+i*recordSize:]
		packet, _ := readPacket(data, record)
		start := int(be.Uint32(record[8:]))
		blocks = append(blocks, block{start, start + blockHeaderSize + len(packet)})
	}
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Compare(a.start, b.start) })
	reach := 0
	for _, b := range blocks {
		if gap := b.start - reach; gap > maxPadding {
			return unusedError(gap)
		}
		reach = max(reach, b.end)
	}
	// Unpackers find a zip anywhere in a file. Both marks together don't occur by chance.
	if bytes.Contains(data, []byte("PK\x01\x02")) && bytes.Contains(data, []byte("PK\x05\x06")) {
		return errors.New("there is a zip inside a signature")
	}
	return nil
}

// checkUnusedInPacket looks inside the packet of a signature that has been judged.
func (s *Signature) checkUnusedInPacket(packet []byte, sd *cms.SignedData) error {
	attached := s.endorsementCount()
	for _, inner := range s.Nested {
		attached += 1 + inner.endorsementCount()
	}
	_, padding, _ := ber.Read(packet)
	if len(padding) > maxPadding {
		return unusedError(len(padding))
	}
	if unused := sd.Unused(); unused > 0 {
		return unusedError(unused)
	}
	// Anyone can make a certificate or a counter-signature with data of their own in it.
	if unsigned := len(packet) - sd.Signer.SignedSize(); unsigned > roomForSigner+attached*roomForAttached {
		return fmt.Errorf("its certificates and time stamps take %d KB, far more than real ones do", unsigned>>10)
	}
	return nil
}
