package archive

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
)

var errPrefix = errors.New("the zip has other data before it, as a self-extracting program does")

// checkLayout makes sure that a program that reads the zip from its start, and
// never sees the directory, finds the same entries and no others.
func (z *Zip) checkLayout() error {
	z.stored = slices.Clone(z.entries)
	slices.SortFunc(z.stored, func(a, b *record) int { return cmp.Compare(a.offset, b.offset) })
	next := z.end.offset
	for _, r := range slices.Backward(z.stored) {
		r.next, next = next, r.offset
		if r.offset+localLength+r.packed > r.next {
			return overlap(r)
		}
	}
	if next > 0 {
		first, err := z.bytesAt(0, markLength)
		switch {
		case err != nil:
			return err
		case !Sniff(first):
			return errPrefix
		case next != markLength || string(first) != descriptorMark && string(first) != unsplitMark:
			return ambiguous("it starts with data that its directory leaves out")
		}
	}
	for _, r := range z.stored {
		if err := z.checkLocal(r); err != nil {
			return err
		}
	}
	return nil
}

func overlap(r *record) error { return ambiguous("%s overlaps what follows it", r.name) }

// readLocal returns an entry's local header, with its name and extra fields.
func (z *Zip) readLocal(r *record) ([]byte, error) {
	// One read is enough for nearly every header, and reads are slow in a browser.
	const usualExtra = 64
	room := r.next - r.packed - r.offset
	local, err := z.bytesAt(r.offset, min(room, localLength+int64(len(r.rawName))+usualExtra))
	if err != nil {
		return nil, err
	}
	if string(local[:markLength]) != localMark {
		return nil, damaged("%s is not where its directory says", r.name)
	}
	h := localHeader(local)
	switch length := localLength + h.nameLength().get() + h.extraLength().get(); {
	case length > room:
		return nil, overlap(r)
	case length > int64(len(local)):
		return z.bytesAt(r.offset, length)
	default:
		return local[:length], nil
	}
}

func (z *Zip) checkLocal(r *record) error {
	local, err := z.readLocal(r)
	if err != nil {
		return err
	}
	r.data = r.offset + int64(len(local))
	h := localHeader(local)
	name, extra := h.split(local[localLength:])

	heeded := int64(flagsEncrypted | flagDescriptor | flagPatch)
	if !isASCII(name) {
		heeded |= flagUTF8
	}
	described := h.flags().get()&flagDescriptor != 0
	agrees := func(f field, want int64) bool { return f.get() == want || described && f.get() == 0 }
	size, packed := h.size(), h.packed()
	if !bytes.Equal(name, r.rawName) || !r.sameUnicodePaths(extra) ||
		(h.flags().get()^r.flags().get())&heeded != 0 || h.method().get() != r.method().get() ||
		!widen(extra, &size, &packed) || !agrees(size, r.size) || !agrees(packed, r.packed) || !agrees(h.crc(), r.crc().get()) {
		return ambiguous("the header of %s disagrees with the directory", r.name)
	}
	if err := r.claimExtras(extra); err != nil {
		return err
	}

	const longestDescriptor = 24
	switch gap := r.next - r.data - r.packed; {
	case described && gap <= longestDescriptor:
		return z.checkDescriptor(r, gap)
	case gap > 0:
		return ambiguous("data that its directory leaves out follows %s", r.name)
	}
	return nil
}

// checkDescriptor checks the CRC and sizes that follow an entry's data. They
// may have a signature before them, and the sizes may be of 32 or 64 bits.
func (z *Zip) checkDescriptor(r *record, length int64) error {
	data, err := z.bytesAt(r.next-length, length)
	if err != nil {
		return err
	}
	if length%8 == 0 {
		data = bytes.TrimPrefix(data, []byte(descriptorMark))
	}
	if d, width := field(data), (len(data)-4)/2; len(d) != 12 && len(d) != 20 ||
		d[:4].get() != r.crc().get() || d[4:4+width].get() != r.packed || d[4+width:].get() != r.size {
		return ambiguous("the sizes after %s disagree with the directory", r.name)
	}
	return nil
}
