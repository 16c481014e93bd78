package sfnt

import (
	"errors"
	"fmt"
	"math/bits"
)

// ttcHeader is the header of a collection, less its member offsets.
type ttcHeader struct {
	version uint32
	size    int64
	dsig    Table // zero if there is none
}

const (
	ttcVersion1 = 0x00010000
	ttcVersion2 = 0x00020000
)

func ttcSize(version uint32, members int) int64 {
	size := ttcHeaderSize + 4*int64(members)
	if version == ttcVersion2 {
		size += ttcDSIGFieldsSize
	}
	return size
}

// searchFields are searchRange, entrySelector and rangeShift.
type searchFields [3]uint16

func searchFieldsFor(numTables int) searchFields {
	selector := max(bits.Len(uint(numTables))-1, 0)
	searchRange := recordSize << selector
	return searchFields{uint16(searchRange), uint16(selector), uint16(recordSize*numTables - searchRange)}
}

func directorySize(numTables int) int64 {
	return directoryHeaderSize + recordSize*int64(numTables)
}

// isSFNTVersion reports whether four bytes can start a font, counting the two
// versions that only Apple's fonts use.
func isSFNTVersion(magic string) bool {
	return magic == "\x00\x01\x00\x00" || magic == "OTTO" || magic == "true" || magic == "typ1"
}

// parseSFNT reads and checks an uncompressed font or collection.
func parseSFNT(data []byte) (*Font, error) {
	f := &Font{format: Single, data: data}
	if string(data[:4]) == tagCollection {
		if err := f.readCollection(); err != nil {
			return nil, err
		}
	} else {
		member, err := readDirectory(data, 0)
		if err != nil {
			return nil, err
		}
		f.members = []Member{member}
	}
	f.sums = newChecksums(data)
	f.computeChecksums()
	f.check()
	return f, nil
}

func (f *Font) readCollection() error {
	errCut := errors.New("the file is cut off inside the collection's header")
	if len(f.data) < ttcHeaderSize {
		return errCut
	}
	version := be.Uint32(f.data[4:])
	count := be.Uint32(f.data[8:])
	switch {
	case version != ttcVersion1 && version != ttcVersion2:
		return fmt.Errorf("the collection's header has the unknown version %#08x", version)
	case count == 0:
		return errors.New("the collection's header lists no fonts")
	case count > maxMembers:
		return fmt.Errorf("the collection's header lists %d fonts; the limit is %d", count, maxMembers)
	}
	f.format = Collection
	f.header = ttcHeader{version: version, size: ttcSize(version, int(count))}
	// No table directory starts with "DSIG", so the fields can't be mistaken.
	fieldsAt := ttcSize(ttcVersion1, int(count))
	signed := string(span{fieldsAt, 4}.in(f.data)) == tagDSIG
	if signed {
		f.header.size = fieldsAt + ttcDSIGFieldsSize
	}
	header := span{0, f.header.size}.in(f.data)
	if header == nil {
		return errCut
	}
	fields := header[fieldsAt:]
	if signed {
		dsig := Table{Tag: tagDSIG, Length: be.Uint32(fields[4:]), Offset: be.Uint32(fields[8:])}
		dsig.CutOff = f.Data(dsig) == nil
		f.header.dsig = dsig
	}
	records := 0
	for i := range int(count) {
		member, err := readDirectory(f.data, int64(be.Uint32(header[ttcHeaderSize+4*i:])))
		if err != nil {
			return fmt.Errorf("the collection's header counts %d fonts, but font %d is not there: %w", count, i+1, err)
		}
		records += len(member.Tables)
		if records > maxRecords {
			return fmt.Errorf("the collection has more than the limit of %d table records", maxRecords)
		}
		f.members = append(f.members, member)
	}
	return nil
}

func readDirectory(data []byte, offset int64) (Member, error) {
	errCut := errors.New("the file ends before the table directory does")
	header := span{offset, directoryHeaderSize}.in(data)
	if header == nil {
		return Member{}, errCut
	}
	if !isSFNTVersion(string(header[:4])) {
		return Member{}, fmt.Errorf("there is no table directory at offset %d", offset)
	}
	count := int(be.Uint16(header[4:]))
	if err := checkTableCount(count); err != nil {
		return Member{}, err
	}
	directory := span{offset, directorySize(count)}.in(data)
	if directory == nil {
		return Member{}, errCut
	}
	member := Member{
		Tables:  make([]Table, count),
		offset:  offset,
		version: be.Uint32(header),
		search:  searchFields{be.Uint16(header[6:]), be.Uint16(header[8:]), be.Uint16(header[10:])},
	}
	for i := range member.Tables {
		record := directory[directorySize(i):]
		member.Tables[i] = Table{
			Tag:      string(record[:4]),
			Checksum: be.Uint32(record[4:]),
			Offset:   be.Uint32(record[8:]),
			Length:   be.Uint32(record[12:]),
		}
	}
	return member, nil
}

func checkTableCount(count int) error {
	switch {
	case count == 0:
		return errors.New("the table directory lists no tables")
	case count > maxTables:
		return fmt.Errorf("the table directory lists %d tables; the limit is %d", count, maxTables)
	}
	return nil
}

// appendDirectory appends a table directory, with search fields to match.
func appendDirectory(out []byte, version uint32, tables []Table) []byte {
	out = be.AppendUint32(out, version)
	out = be.AppendUint16(out, uint16(len(tables)))
	for _, field := range searchFieldsFor(len(tables)) {
		out = be.AppendUint16(out, field)
	}
	for _, t := range tables {
		out = append(out, t.Tag...)
		out = be.AppendUint32(out, t.Checksum)
		out = be.AppendUint32(out, t.Offset)
		out = be.AppendUint32(out, t.Length)
	}
	return out
}
