package sfnt

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fontseal/fontseal/internal/text"
)

// Check names one of the ten conditions that a font must meet to be signed.
type Check string

// The ten checks.
const (
	HeadMagic      Check = "head-magic"
	SearchFields   Check = "search-fields"
	TagOrder       Check = "tag-order"
	Alignment      Check = "alignment"
	FirstTable     Check = "first-table"
	Spacing        Check = "spacing"
	Padding        Check = "padding"
	Bounds         Check = "bounds"
	TableChecksums Check = "table-checksums"
	FileChecksum   Check = "file-checksum"
)

type checkEntry struct {
	check       Check
	description string
	remedy      string
}

var checkTable = []checkEntry{
	{HeadMagic, "The font header has its magic number", ""},
	{SearchFields, "The directory's search fields match its size", "Recompute the directory's search fields"},
	{TagOrder, "Tables are listed in order, each once", "Sort the directory and drop duplicate entries"},
	{Alignment, "Tables start on four-byte boundaries", "Move tables to four-byte boundaries"},
	{FirstTable, "The first table follows the directory", "Close the gap after the directory"},
	{Spacing, "There are no gaps, overlaps or stray bytes", "Drop bytes that belong to no table"},
	{Padding, "The padding between tables is zero", "Set the padding to zero"},
	{Bounds, "Every table ends within the file", ""},
	{TableChecksums, "Each table matches its checksum", "Rewrite the checksum to match the table as it is now"},
	{FileChecksum, "The file matches its checksum", "Recompute the file's checksum"},
}

// Checks returns the ten checks in the specification's order.
func Checks() []Check {
	checks := make([]Check, len(checkTable))
	for i, entry := range checkTable {
		checks[i] = entry.check
	}
	return checks
}

func (c Check) index() int {
	return slices.IndexFunc(checkTable, func(e checkEntry) bool { return e.check == c })
}

// Description says in a short sentence what holds when the check passes.
func (c Check) Description() string {
	if i := c.index(); i >= 0 {
		return checkTable[i].description
	}
	return string(c)
}

// Finding is one failure of a check. Its text, but for Table, is printable ASCII.
type Finding struct {
	Check    Check
	Place    string
	Found    string
	Expected string
	Remedy   string // what Repair does about it; empty if the font can't be repaired
	Table    string // the tag of the table with a wrong checksum, as the file has it
	Offset   int64  // where in the (unpacked) file the fault lies
}

// String gives the place, what was found and what was expected.
func (f Finding) String() string {
	return fmt.Sprintf("%s: found %s, expected %s", f.Place, f.Found, f.Expected)
}

// Findings returns the failures of the ten checks, in the order of [Checks] and
// at most 64 for each. The checks do not apply to a WOFF2, which has none.
func (f *Font) Findings() []Finding { return f.findings }

// checker collects findings.
type checker struct {
	*Font
	counts map[Check]int
}

// fail records a finding and returns it. describe is called only for those that
// are kept.
func (c *checker) fail(check Check, offset int64, describe func() (place, found, expected string)) *Finding {
	c.counts[check]++
	if c.counts[check] > maxFindings {
		return new(Finding)
	}
	place, found, expected := describe()
	c.findings = append(c.findings, Finding{Check: check, Place: place, Found: found, Expected: expected, Offset: offset})
	return &c.findings[len(c.findings)-1]
}

// place names a part of a member for a finding.
func (f *Font) place(member int, what string) string {
	if f.format == Collection && member >= 0 {
		return fmt.Sprintf("font %d, %s", member+1, what)
	}
	return what
}

func tableName(tag string) string { return "table " + strconv.QuoteToASCII(tag) }

func byteCount(n int64) string { return text.Count(int(n), "byte") }

func hex32(v uint32) string { return fmt.Sprintf("0x%08X", v) }

func (f *Font) check() {
	c := &checker{f, map[Check]int{}}
	for i, m := range f.members {
		c.checkHead(i, m)
		c.checkDirectory(i, m)
	}
	c.checkLayout()
	c.checkFileChecksum()
	if len(f.findings) == 0 {
		return
	}
	slices.SortStableFunc(f.findings, func(a, b Finding) int { return a.Check.index() - b.Check.index() })
	f.damage = f.diagnose()
	if f.damage == nil {
		for i := range f.findings {
			f.findings[i].Remedy = checkTable[f.findings[i].Check.index()].remedy
		}
	}
}

func (f *Font) fails(check Check) bool {
	return slices.ContainsFunc(f.findings, func(x Finding) bool { return x.Check == check })
}

func (c *checker) checkHead(i int, m Member) {
	head, ok := m.find(tagHead)
	var found string
	data := c.Data(head)
	switch {
	case !ok:
		found = "no such table"
	case len(data) < headMinSize:
		found = "too few bytes to hold it"
	case be.Uint32(data[headMagicAt:]) != headMagic:
		found = hex32(be.Uint32(data[headMagicAt:]))
	default:
		return
	}
	c.fail(HeadMagic, int64(head.Offset), func() (string, string, string) {
		return c.place(i, tableName(tagHead)+", magicNumber"), found, hex32(headMagic)
	})
}

func (c *checker) checkDirectory(i int, m Member) {
	want := searchFieldsFor(len(m.Tables))
	for field, name := range []string{"searchRange", "entrySelector", "rangeShift"} {
		if m.search[field] != want[field] {
			c.fail(SearchFields, m.offset, func() (string, string, string) {
				return c.place(i, "directory, "+name), fmt.Sprint(m.search[field]), fmt.Sprint(want[field])
			})
		}
	}
	for n, t := range m.Tables {
		if n > 0 && t.Tag <= m.Tables[n-1].Tag {
			c.fail(TagOrder, m.offset+directorySize(n), func() (string, string, string) {
				place := c.place(i, fmt.Sprintf("directory, record %d", n+1))
				previous := m.Tables[n-1].Tag
				if t.Tag == previous {
					return place, tableName(t.Tag) + " again", "each table once"
				}
				return place, tableName(t.Tag), "a tag after " + strconv.QuoteToASCII(previous)
			})
		}
		if !t.CutOff && !t.Intact() {
			c.fail(TableChecksums, int64(t.Offset), func() (string, string, string) {
				return c.place(i, tableName(t.Tag)+", checksum"), hex32(t.Checksum), hex32(t.Computed)
			}).Table = t.Tag
		}
	}
}

// checkFileChecksum passes a collection, where the specification has readers
// ignore checksumAdjustment.
func (c *checker) checkFileChecksum() {
	at, ok := c.adjustment()
	if !ok {
		return
	}
	rest := c.sums.of(span{0, int64(len(c.data))}) - c.sums.movedTo(at, at.start)
	if found, want := be.Uint32(at.in(c.data)), fileChecksum-rest; found != want {
		c.fail(FileChecksum, at.start, func() (string, string, string) {
			return tableName(tagHead) + ", checksumAdjustment", hex32(found), hex32(want)
		})
	}
}
