package compare

import "hash/maphash"

// mark is a hash that stands for some part of a glyph. Its seed is new in each run,
// so no font can be made to have another's marks.
type mark uint64

var seed = maphash.MakeSeed()

func markOfBytes(data []byte) mark { return mark(maphash.Bytes(seed, data)) }

// with returns the mark of what m stands for, followed by some numbers.
func (m mark) with(numbers ...int) mark {
	for _, number := range numbers {
		m = m.and(mark(number))
	}
	return m
}

// and returns the mark of what m stands for, followed by what next does.
func (m mark) and(next mark) mark { return mark(maphash.Comparable(seed, [2]mark{m, next})) }
