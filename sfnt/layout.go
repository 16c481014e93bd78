package sfnt

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/internal/text"
)

type regionKind int

const (
	headerRegion regionKind = iota
	directoryRegion
	tableRegion
)

// region is a range of the file that something accounts for.
type region struct {
	span
	kind   regionKind
	member int // the first member that uses it, or -1 for the collection itself
	tag    string
}

// regions lists the parts of the file by offset. A range that the members of a
// collection share is listed once.
func (f *Font) regions() []region {
	var all []region
	if f.format == Collection {
		all = append(all, region{span{0, f.header.size}, headerRegion, -1, ""})
	}
	for i, m := range f.members {
		all = append(all, region{m.directory(), directoryRegion, i, ""})
		for _, t := range m.Tables {
			all = append(all, region{t.span(), tableRegion, i, t.Tag})
		}
	}
	slices.SortFunc(all, compareRegions)
	if f.format != Collection {
		return all
	}
	all = slices.CompactFunc(all, func(a, b region) bool { return a.span == b.span && a.kind == b.kind })
	// The file's own DSIG is shared with nothing: a member that pointed into it
	// would read bytes that no digest covers.
	if dsig, ok := f.DSIG(); ok {
		r := region{dsig.span(), tableRegion, -1, tagDSIG}
		at, _ := slices.BinarySearchFunc(all, r, compareRegions)
		all = slices.Insert(all, at, r)
	}
	return all
}

func compareRegions(a, b region) int {
	if a.start != b.start {
		return cmp.Compare(a.start, b.start)
	}
	return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.kind, b.kind), cmp.Compare(a.member, b.member))
}

func (f *Font) regionName(r region) string {
	switch r.kind {
	case headerRegion:
		return "the collection's header"
	case directoryRegion:
		return f.place(r.member, "the directory")
	default:
		return f.place(r.member, tableName(r.tag))
	}
}

// checkLayout runs the five checks about where things lie in the file.
func (c *checker) checkLayout() {
	regions := c.regions()
	size := int64(len(c.data))
	var reach region // the region that reaches furthest so far
	for i, r := range regions {
		if r.start%4 != 0 {
			c.fail(Alignment, r.start, func() (string, string, string) {
				return c.regionName(r), fmt.Sprintf("offset %d", r.start), "a multiple of 4"
			})
		}
		if r.end() > size {
			c.fail(Bounds, r.start, func() (string, string, string) {
				return c.regionName(r), fmt.Sprintf("its end at %d", r.end()), fmt.Sprintf("at most the file's size, %d", size)
			})
		}
		if i > 0 {
			c.checkGap(reach, r)
		}
		if i == 0 || r.end() >= reach.end() {
			reach = r
		}
	}
	if reach.end() <= size {
		c.checkEnd(reach, size)
	}
}

func (c *checker) checkGap(before, r region) {
	check := Spacing
	slack := int64(3)
	if before.kind != tableRegion {
		check, slack = FirstTable, 0
	}
	if gap := r.start - before.end(); gap >= 0 && gap <= slack {
		c.checkPadding(before, r.start)
		return
	}
	c.fail(check, min(before.end(), r.start), func() (string, string, string) {
		return c.regionName(r), fmt.Sprintf("offset %d", r.start),
			fmt.Sprintf("%d, right after %s", padded(before.end()), c.regionName(before))
	})
}

func (c *checker) checkPadding(before region, end int64) {
	if pad := (span{before.end(), end - before.end()}).in(c.data); !allZero(pad) {
		c.fail(Padding, before.end(), func() (string, string, string) {
			return "after " + c.regionName(before), fmt.Sprintf("bytes % X", pad), "zeros"
		})
	}
}

// checkEnd counts bytes after the last table as a fault of spacing. The last
// table may lack its padding, as in fonts from several old tools.
func (c *checker) checkEnd(last region, size int64) {
	end := padded(last.end())
	c.checkPadding(last, min(end, size))
	if size > end {
		c.fail(Spacing, end, func() (string, string, string) {
			return "after " + c.regionName(last), text.Count(int(size-end), "stray byte"), "the end of the file"
		})
		return
	}
	// No checksum covers a collection's header, so only the file's end pins the
	// length that it gives for the DSIG.
	if dsig, ok := c.DSIG(); ok && c.format == Collection && dsig.span().end() != size {
		c.fail(Spacing, int64(dsig.Offset), func() (string, string, string) {
			return tableName(tagDSIG), fmt.Sprintf("its end at %d", dsig.span().end()), fmt.Sprintf("%d, the end of the file", size)
		})
	}
}

func allZero(b []byte) bool {
	return !slices.ContainsFunc(b, func(c byte) bool { return c != 0 })
}
