package sfnt

import (
	"sync"
)

// lanes holds the sum of the bytes at each position modulo four. A checksum of
// any alignment follows from it.
type lanes [4]uint32

// blockSize is the distance between stored running sums. It must stay at or
// below 2048, or the 16-bit counters in addBlock overflow.
const blockSize = 1024

// blocksPerTask is how much of a large file one goroutine sums: 2 MB.
const blocksPerTask = 2048

// checksums answers for any range of a file in constant time, after one pass
// over it. Thousands of members with overlapping tables thus cost no more than
// their records.
type checksums struct {
	data    []byte
	running []lanes // running[i] covers data[:i*blockSize]
}

func newChecksums(data []byte) checksums {
	running := make([]lanes, len(data)/blockSize+1)
	sumBlocks := func(first int) {
		for i := first; i < min(first+blocksPerTask, len(running)); i++ {
			running[i] = lanes{}.addBlock(data[(i-1)*blockSize : i*blockSize])
		}
	}
	var tasks sync.WaitGroup
	for first := 1 + blocksPerTask; first < len(running); first += blocksPerTask {
		tasks.Go(func() { sumBlocks(first) })
	}
	sumBlocks(1)
	tasks.Wait()
	for i := 1; i < len(running); i++ {
		for lane, sum := range running[i-1] {
			running[i][lane] += sum
		}
	}
	return checksums{data, running}
}

// addBlock adds at most blockSize bytes that start on a four-byte boundary. It
// reads eight bytes at a time, summing the even and the odd ones in 16-bit
// counters side by side.
func (l lanes) addBlock(b []byte) lanes {
	const evenBytes = 0x00FF00FF00FF00FF
	var even, odd uint64
	for ; len(b) >= 32; b = b[32:] {
		w := le.Uint64(b)
		x := le.Uint64(b[8:])
		y := le.Uint64(b[16:])
		z := le.Uint64(b[24:])
		even += w&evenBytes + x&evenBytes + y&evenBytes + z&evenBytes
		odd += w>>8&evenBytes + x>>8&evenBytes + y>>8&evenBytes + z>>8&evenBytes
	}
	l[0] += uint32(even&0xFFFF + even>>32&0xFFFF)
	l[1] += uint32(odd&0xFFFF + odd>>32&0xFFFF)
	l[2] += uint32(even>>16&0xFFFF + even>>48)
	l[3] += uint32(odd>>16&0xFFFF + odd>>48)
	for i, c := range b {
		l[i&3] += uint32(c)
	}
	return l
}

func (c checksums) upTo(end int64) lanes {
	block := end / blockSize
	return c.running[block].addBlock(c.data[block*blockSize : end])
}

// of returns the checksum of a span that lies within the file.
func (c checksums) of(s span) uint32 { return c.movedTo(s, 0) }

// movedTo returns what a span would add to the checksum of a file in which it
// stood at the given offset.
func (c checksums) movedTo(s span, offset int64) uint32 {
	before := c.upTo(s.start)
	after := c.upTo(s.end())
	var sum uint32
	for lane := range int64(4) {
		place := (lane - s.start + offset) & 3
		sum += (after[lane] - before[lane]) << (24 - 8*place)
	}
	return sum
}

func checksum(data []byte) uint32 {
	return newChecksums(data).of(span{0, int64(len(data))})
}

func (f *Font) computeChecksums() {
	for _, m := range f.members {
		for i := range m.Tables {
			t := &m.Tables[i]
			data := f.Data(*t)
			t.CutOff = data == nil
			if t.CutOff {
				continue
			}
			t.Computed = f.sums.of(t.span())
			// head is summed with checksumAdjustment as zero. In a collection
			// that field means nothing, and some tools sum it as it stands.
			summedAsItStands := f.format == Collection && t.Computed == t.Checksum
			if t.Tag == tagHead && len(data) >= headMinSize && !summedAsItStands {
				t.Computed -= be.Uint32(data[headAdjustment:])
			}
		}
	}
}

// adjustment returns the place of a single font's checksumAdjustment.
func (f *Font) adjustment() (span, bool) {
	head, ok := f.members[0].find(tagHead)
	ok = ok && f.format != Collection && len(f.Data(head)) >= headMinSize
	return span{int64(head.Offset) + headAdjustment, 4}, ok
}
