package sfnt

import (
	"errors"
	"slices"
)

// WithoutDSIG returns the bytes that a signature covers, as pieces to be read
// in order: the file less its DSIG record and padded table, with offsets, the
// table count and the search fields brought into line. For a collection the
// header's DSIG fields are zeroed instead. Large pieces are not copied.
//
// checksumAdjustment is recomputed, unless zeroAdjustment asks for the zero
// that the specification's 2002 edition hashed.
//
// Whatever else is in the file stays, faults included, so that any change to it
// shows in a digest. To remove a signature, use [Font.WithDSIG].
func (f *Font) WithoutDSIG(zeroAdjustment bool) ([][]byte, error) {
	dsig, ok := f.DSIG()
	if !ok {
		return nil, errors.New("the font has no DSIG table")
	}
	front := f.members[0].directory().end()
	if f.format == Collection {
		front = f.header.size
	}
	size := int64(len(f.data))
	cut := span{int64(dsig.Offset), padded(int64(dsig.Length))}
	if dsig.CutOff || cut.start < front {
		return nil, errors.New("the DSIG table lies outside the file's tables")
	}
	resume := min(cut.end(), size)
	kept := []span{{front, cut.start - front}, {resume, size - resume}}
	if f.format == Collection {
		return [][]byte{f.data[:front-ttcDSIGFieldsSize], make([]byte, ttcDSIGFieldsSize), kept[0].in(f.data), kept[1].in(f.data)}, nil
	}

	field, ok := f.adjustment()
	at := slices.IndexFunc(kept, func(s span) bool { return s.start <= field.start && field.end() <= s.end() })
	if !ok || at < 0 {
		return nil, errors.New(`the font header (table "head") is missing or out of place`)
	}
	around := kept[at]
	kept = slices.Replace(kept, at, at+1, span{around.start, field.start - around.start}, field, span{field.end(), around.end() - field.end()})

	directory := f.directoryWithout(dsig)
	adjustment := make([]byte, 4)
	pieces := [][]byte{directory}
	sum := checksum(directory)
	offset := int64(len(directory))
	for i, s := range kept {
		if i == at+1 {
			pieces = append(pieces, adjustment)
		} else {
			pieces = append(pieces, s.in(f.data))
			sum += f.sums.movedTo(s, offset)
		}
		offset += s.length
	}
	if !zeroAdjustment {
		be.PutUint32(adjustment, fileChecksum-sum)
	}
	return pieces, nil
}

// directoryWithout returns a single font's directory as it was before dsig was
// added.
func (f *Font) directoryWithout(dsig Table) []byte {
	member := f.members[0]
	at := slices.Index(member.Tables, dsig)
	tables := slices.Delete(slices.Clone(member.Tables), at, at+1)
	for i := range tables {
		if tables[i].Offset > dsig.Offset {
			tables[i].Offset -= uint32(padded(int64(dsig.Length)))
		}
		tables[i].Offset -= recordSize
	}
	return appendDirectory(make([]byte, 0, directorySize(len(tables))), member.version, tables)
}
