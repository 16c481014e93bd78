package compare

import "hash/maphash"

// digest is a hash that stands for some part of a font. Its seed is new in each run,
// so no font can be made to have another's digests.
type digest uint64

var seed = maphash.MakeSeed()

func digestOf(data []byte) digest { return digest(maphash.Bytes(seed, data)) }

// with returns the digest of what d stands for, followed by some numbers.
func (d digest) with(numbers ...int) digest {
	for _, number := range numbers {
		d = d.and(digest(number))
	}
	return d
}

// and returns the digest of what d stands for, followed by what next does.
func (d digest) and(next digest) digest { return digest(maphash.Comparable(seed, [2]digest{d, next})) }
