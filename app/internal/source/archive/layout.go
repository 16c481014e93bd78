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
		r.next = next
		next = r.offset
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
	length := localLength + h.nameLength().get() + h.extraLength().get()
	switch {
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

	if !bytes.Equal(name, r.rawName) {
		return twoNames(r.name, z.decode(name))
	}
	if !r.agreesWith(h, extra) {
		return ambiguous("the header of %s disagrees with the directory", r.name)
	}
	if err := r.checkExtras(extra); err != nil {
		return err
	}

	const longestDescriptor = 24
	gap := r.next - r.data - r.packed
	switch {
	case r.hasDescriptor() && gap <= longestDescriptor:
		return z.checkDescriptor(r, gap, hasExtra(extra, extraZip64))
	case gap > 0:
		return ambiguous("data that its directory leaves out follows %s", r.name)
	}
	return nil
}

// agreesWith reports whether a local header describes the same data as the directory.
func (r *record) agreesWith(local header, extra []byte) bool {
	heeded := int64(flagsEncrypted | flagDescriptor | flagPatch)
	if !isASCII(r.rawName) {
		heeded |= flagUTF8
	}
	if local.flags().get()&heeded != r.flags().get()&heeded || local.method().get() != r.method().get() {
		return false
	}
	size, packed := local.size(), local.packed()
	if !widen(extra, &size, &packed) {
		return false
	}
	agrees := func(f field, want int64) bool { return f.get() == want || r.hasDescriptor() && f.get() == 0 }
	return agrees(size, r.size) && agrees(packed, r.packed) && agrees(local.crc(), r.crc().get())
}

// checkDescriptor checks the CRC and sizes that follow an entry's data. They
// may have a signature before them, and the sizes may be of 32 or 64 bits.
func (z *Zip) checkDescriptor(r *record, length int64, zip64 bool) error {
	data, err := z.bytesAt(r.next-length, length)
	if err != nil {
		return err
	}
	const crcLength, narrow, wide = 4, 4, 8
	data, signed := bytes.CutPrefix(data, []byte(descriptorMark))
	width := (len(data) - crcLength) / 2
	if len(data) != crcLength+2*narrow && len(data) != crcLength+2*wide ||
		field(data[:crcLength]).get() != r.crc().get() ||
		field(data[crcLength:][:width]).get() != r.packed ||
		field(data[crcLength+width:]).get() != r.size {
		return ambiguous("the sizes after %s disagree with the directory", r.name)
	}
	// A program that reads from the start finds the end of stored data by the
	// signature, and expects wide sizes after a zip64 header. If it reads too far,
	// it takes what looks like a header there for the next entry.
	if !signed && r.method().get() == stored || zip64 && width == narrow {
		return ambiguous("it is unclear where %s ends", r.name)
	}
	return nil
}
