package sfnt

import (
	"fmt"
	"slices"
)

// piece is a directory or a table on its way into a new file.
type piece struct {
	region           // where it was
	content []byte   // of a table
	records []*Table // that point at a table
	members []int    // that use a directory
	offset  int64    // where it goes
}

// pieces lists what the new file holds, in the order of the old one.
func (f *Font) pieces(directories [][]Table) []*piece {
	var all []*piece
	for i, tables := range directories {
		all = append(all, &piece{region: region{f.members[i].directory(), directoryRegion, i, ""}, members: []int{i}})
		for n := range tables {
			t := &tables[n]
			all = append(all, &piece{region: region{t.span(), tableRegion, i, t.Tag}, content: f.Data(*t), records: []*Table{t}})
		}
	}
	if f.format != Collection {
		// The directory stays first, even before an empty table at offset 0.
		slices.SortStableFunc(all[1:], func(a, b *piece) int { return compareRegions(a.region, b.region) })
		return all
	}
	slices.SortFunc(all, func(a, b *piece) int { return compareRegions(a.region, b.region) })
	shared := all[:1]
	for _, p := range all[1:] {
		if last := shared[len(shared)-1]; last.span == p.span && last.kind == p.kind {
			last.records = append(last.records, p.records...)
			last.members = append(last.members, p.members...)
		} else {
			shared = append(shared, p)
		}
	}
	return shared
}

// rewrite lays the file out afresh, with the given records for each member and
// with dsig added unless it is nil. A sound font comes out as it went in.
//
// When the last table is to stay short of its padding, the DSIG goes before it,
// so that removing the DSIG gives the original file back.
func (f *Font) rewrite(directories [][]Table, dsig []byte, missingPadding int64) (*Font, error) {
	dsigPiece := &piece{region: region{kind: tableRegion}, content: dsig}
	pieces := f.pieces(directories)
	record := Table{Tag: tagDSIG, Length: uint32(len(dsig)), Checksum: checksum(dsig)}
	if dsig != nil {
		dsigPiece.records = []*Table{&record}
		pieces = slices.Insert(pieces, len(pieces)-int(min(missingPadding, 1)), dsigPiece)
	}
	inDirectory := dsig != nil && f.format != Collection

	var size int64
	version := uint32(ttcVersion1)
	if f.format == Collection {
		if dsig != nil {
			version = ttcVersion2
		}
		size = ttcSize(version, len(f.members))
	}
	for _, p := range pieces {
		p.offset = size
		size += padded(int64(len(p.content)))
		if p.kind == directoryRegion {
			size += directorySize(len(directories[p.member]))
			if inDirectory {
				size += recordSize
			}
		}
		for _, t := range p.records {
			t.Offset = uint32(p.offset)
		}
	}
	if size > MaxFileSize {
		return nil, fmt.Errorf("the font would grow past the limit of %d MB", MaxFileSize>>20)
	}
	if inDirectory {
		directories[0] = sortedByTag(append(directories[0], record))
	}

	out := make([]byte, size)
	if f.format == Collection {
		writeTTCHeader(out, version, len(f.members), record)
	}
	for _, p := range pieces {
		copy(out[p.offset:], p.content)
		if p.kind == directoryRegion {
			appendDirectory(out[p.offset:p.offset], f.members[p.member].version, directories[p.member])
		}
		for _, member := range p.members {
			if f.format == Collection {
				be.PutUint32(out[ttcHeaderSize+4*member:], uint32(p.offset))
			}
		}
	}
	out = out[:size-missingPadding]
	if head, ok := (Member{Tables: directories[0]}).find(tagHead); ok && f.format != Collection {
		setAdjustment(out, head)
	}
	font, err := parseSFNT(out)
	if err == nil && f.format == WOFF {
		font.format, font.woff = WOFF, f.woff
	}
	return font, err
}

// writeTTCHeader writes all but the member offsets. The DSIG's length counts
// its padding, so that it ends where the file does.
func writeTTCHeader(out []byte, version uint32, members int, dsig Table) {
	copy(out, tagCollection)
	be.PutUint32(out[4:], version)
	be.PutUint32(out[8:], uint32(members))
	if version == ttcVersion2 {
		fields := out[ttcSize(ttcVersion1, members):]
		copy(fields, tagDSIG)
		be.PutUint32(fields[4:], uint32(padded(int64(dsig.Length))))
		be.PutUint32(fields[8:], dsig.Offset)
	}
}

func setAdjustment(file []byte, head Table) {
	field := file[head.Offset+headAdjustment:]
	be.PutUint32(field, 0)
	be.PutUint32(field, fileChecksum-checksum(file))
}
