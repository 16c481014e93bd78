package sfnt

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Why a font can't be edited. Test for them with errors.Is.
var (
	ErrWOFF2       = errors.New("the WOFF2 format cannot carry a DSIG table")
	ErrEOT         = errors.New("an EOT file is never changed; sign the .ttf it was made from, and convert it again")
	ErrNeedsRepair = errors.New("the font fails a check and must be repaired first")
)

// WithDSIG returns the font with table as its only DSIG, or with none if table
// is nil. No other table changes, but for head's checksumAdjustment.
//
// A collection gets its DSIG last, under a version 2 header, and loses those
// inside its members; without a DSIG it gets a version 1 header.
//
// Wrong checksums stay wrong. Any other failed check is an error, since moving
// tables about in such a file could lose data.
func (f *Font) WithDSIG(table []byte) (*Font, error) {
	if err := f.CheckWithDSIG(); err != nil {
		return nil, err
	}
	directories := make([][]Table, len(f.members))
	for i, m := range f.members {
		directories[i] = slices.DeleteFunc(slices.Clone(m.Tables), func(t Table) bool { return t.Tag == tagDSIG })
	}
	return f.rewrite(directories, table, f.missingPadding())
}

// CheckWithDSIG returns the error with which [Font.WithDSIG] would refuse the
// font, without copying it.
func (f *Font) CheckWithDSIG() error {
	if f.format == WOFF2 {
		return ErrWOFF2
	}
	if f.format == EOT {
		return ErrEOT
	}
	for _, x := range f.findings {
		if x.Check != TableChecksums && x.Check != FileChecksum {
			return fmt.Errorf("%w (%s)", ErrNeedsRepair, x)
		}
	}
	return nil
}

// Padded returns the font with its last table padded to four bytes, which some
// old tools leave undone and Font Validator asks of a signed font. No table and
// no checksum changes, but a signature that the font has no longer holds.
//
// Only a single font can come back changed: the font in a WOFF is always padded,
// and [Font.WithDSIG] pads a collection.
func (f *Font) Padded() (*Font, error) {
	missing := f.missingPadding()
	if f.format != Single || missing == 0 {
		return f, nil
	}
	return parseSFNT(slices.Concat(f.data, make([]byte, missing)))
}

// Repair returns the font with every finding mended and the content of every
// table kept. It fails with [Font.Damage] where data is missing.
//
// Of several DSIG tables, it keeps the longest that has a DSIG header. Repair
// makes a wrong table checksum agree with the table, which hides real damage if
// the table was the one at fault.
func (f *Font) Repair() (*Font, error) {
	if f.damage != nil {
		return nil, f.damage
	}
	if len(f.findings) == 0 {
		return f, nil
	}
	if f.format == EOT {
		return nil, ErrEOT
	}
	directories := make([][]Table, len(f.members))
	for i, m := range f.members {
		tables := sortedByTag(m.Tables)
		best := f.bestDSIG(tables)
		for n := range tables {
			if tables[n].Tag == tagDSIG {
				tables[n] = best
			}
			tables[n].Checksum = tables[n].Computed
		}
		directories[i] = slices.CompactFunc(tables, func(a, b Table) bool { return a.Tag == b.Tag })
	}
	var collectionDSIG []byte
	if f.header.dsig.Tag == tagDSIG {
		collectionDSIG = f.Data(f.header.dsig)
	}
	repaired, err := f.rewrite(directories, collectionDSIG, 0)
	if err != nil || !f.SignedUnderVersion1() {
		return repaired, err
	}
	be.PutUint32(repaired.data[4:], ttcVersion1) // the signature covers the version
	return parseSFNT(repaired.data)
}

func (f *Font) bestDSIG(tables []Table) Table {
	var best Table
	bestRank := int64(-1)
	for _, t := range tables {
		if t.Tag != tagDSIG {
			continue
		}
		var rank int64
		if data := f.Data(t); len(data) >= 4 && be.Uint32(data) == 1 {
			rank = int64(t.Length)
		}
		if rank > bestRank {
			best, bestRank = t, rank
		}
	}
	return best
}

func sortedByTag(tables []Table) []Table {
	tables = slices.Clone(tables)
	slices.SortStableFunc(tables, func(a, b Table) int { return strings.Compare(a.Tag, b.Tag) })
	return tables
}

// missingPadding is how much padding a single font's last table lacks.
func (f *Font) missingPadding() int64 {
	size := int64(len(f.data))
	dsig, hasDSIG := f.DSIG()
	dsigIsLast := hasDSIG && padded(dsig.span().end()) >= size
	if f.format == Collection || dsigIsLast {
		return 0
	}
	return padded(size) - size
}
