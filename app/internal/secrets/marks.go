package secrets

import "encoding/binary"

const (
	// shortestMark is how many bytes of a mark go into its hash.
	shortestMark = 4
	longestMark  = 32
)

// marks finds any of some strings in one pass. At each byte it looks a hash of
// the next four up in a table, which is several times as fast as searching for
// each string in turn.
type marks struct {
	all    []string
	hashes [1 << 14]bool
}

func newMarks(all []string) *marks {
	m := &marks{all: all}
	for _, mark := range all {
		m.hashes[hashOf(binary.LittleEndian.Uint32([]byte(mark)))] = true
	}
	return m
}

func hashOf(four uint32) uint32 { return four * 0x9E3779B1 >> 18 }

// find returns the first mark's offset and its index, or -1 twice.
func (m *marks) find(data []byte) (at, index int) {
	for at = 0; at+shortestMark <= len(data); at++ {
		at += m.skippable(data[at:])
		if !m.hashes[hashOf(binary.LittleEndian.Uint32(data[at:]))] {
			continue
		}
		for i, mark := range m.all {
			if data[at] == mark[0] && startsWith(data[at:], mark) {
				return at, i
			}
		}
	}
	return -1, -1
}

// skippable returns how many bytes surely start no mark. It tries four offsets in
// each step, and leaves at least shortestMark bytes.
func (m *marks) skippable(data []byte) int {
	rest := data
	for len(rest) >= 8 {
		eight := binary.LittleEndian.Uint64(rest)
		if m.hashes[hashOf(uint32(eight))] || m.hashes[hashOf(uint32(eight>>8))] ||
			m.hashes[hashOf(uint32(eight>>16))] || m.hashes[hashOf(uint32(eight>>24))] {
			break
		}
		rest = rest[4:]
	}
	return len(data) - len(rest)
}

func startsWith(data []byte, mark string) bool {
	return len(data) >= len(mark) && string(data[:len(mark)]) == mark
}
