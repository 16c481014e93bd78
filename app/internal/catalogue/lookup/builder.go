package lookup

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"hash/crc32"
	"slices"
)

// entriesPerShard makes a shard about 3 KB, however large the catalogue is.
const entriesPerShard = 512

// Builder makes an index. The same calls give the same bytes.
type Builder struct {
	parts   [][]byte
	entries []uint64 // a key in the upper half, and a place in parts in the lower
}

// AddPart files a part under some keys. ReadPart gives back its line and the rest.
func AddPart[T any](b *Builder, keys []Key, line T, rest []byte) {
	for _, key := range keys {
		b.entries = append(b.entries, uint64(key)<<32|uint64(len(b.parts)))
	}
	b.parts = append(b.parts, partOf(line, rest))
}

func partOf[T any](line T, rest []byte) []byte {
	first, _ := json.Marshal(line) // fails only for types that JSON lacks
	return withChecksum(slices.Concat(first, []byte("\n"), rest))
}

func withChecksum(data []byte) []byte {
	return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// Finish returns all the parts by their numbers. It fills in what the head says of them.
func (b *Builder) Finish(head Head) [][]byte {
	slices.Sort(b.entries)
	b.entries = slices.Compact(b.entries)
	shards := make([][]byte, (len(b.entries)+entriesPerShard-1)/entriesPerShard)
	for _, entry := range b.entries {
		key := Key(entry >> 32)
		shard := &shards[key.shard(len(shards))]
		*shard = binary.BigEndian.AppendUint32(*shard, uint32(key))
		*shard = binary.AppendUvarint(*shard, uint64(uint32(entry)))
	}
	for i := range shards {
		shards[i] = withChecksum(shards[i])
	}
	others := slices.Concat(shards, b.parts)
	digest := sha256.New()
	for _, part := range others {
		digest.Write(part)
	}
	head.Version = Version
	head.Shards = len(shards)
	head.Digest = digest.Sum(nil)
	return slices.Insert(others, 0, partOf(head, nil))
}
