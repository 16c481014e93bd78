package sfnt

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// Damage returns nil if the font is sound or Repair can make it so. Otherwise
// it says what is missing from the font, and names the likely cause.
func (f *Font) Damage() error { return f.damage }

func (f *Font) diagnose() error {
	if f.fails(Bounds) || f.fails(TableChecksums) {
		if err := f.textConversion(); err != nil {
			return err
		}
	}
	regions := f.regions()
	if f.fails(Bounds) {
		return fmt.Errorf("the file is %s shorter than its directory says; a download or copy was probably cut short", byteCount(f.shortfall(regions)))
	}
	if f.fails(HeadMagic) {
		return errors.New(`the font header (table "head") is missing or is not where the directory says`)
	}
	for _, test := range []func([]region) error{f.overlap, f.displacedData, f.conflictingTables} {
		if err := test(regions); err != nil {
			return err
		}
	}
	return nil
}

// shortfall is how far the regions reach past the end of the file. It is
// negative when there are bytes to spare.
func (f *Font) shortfall(regions []region) int64 {
	var end int64
	for _, r := range regions {
		end = max(end, r.end())
	}
	return end - int64(len(f.data))
}

// textConversion recognises a font that was handled as text, which Git and FTP
// do to files that are not marked as binary.
func (f *Font) textConversion() error {
	const (
		enough = 8 // so many of a pattern, with no exception, is no accident
		advice = " (Git or FTP treating it as text); get the original file again"
	)
	missing := f.shortfall(f.regions())
	size := int64(len(f.data))
	lf := bytes.Count(f.data, []byte("\n"))
	crlf := bytes.Count(f.data, []byte("\r\n"))
	switch {
	case missing > 0 && missing <= int64(lf) && missing*50 < size && crlf*enough <= int(missing) && f.fails(TableChecksums):
		return fmt.Errorf("the file lacks %s, probably because a line-ending conversion turned CR LF into LF"+advice, byteCount(missing))
	case missing < 0 && lf >= enough && crlf == lf:
		return errors.New("the tables have shifted, probably because a line-ending conversion turned LF into CR LF" + advice)
	case bytes.Count(f.data, []byte("\uFFFD")) > len(f.data)/100+enough:
		return errors.New("bytes were replaced, probably because the file was converted to UTF-8 text; get the original file again")
	}
	return nil
}

// overlap finds a table that shares some of its bytes with something else. Two
// tags for the very same bytes, as bitmap fonts have, lose nothing when copied.
func (f *Font) overlap(regions []region) error {
	reach := regions[0]
	for _, r := range regions[1:] {
		alias := r.span == reach.span && r.kind == reach.kind && (r.tag == tagDSIG) == (reach.tag == tagDSIG)
		if r.length > 0 && r.start < reach.end() && !alias {
			return fmt.Errorf("%s overlaps %s, so part of one has been overwritten", f.regionName(r), f.regionName(reach))
		}
		if r.end() >= reach.end() {
			reach = r
		}
	}
	return nil
}

// displacedData finds bytes that seem stray but that a checksum shows to be
// part of a table: its stated length is too short, or bytes were inserted ahead
// of it. Dropping them would lose font data.
func (f *Font) displacedData(regions []region) error {
	for i, m := range f.members {
		for _, t := range m.Tables {
			if t.Intact() || t.Tag == tagDSIG {
				continue
			}
			next := int64(len(f.data))
			at, _ := slices.BinarySearchFunc(regions, t.span().end(), func(r region, end int64) int { return int(r.start - end) })
			if at < len(regions) {
				next = regions[at].start
			}
			spare := next - padded(t.span().end())
			if spare <= 0 {
				continue
			}
			longer := span{int64(t.Offset), next - int64(t.Offset)}
			shifted := span{int64(t.Offset) + spare, int64(t.Length)}
			if f.sums.of(longer) == t.Checksum || f.sums.of(shifted) == t.Checksum {
				return fmt.Errorf("the data of %s is not where the directory says; bytes were inserted, or its length is wrong", f.place(i, tableName(t.Tag)))
			}
		}
	}
	return nil
}

// conflictingTables finds two tables with one tag, where a repair would have to
// choose which to throw away.
func (f *Font) conflictingTables([]region) error {
	if !f.fails(TagOrder) {
		return nil
	}
	budget := 2 * int64(len(f.data)) // bytes to compare, or members could multiply the work
	for i, m := range f.members {
		tables := sortedByTag(m.Tables)
		for n := 1; n < len(tables); n++ {
			a := tables[n-1]
			b := tables[n]
			if a.Tag != b.Tag || a.Tag == tagDSIG || a.span() == b.span() {
				continue
			}
			budget -= int64(a.Length)
			if budget < 0 || !bytes.Equal(f.Data(a), f.Data(b)) {
				return fmt.Errorf("there are two of %s, and no telling which is right", f.place(i, tableName(a.Tag)))
			}
		}
	}
	return nil
}
