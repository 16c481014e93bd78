package dsig

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// The layout of the DSIG table, from the OpenType specification.
const (
	tableVersion    = 1
	tableHeaderSize = 8
	recordSize      = 12
	blockHeaderSize = 8
	formatPKCS7     = 1

	lockFlag = 1 // bit 0: "cannot be resigned"

	tagDSIG = "DSIG"
	tagHead = "head"
)

var be = binary.BigEndian

// table is a DSIG table. A placeholder has no packets.
type table struct {
	flags   uint16
	packets [][]byte
}

func (t table) locked() bool { return len(t.packets) > 0 && t.flags&lockFlag != 0 }

func parseTable(data []byte) (table, error) {
	if len(data) > maxTableSize {
		return table{}, fmt.Errorf("it is larger than the limit of %d KB", maxTableSize>>10)
	}
	if len(data) < tableHeaderSize+recordSize+blockHeaderSize+minPacketSize { // no room for a signature
		return table{}, nil
	}
	version := be.Uint32(data)
	count := int(be.Uint16(data[4:]))
	switch {
	case count == 0 && version <= tableVersion: // some tools write eight zero bytes
		return table{}, nil
	case version != tableVersion:
		return table{}, fmt.Errorf("it has the unknown version %#08x", version)
	case count > maxSignatures:
		return table{}, fmt.Errorf("it lists %d signatures; the limit is %d", count, maxSignatures)
	case len(data) < tableHeaderSize+count*recordSize:
		return table{}, fmt.Errorf("it is too short for the %d signatures it lists", count)
	}
	t := table{flags: be.Uint16(data[6:])}
	dummies := 0
	for i := range count {
		packet, err := readPacket(data, data[tableHeaderSize+i*recordSize:])
		if err != nil {
			return table{}, fmt.Errorf("signature %d %w", i+1, err)
		}
		if len(packet) < minPacketSize {
			dummies++
		}
		t.packets = append(t.packets, packet)
	}
	if dummies == count {
		return table{}, nil
	}
	return t, nil
}

// readPacket goes by the block's own length. The record's length only repeats it.
func readPacket(data, record []byte) ([]byte, error) {
	size := int64(len(data))
	start := int64(be.Uint32(record[8:])) + blockHeaderSize
	if start > size || start+int64(be.Uint32(data[start-4:])) > size {
		return nil, errors.New("reaches past the end of the table")
	}
	packet := data[start:][:be.Uint32(data[start-4:])]
	if format := be.Uint32(record); format != formatPKCS7 && len(packet) >= minPacketSize {
		return nil, fmt.Errorf("has the unknown format %d", format)
	}
	return packet, nil
}

// encode pads the table to four bytes, as Microsoft's signer does.
func (t table) encode() []byte {
	out := be.AppendUint32(nil, tableVersion)
	out = be.AppendUint16(out, uint16(len(t.packets)))
	out = be.AppendUint16(out, t.flags)
	offset := tableHeaderSize + recordSize*len(t.packets)
	for _, packet := range t.packets {
		out = be.AppendUint32(out, formatPKCS7)
		out = be.AppendUint32(out, uint32(blockHeaderSize+len(packet)))
		out = be.AppendUint32(out, uint32(offset))
		offset += blockHeaderSize + len(packet)
	}
	for _, packet := range t.packets {
		out = be.AppendUint32(out, 0) // reserved1 and reserved2
		out = be.AppendUint32(out, uint32(len(packet)))
		out = append(out, packet...)
	}
	return append(out, make([]byte, -len(out)&3)...)
}
